// Frames many at a time, in the type that they came in, for a decoder that is faster than a loop over frames.

import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Batches } from "../../src/samples/batches.ts";
import { type HardFormat, isHard, type SoftFormat } from "../../src/samples/formats.ts";
import { fileBytes, readChunksInPlace } from "../io/files.ts";
import { byteChunks, type FrameInput, rawBlocks } from "./raw.ts";
import { readHardFrames, readSoftFrames, softFrameReader } from "./read.ts";
import { signsOf } from "./receive.ts";

/** Bytes for `i8` and `u8`, and packed bits, padded to whole bytes, for every hard format. */
export type BlockData = Uint8Array | Float32Array | Float64Array;

export interface Block {
  readonly frames: number;
  readonly data: BlockData;
  /** One frame, as the readers of single frames give it. It throws for a NaN, which `data` may still hold. */
  valuesOf(frame: number): Float64Array;
}

/** A vector decoder's lanes idle at the end of each call, so calls are long. */
const CHUNK_BYTES = 2 ** 22;
const LEAST_FRAMES = 128;
const MOST_CHUNK_BYTES = 2 ** 24;
/** The checks for misread input have made up their minds by then. */
const CHECKED_VALUES = 128;

export function rawFrameBytes(length: number, format: HardFormat | SoftFormat): number {
  if (format === "bytes" || format === "packed") return byteLength(length);
  return format === "f32"
    ? 4 * length
    : format === "hex"
      ? length / 4
      : format === "llr"
        ? 5 * length
        : length;
}

/** Roughly, for text. Undefined for a pipe. */
export function framesIn({ path, length }: FrameInput, format: HardFormat | SoftFormat): number | undefined {
  const bytes = fileBytes(path);
  return bytes && bytes / rawFrameBytes(length, format);
}

function chunkBytesFor(size: number): number {
  const wanted = Math.min(MOST_CHUNK_BYTES, Math.max(CHUNK_BYTES, LEAST_FRAMES * size));
  return size * Math.ceil(wanted / size);
}

/** The frames before a fault still make a block. */
async function* gathered<Frame extends Uint8Array | Float64Array>(
  batches: Batches<Frame>,
  join: (frames: Frame[]) => Block,
): AsyncGenerator<Block> {
  for await (const batch of batches) {
    const frames: Frame[] = [];
    try {
      for (const frame of batch) frames.push(frame);
    } finally {
      if (frames.length > 0) yield join(frames);
    }
  }
}

function hardBlock(data: Uint8Array, length: number): Block {
  const size = byteLength(length);
  return {
    data,
    frames: data.length / size,
    valuesOf: (frame) => signsOf(data.subarray(frame * size), length),
  };
}

function textBlock(frames: readonly Float64Array[], length: number): Block {
  const data = new Float64Array(frames.length * length);
  for (const [index, frame] of frames.entries()) data.set(frame, index * length);
  return { data, frames: frames.length, valuesOf: (frame) => frames[frame] as Float64Array };
}

function holdsOnlyBits(data: BlockData, first: number, length: number): boolean {
  for (let at = first; at < first + length; at++) if (data[at] !== 0 && data[at] !== 1) return false;
  return true;
}

async function* softBlocks(input: FrameInput, format: SoftFormat): AsyncGenerator<Block> {
  const { path, length } = input;
  const size = rawFrameBytes(length, format);
  const reader = softFrameReader(input, format);
  let done = 0;
  const chunks = readChunksInPlace(path, chunkBytesFor(size));
  for await (const given of rawBlocks(input, chunks, size, format === "u8" ? 128 : 0)) {
    const bytes = given.byteOffset % 4 === 0 ? given : new Uint8Array(given);
    const data =
      format === "f32" ? new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4) : bytes;
    const before = done;
    const bytesOf = (frame: number): Uint8Array => bytes.subarray(frame * size, (frame + 1) * size);
    let frames = 0;
    try {
      for (; frames < bytes.length / size; frames++, done++)
        if (done * length < CHECKED_VALUES || holdsOnlyBits(data, frames * length, length))
          reader.checked(bytesOf(frames), done);
    } finally {
      if (frames > 0)
        yield { data, frames, valuesOf: (frame) => reader.values(bytesOf(frame), before + frame) };
    }
  }
}

export async function* readBlocks(input: FrameInput, format: HardFormat | SoftFormat): AsyncGenerator<Block> {
  const { length } = input;
  if (format === "bytes") {
    for await (const data of rawBlocks(input, byteChunks(input, format), byteLength(length)))
      yield hardBlock(data, length);
  } else if (isHard(format))
    yield* gathered(readHardFrames(input, format), (frames) => hardBlock(Buffer.concat(frames), length));
  else if (format === "llr")
    yield* gathered(readSoftFrames(input, format), (frames) => textBlock(frames, length));
  else yield* softBlocks(input, format);
}
