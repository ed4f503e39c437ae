// Samples and bits in each format, from bytes that come in chunks.
import { concatBytes } from "@noble/hashes/utils.js";
import { InputError } from "../input/errors.ts";
import { reverseEachByte, unpackBits } from "../math/algebra/bits.ts";
import { type Batches, mapFrames } from "./batches.ts";
import { type BitOrder, type HardFormat, isHard, type SoftFormat } from "./formats.ts";
import { type Chunks, readLines } from "./lines.ts";
import { BITS, HEX, LLRS, type RowSyntax } from "./syntax.ts";
import { type TextFrame, TextFrames } from "./text-frames.ts";

/** A file, a pipe, or what was dropped on a page. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  readonly chunks: () => Chunks;
}

export async function* textFrames(
  { name, chunks }: ByteSource,
  syntax: RowSyntax,
  length?: number,
): Batches<TextFrame> {
  const frames = new TextFrames(name, syntax, length);
  function* framesOf(lines: readonly string[]): Generator<TextFrame> {
    for (const line of lines) {
      yield* frames.read(line);
      if (length === undefined) yield* frames.drain();
    }
  }
  for await (const lines of readLines(chunks(), name, 2 ** 24 + 64 * (length ?? 0))) yield framesOf(lines);
  frames.finish();
}

export function bytesOfDigits(digits: readonly number[], bitOrder: BitOrder | undefined): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(digits.length / 2)).map(
    (_, index) => 16 * (digits[2 * index] as number) + (digits[2 * index + 1] ?? 0),
  );
  return bitOrder === "lsb" ? reverseEachByte(bytes) : bytes;
}

export async function* unpackedChunks({ name, chunks }: ByteSource): Chunks {
  let before = 0;
  for await (const chunk of chunks()) {
    const bad = chunk.findIndex((byte) => byte > 1);
    yield bad < 0 ? chunk : chunk.subarray(0, bad);
    if (bad >= 0)
      throw new InputError(
        `${name}: byte ${before + bad + 1} is ${chunk[bad]}, but an unpacked bit is 0 or 1. Check --format.`,
      );
    before += chunk.length;
  }
}

/** Whole samples of `size` bytes, as soon as they come. */
export async function* rawPieces(name: string, chunks: Chunks, size: number): Batches<Uint8Array> {
  let rest = new Uint8Array(0);
  for await (const chunk of chunks) {
    const isAligned = rest.length === 0 && chunk.byteOffset % size === 0;
    const bytes = isAligned ? chunk : concatBytes(rest, chunk);
    const whole = bytes.length - (bytes.length % size);
    rest = new Uint8Array(bytes.subarray(whole));
    yield [bytes.subarray(0, whole)];
  }
  if (rest.length > 0) throw new InputError(`${name}: it ends within a sample. Check --format.`);
}

export function refuseNaN(values: Float32Array | Float64Array, place: string, before: number): void {
  // Far quicker than a test of each value, and only an infinity of each sign can mislead it.
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index] as number;
  const bad = Number.isNaN(total) ? values.findIndex(Number.isNaN) : -1;
  if (bad >= 0)
    throw new InputError(
      `${place}: sample ${before + bad + 1} is NaN. Write 0 for a bit of which nothing is known.`,
    );
}

/** Soft values as they were written, but for `u8`, which loses its offset of 128. `before` of them came earlier. */
export function softValues(
  bytes: Uint8Array,
  format: SoftFormat,
  place: string,
  before: number,
): Float64Array {
  if (format === "u8") return new Float64Array(bytes).map((value) => value - 128);
  const values = new Float64Array(
    new (format === "i8" ? Int8Array : Float32Array)(bytes.buffer as ArrayBuffer),
  );
  refuseNaN(values, place, before);
  return values;
}

function signsOfBits(bits: ArrayLike<number>): Float64Array {
  return new Float64Array(bits).map((bit) => 1 - 2 * bit);
}

export interface PlacedValues {
  readonly values: Float64Array;
  readonly place: string;
}

/** Lines of any length, in the values that `readSamplePieces` gives. */
export function readTextLines(
  source: ByteSource,
  format: "bits" | "hex" | "llr",
  bitOrder?: BitOrder,
): Batches<PlacedValues> {
  return mapFrames(textFrames(source, { bits: BITS, hex: HEX, llr: LLRS }[format]), ({ values, place }) => {
    if (format === "llr") return { values: new Float64Array(values), place };
    if (format === "bits") return { values: signsOfBits(values), place };
    if (bitOrder === "lsb" && values.length % 2 !== 0)
      throw new InputError(`${place}: --bit-order lsb needs whole bytes, of two hex digits each.`);
    return { values: signsOfBits(unpackBits(bytesOfDigits(values, bitOrder), 4 * values.length)), place };
  });
}

/**
 * The input with no regard to frames, as soon as it comes: bits as +1 for 0 and -1 for 1, and soft values as above.
 * Nothing is scaled or clipped, and any values will do.
 */
export function readSamplePieces(
  source: ByteSource,
  format: HardFormat | SoftFormat,
  bitOrder?: BitOrder,
): Batches<Float64Array> {
  const { name } = source;
  if (format === "bits" || format === "hex" || format === "llr")
    return mapFrames(readTextLines(source, format, bitOrder), ({ values }) => values);
  if (format === "unpacked") return mapFrames(rawPieces(name, unpackedChunks(source), 1), signsOfBits);
  if (isHard(format))
    return mapFrames(rawPieces(name, source.chunks(), 1), (bytes) =>
      signsOfBits(unpackBits(bitOrder === "lsb" ? reverseEachByte(bytes) : bytes, 8 * bytes.length)),
    );
  let count = 0;
  return mapFrames(rawPieces(name, source.chunks(), format === "f32" ? 4 : 1), (bytes) => {
    const values = softValues(new Uint8Array(bytes), format, name, count);
    count += values.length;
    return values;
  });
}
