import * as fs from "node:fs";
import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../../src/input/errors.ts";
import { draftOf, removeAbandonedDrafts, trackDraft } from "./drafts.ts";
import { noteInput, outputPlace, refuseInput, STDIN, STDOUT } from "./places.ts";
import { inputStopped, unlessStopped } from "./signals.ts";
import { writeStandardOutput } from "./standard-output.ts";

/** The most that is read into memory from one file. */
const MAX_FILE_BYTES = 256 * 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

/** Turns a system error into a message about the user's path. */
export function fileError(action: string, path: string, error: unknown): unknown {
  const { errno } = error as NodeJS.ErrnoException;
  const cause = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return cause === undefined ? error : new InputError(`cannot ${action} ${path}: ${cause}.`);
}

/** An input, which no output may then replace. */
export function readWholeFile(path: string, limit: number = MAX_FILE_BYTES): Uint8Array {
  noteInput(path);
  return readOwnFile(path, limit);
}

/** A file that the command may go on to write. It is read by chunks where it has no size to check first. */
export function readOwnFile(path: string, limit: number = MAX_FILE_BYTES): Uint8Array {
  const tooLarge = new InputError(`${path} is over the limit of ${limit / 2 ** 20} MB for such a file.`);
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "r");
    const stats = fs.fstatSync(descriptor);
    if (stats.isDirectory()) throw new InputError(`${path} is a folder, not a file.`);
    if (stats.size > limit) throw tooLarge;
    if (stats.isFile()) return fs.readFileSync(descriptor);
    const chunks: Uint8Array[] = [];
    for (let total = 0; total <= limit; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = fs.readSync(descriptor, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    throw tooLarge;
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function readFileIfPresent(path: string): Uint8Array | undefined {
  return fs.existsSync(path) ? readWholeFile(path) : undefined;
}

/** False too for what could be no path, such as a long recipe. */
export function isFolder(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isDirectory();
}

export function isStandardStream(path: string | undefined): path is undefined | "-" {
  return path === undefined || path === "-";
}

/** The length of a file, or of one that the shell gave as standard input. Undefined for a pipe. */
export function fileBytes(path: string | undefined): number | undefined {
  try {
    const stats = isStandardStream(path) ? fs.fstatSync(STDIN) : fs.statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

let handled = 0;

/** Of all that `readChunks` has given out, and its caller has finished with. */
export function bytesRead(): number {
  return handled;
}

/** The chunks of a file, or of standard input, as they arrive. What is waiting is joined, up to `size` bytes. */
export async function* readChunks(
  path: string | undefined,
  size: number = CHUNK_BYTES,
): AsyncGenerator<Uint8Array> {
  noteInput(isStandardStream(path) ? STDIN : path);
  const stream = isStandardStream(path) ? process.stdin : fs.createReadStream(path);
  const chunks = stream[Symbol.asyncIterator]();
  try {
    for (
      let next = await unlessStopped(chunks.next());
      !next?.done;
      next = await unlessStopped(chunks.next())
    ) {
      if (next === undefined) throw new InputError(`${sourceName(path)}: stopped by ${inputStopped.reason}.`);
      const waiting: Buffer[] = [next.value];
      let length = next.value.length;
      while (length < size && size > CHUNK_BYTES) {
        await setImmediate();
        const more = stream.read();
        if (more === null) break;
        waiting.push(more);
        length += more.length;
      }
      yield waiting.length === 1 ? next.value : Buffer.concat(waiting);
      handled += length;
    }
  } catch (error) {
    throw fileError("read", sourceName(path), error);
  } finally {
    stream.destroy();
  }
}

/** The same, several times faster for a file, but each chunk lasts only until the next is asked for. */
export async function* readChunksInPlace(path: string | undefined, size: number): AsyncGenerator<Uint8Array> {
  if (fileBytes(path) === undefined) return yield* readChunks(path, size);
  noteInput(isStandardStream(path) ? STDIN : path);
  let descriptor = STDIN;
  try {
    if (!isStandardStream(path)) descriptor = fs.openSync(path, "r");
    const room = new Uint8Array(size);
    for (let count = fs.readSync(descriptor, room); count > 0; count = fs.readSync(descriptor, room)) {
      yield room.subarray(0, count);
      handled += count;
    }
  } catch (error) {
    throw fileError("read", sourceName(path), error);
  } finally {
    if (descriptor !== STDIN) fs.closeSync(descriptor);
  }
}

/** All of a file, or of standard input. */
export async function readInput(
  path: string | undefined,
  limit: number = MAX_FILE_BYTES,
): Promise<Uint8Array> {
  if (!isStandardStream(path)) return readWholeFile(path, limit);
  const chunks: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of readChunks(path)) {
    total += chunk.length;
    if (total > limit) throw new InputError(`the input is over the limit of ${limit / 2 ** 20} MB.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export type Write = (data: string | Uint8Array) => Promise<void>;

/** Whether what is written there cannot be taken back: a pipe, a device, or a file that the shell opened. */
export function isWrittenDirectly(path: string | undefined): boolean {
  const place = outputPlace(path);
  return typeof place === "number" || fs.statSync(place, { throwIfNoEntry: false })?.isFile() === false;
}

function writerTo(descriptor: number, path: string): Write {
  return async (data) => {
    try {
      fs.writeFileSync(descriptor, data);
    } catch (error) {
      throw fileError("write", path, error);
    }
  };
}

/**
 * Runs `produce` with a writer to a file, or to standard output. A file takes its name only once `produce`
 * has finished, so a failure leaves what was there before. Pipes and devices are written directly.
 */
export async function withOutput<T>(
  path: string | undefined,
  produce: (write: Write) => Promise<T>,
): Promise<T> {
  const final = outputPlace(path);
  if (final === STDOUT || path === undefined) return produce(writeStandardOutput);
  let forget: (() => void) | undefined;
  try {
    // Opening it again would lose the shell's `>>`.
    if (typeof final === "number" && fs.fstatSync(final).isFile())
      return await produce(writerTo(final, path));
    const direct = typeof final === "number" || isWrittenDirectly(path);
    if (!direct) {
      refuseInput(path);
      removeAbandonedDrafts([final]);
    }
    const draft = direct ? path : draftOf(final);
    const descriptor = fs.openSync(draft, "w", fs.statSync(path, { throwIfNoEntry: false })?.mode);
    if (!direct) forget = trackDraft(final);
    let result: T;
    try {
      result = await produce(writerTo(descriptor, path));
    } finally {
      fs.closeSync(descriptor);
    }
    if (!direct) fs.renameSync(draft, final);
    return result;
  } catch (error) {
    throw fileError("write", path, error);
  } finally {
    forget?.();
  }
}

/** Writes a whole file, or standard output, in one step. */
export function writeOutput(path: string | undefined, data: string | Uint8Array): Promise<void> {
  return withOutput(path, (write) => write(data));
}

/** Fails now, for a file that a long job writes only at its end. */
export function checkWritable(path: string | undefined): void {
  if (path === undefined || typeof outputPlace(path) === "number") return;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(`${path} is a folder, not a file.`);
    fs.accessSync(existing === undefined ? dirname(path) : path, fs.constants.W_OK);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

export function withOptionalOutput(
  path: string | undefined,
  produce: (write?: Write) => Promise<void>,
): Promise<void> {
  return path === undefined ? produce() : withOutput(path, produce);
}

export function sourceName(path: string | undefined): string {
  return isStandardStream(path) ? "standard input" : path;
}

/** Fails now, where a picture could not be written, or its name promises another format than SVG. */
export function checkPicture(path: string | undefined): void {
  if (/\.(png|jpe?g|gif|pdf|eps|webp)$/i.test(path ?? ""))
    throw new InputError(`${path}: pictures are written as SVG. Give a name that ends in .svg.`);
  checkWritable(path);
}
