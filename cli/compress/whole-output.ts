import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileError, isWrittenDirectly, type Write, withOutput } from "../io/files.ts";

/** Output that is held back stays in memory up to this size. */
const HELD_BYTES = 2 ** 23;
const COPY_BYTES = 2 ** 20;

/** A file with no name, which goes when it is closed or the process ends. */
function openSpool(): number {
  const folder = fs.mkdtempSync(join(tmpdir(), "parityforge-"));
  try {
    return fs.openSync(join(folder, "held"), "w+");
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Passes nothing to `write` until `produce` has finished. */
async function holdBack(produce: (write: Write) => Promise<void>, write: Write): Promise<void> {
  const held: (string | Uint8Array)[] = [];
  let total = 0;
  let spool: number | undefined;
  try {
    await produce(async (data) => {
      total += data.length;
      if (total <= HELD_BYTES) return void held.push(data);
      try {
        spool ??= openSpool();
        fs.writeFileSync(spool, data);
      } catch (error) {
        throw fileError("hold the output back in", tmpdir(), error);
      }
    });
    for (const data of held) await write(data);
    for (let at = 0; spool !== undefined; at += COPY_BYTES) {
      const piece = Buffer.allocUnsafe(COPY_BYTES);
      const count = fs.readSync(spool, piece, 0, COPY_BYTES, at);
      if (count === 0) break;
      await write(piece.subarray(0, count));
    }
  } finally {
    if (spool !== undefined) fs.closeSync(spool);
  }
}

/** As `withOutput`, but a pipe too gets either everything or nothing. */
export function withWholeOutput(
  path: string | undefined,
  produce: (write: Write) => Promise<void>,
): Promise<void> {
  return withOutput(path, (write) => (isWrittenDirectly(path) ? holdBack(produce, write) : produce(write)));
}
