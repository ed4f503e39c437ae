// Frames of binary input.

import { InputError } from "../../src/input/errors.ts";
import { packBits, reverseEachByte, unpackBits } from "../../src/math/algebra/bits.ts";
import { type Batches, Cutter } from "../../src/samples/batches.ts";
import type { BitOrder } from "../../src/samples/formats.ts";
import type { Chunks } from "../../src/samples/lines.ts";
import type { ByteSource } from "../../src/samples/pieces.ts";
import { readChunks, sourceName } from "../io/files.ts";
import { packingCheck } from "./misreads.ts";

export interface Source {
  /** A file, or standard input where there is none. */
  readonly path: string | undefined;
  readonly bitOrder?: BitOrder | undefined;
  /** They are codewords or their LLRs, so what plainly is not is refused. */
  readonly received?: boolean;
}

export interface FrameInput extends Source {
  /** Bits or samples in a frame. */
  readonly length: number;
  /** Fill a short last frame of raw input, and do not refuse it. */
  readonly pad: boolean;
}

/** Bytes of eight bits, with the first at the top. */
export async function* byteChunks({ path, bitOrder, received }: Source, format: "bytes" | "packed"): Chunks {
  const check = received && format === "bytes" ? packingCheck(sourceName(path)) : undefined;
  for await (const chunk of readChunks(path)) {
    check?.(chunk);
    yield bitOrder === "lsb" ? reverseEachByte(chunk) : chunk;
  }
}

/** Whole frames of `size` bytes, as many as have come. */
export async function* rawBlocks(
  { path, pad }: FrameInput,
  chunks: Chunks,
  size: number,
  filler: number = 0,
): Chunks {
  const held: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    const bytes = length < size || held.length === 0 ? chunk : Buffer.concat([...held.splice(0), chunk]);
    length %= size;
    const whole = Math.max(0, bytes.length - length);
    if (length > 0) held.push(new Uint8Array(bytes.subarray(whole)));
    if (whole > 0) yield bytes.subarray(0, whole);
  }
  if (length === 0) return;
  if (!pad) {
    throw new InputError(
      `${sourceName(path)}: the last frame has the wrong length: ${length} bytes, where the code takes ${size}. ` +
        "Check the code and --format, or give --pad to fill it.",
    );
  }
  yield Buffer.concat([...held, Buffer.alloc(size - length, filler)]);
}

export async function* rawFrames(
  input: FrameInput,
  chunks: Chunks,
  size: number,
  filler?: number,
): Batches<Uint8Array> {
  const cutter = new Cutter(new Uint8Array(size) as Uint8Array);
  for await (const block of rawBlocks(input, chunks, size, filler)) yield cutter.push(block);
}

/** Frames back to back. What only completes the last byte is no frame. */
export async function* packedFrames(input: FrameInput): Batches<Uint8Array> {
  const { path, length, pad, received } = input;
  const cutter = new Cutter(new Uint8Array(length) as Uint8Array);
  let [bytes, last] = [0, 0];
  function* framesOf(chunk: Uint8Array): Generator<Uint8Array> {
    for (const bits of cutter.push(unpackBits(chunk, 8 * chunk.length))) yield packBits(bits);
  }
  for await (const chunk of byteChunks(input, "packed")) {
    [bytes, last] = [bytes + chunk.length, chunk.at(-1) ?? last];
    yield framesOf(chunk);
  }
  const { rest } = cutter;
  // `decode` writes a last part of a byte unless it is all zeros, so the two cases for messages both come back exactly.
  const completesByte = rest.length < 8 && (received || (!pad && last !== 0 && !rest.includes(1)));
  if (rest.length === 0 || completesByte) return;
  if (!pad && (received || length - rest.length >= 8)) {
    const wayOut = received
      ? "Check the code, or give --pad to fill it."
      : `Give --pad to fill it with zeros, and give decode --length ${bytes} to take them off.`;
    throw new InputError(
      `${sourceName(path)}: the last frame has ${rest.length} bits, where the code takes ${length}. ${wayOut}`,
    );
  }
  yield [packBits(cutter.take(0))];
}

export function sourceAt(path: string | undefined): ByteSource {
  return { name: sourceName(path), chunks: () => readChunks(path) };
}
