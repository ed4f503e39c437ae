import { once } from "node:events";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../../src/input/errors.ts";

/** The most that is read into memory from one file. */
const MAX_FILE_BYTES = 256 * 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

/** Turns a system error into a message about the user's path. */
export function fileError(action: string, path: string, error: unknown): unknown {
  const { errno } = error as NodeJS.ErrnoException;
  const cause = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return cause === undefined ? error : new InputError(`cannot ${action} ${path}: ${cause}.`);
}

/** Reads by chunks, since a pipe or device has no size to check first. */
export function readWholeFile(path: string, limit: number = MAX_FILE_BYTES): Uint8Array {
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

/** The chunks of a file, or of standard input, as they arrive. */
export async function* readChunks(path: string | undefined): AsyncGenerator<Uint8Array> {
  try {
    yield* isStandardStream(path) ? process.stdin : fs.createReadStream(path);
  } catch (error) {
    throw fileError("read", sourceName(path), error);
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

async function writeStandardOutput(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

const drafts = new Set<string>();

function removeDraftsOnSignal(signal: NodeJS.Signals): void {
  // A command with a handler of its own decides how to stop.
  if (process.listenerCount(signal) > 0) return;
  for (const draft of drafts) fs.rmSync(draft, { force: true });
  process.kill(process.pid, signal);
}

function trackDraft(draft: string): () => void {
  const signals = ["SIGINT", "SIGTERM"] as const;
  if (drafts.size === 0) for (const signal of signals) process.once(signal, removeDraftsOnSignal);
  drafts.add(draft);
  return () => {
    fs.rmSync(draft, { force: true });
    drafts.delete(draft);
    if (drafts.size === 0) for (const signal of signals) process.off(signal, removeDraftsOnSignal);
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
  if (isStandardStream(path)) return produce(writeStandardOutput);
  let forget: (() => void) | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    const direct = existing !== undefined && !existing.isFile();
    const final = existing?.isFile() ? fs.realpathSync(path) : path;
    const draft = direct ? path : join(dirname(final), `.${basename(final)}.${process.pid}.part`);
    const descriptor = fs.openSync(draft, "w", existing?.mode);
    if (!direct) forget = trackDraft(draft);
    let result: T;
    try {
      result = await produce(async (data) => fs.writeFileSync(descriptor, data));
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
  if (isStandardStream(path)) return;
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
