import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { unfinishedFiles } from "./drafts.ts";
import { STDOUT } from "./places.ts";
import { unlessStopped } from "./signals.ts";

function fail(error: NodeJS.ErrnoException): never {
  const lost = unfinishedFiles();
  // A reader that has seen enough, such as `head`, closes the pipe.
  if (error.code === "EPIPE" && lost.length === 0) process.exit();
  const more = lost.length === 0 ? "" : ` So nothing was written to ${lost.join(" or ")}.`;
  console.error(`parityforge: cannot write the output: ${error.message}.${more}`);
  process.exit(2);
}

/** Ends the process with status 2 where anything that it prints fails to arrive whole. */
export function guardStandardOutput(): void {
  const stdout: NodeJS.WritableStream = process.stdout;
  stdout.on("error", fail);
  if (stdout instanceof Socket) return;
  // Node writes to a file once, and does not look at how much of it was taken.
  process.stdout._write = (chunk: Uint8Array, _encoding, done) => {
    try {
      writeFileSync(STDOUT, chunk);
    } catch (error) {
      fail(error as NodeJS.ErrnoException);
    }
    done();
  };
}

export async function writeStandardOutput(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await unlessStopped(once(process.stdout, "drain"));
}
