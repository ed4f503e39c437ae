import { InputError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { packBits, reverseEachByte, unpackBits } from "../../src/math/algebra/bits.ts";
import { readChunks, sourceName } from "../io/files.ts";
import { type Batches, mapFrames } from "./batches.ts";
import { type BitOrder, type HardFormat, isHard, type SoftFormat } from "./formats.ts";
import { readLines } from "./lines.ts";
import { isBitText, llrCheck } from "./misreads.ts";
import {
  byteChunks,
  type FrameInput,
  packedFrames,
  rawFrames,
  rawPieces,
  type Source,
  unpackedChunks,
} from "./raw.ts";
import { BITS, HEX, LLRS, type RowSyntax } from "./syntax.ts";
import { type TextFrame, TextFrames } from "./text-frames.ts";

async function* textFrames(path: string | undefined, syntax: RowSyntax, length?: number): Batches<TextFrame> {
  const source = sourceName(path);
  const frames = new TextFrames(source, syntax, length);
  function* framesOf(lines: readonly string[]): Generator<TextFrame> {
    for (const line of lines) {
      yield* frames.read(line);
      if (length === undefined) yield* frames.drain();
    }
  }
  for await (const lines of readLines(readChunks(path), source, 2 ** 24 + 64 * (length ?? 0)))
    yield framesOf(lines);
  frames.finish();
}

function bytesOfDigits(digits: readonly number[], bitOrder: BitOrder | undefined): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(digits.length / 2)).map(
    (_, index) => 16 * (digits[2 * index] as number) + (digits[2 * index + 1] ?? 0),
  );
  return bitOrder === "lsb" ? reverseEachByte(bytes) : bytes;
}

/** Packed bits, with the first at the top. */
export function readHardFrames(input: FrameInput, format: HardFormat): Batches<Uint8Array> {
  const { path, length } = input;
  const bytes = byteLength(length);
  if (format === "bytes") return rawFrames(input, byteChunks(input, format), bytes);
  if (format === "packed") return packedFrames(input);
  if (format === "unpacked") return mapFrames(rawFrames(input, unpackedChunks(path), length), packBits);
  if (format === "bits") return mapFrames(textFrames(path, BITS, length), ({ values }) => packBits(values));
  return mapFrames(textFrames(path, HEX, 2 * bytes), ({ values }) => bytesOfDigits(values, input.bitOrder));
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
function softValues(bytes: Uint8Array, format: SoftFormat, place: string, before: number): Float64Array {
  if (format === "u8") return new Float64Array(bytes).map((value) => value - 128);
  const values = new Float64Array(
    new (format === "i8" ? Int8Array : Float32Array)(bytes.buffer as ArrayBuffer),
  );
  refuseNaN(values, place, before);
  return values;
}

export interface SoftFrameReader {
  /** The values of a raw frame that follows `before` others. */
  values(bytes: Uint8Array, before: number): Float64Array;
  /** The same, unless it is plainly in another format. */
  checked(bytes: Uint8Array, before: number): Float64Array;
}

export function softFrameReader({ path, received }: Source, format: SoftFormat): SoftFrameReader {
  const check = llrCheck(received === true && format !== "u8", 2);
  const placeOf = (before: number): string => `${sourceName(path)}, frame ${before + 1}`;
  const values: SoftFrameReader["values"] = (bytes, before) =>
    softValues(new Uint8Array(bytes), format, placeOf(before), 0);
  return {
    values,
    checked(bytes, before) {
      if (before === 0 && isBitText(bytes))
        throw new InputError(`${placeOf(0)}: this is text, and these are bits, not LLRs. Use --format bits.`);
      const frame = values(bytes, before);
      check(format === "u8" ? bytes : frame, placeOf(before));
      return frame;
    },
  };
}

export function readSoftFrames(input: FrameInput, format: SoftFormat): Batches<Float64Array> {
  if (format === "llr") {
    const check = llrCheck(input.received === true, 2);
    return mapFrames(textFrames(input.path, LLRS, input.length), ({ values, place }) => {
      check(values, place);
      return new Float64Array(values);
    });
  }
  const { checked } = softFrameReader(input, format);
  let count = 0;
  const size = format === "f32" ? 4 * input.length : input.length;
  return mapFrames(rawFrames(input, readChunks(input.path), size, format === "u8" ? 128 : 0), (bytes) =>
    checked(bytes, count++),
  );
}

function signsOfBits(bits: ArrayLike<number>): Float64Array {
  return new Float64Array(bits).map((bit) => 1 - 2 * bit);
}

export interface PlacedValues {
  readonly values: Float64Array;
  readonly place: string;
}

/** Lines of any length, in the values that `readPieces` gives. */
export function readTextLines(
  { path, bitOrder }: Source,
  format: "bits" | "hex" | "llr",
): Batches<PlacedValues> {
  return mapFrames(textFrames(path, { bits: BITS, hex: HEX, llr: LLRS }[format]), ({ values, place }) => {
    if (format === "llr") return { values: new Float64Array(values), place };
    if (format === "bits") return { values: signsOfBits(values), place };
    if (bitOrder === "lsb" && values.length % 2 !== 0)
      throw new InputError(`${place}: --bit-order lsb needs whole bytes, of two hex digits each.`);
    return { values: signsOfBits(unpackBits(bytesOfDigits(values, bitOrder), 4 * values.length)), place };
  });
}

function piecesOf(source: Source, format: HardFormat | SoftFormat): Batches<Float64Array> {
  const { path } = source;
  if (format === "bits" || format === "hex" || format === "llr")
    return mapFrames(readTextLines(source, format), ({ values }) => values);
  if (format === "unpacked") return mapFrames(rawPieces(path, unpackedChunks(path), 1), signsOfBits);
  if (isHard(format))
    return mapFrames(rawPieces(path, byteChunks(source, format), 1), (bytes) =>
      signsOfBits(unpackBits(bytes, 8 * bytes.length)),
    );
  let count = 0;
  return mapFrames(rawPieces(path, readChunks(path), format === "f32" ? 4 : 1), (bytes) => {
    const values = softValues(new Uint8Array(bytes), format, sourceName(path), count);
    count += values.length;
    return values;
  });
}

/**
 * The input with no regard to frames, as soon as it comes: bits as +1 for 0 and -1 for 1, and soft values as above.
 * Nothing is scaled or clipped, and any values will do.
 */
export function readPieces(
  path: string | undefined,
  format: HardFormat | SoftFormat,
  bitOrder?: BitOrder,
): Batches<Float64Array> {
  return piecesOf({ path, bitOrder }, format);
}

/** The same, where the values go straight to a decoder. */
export function readCheckedPieces(source: Source, format: HardFormat | SoftFormat): Batches<Float64Array> {
  if (isHard(format)) return piecesOf(source, format);
  const check = llrCheck(source.received === true && format !== "u8");
  return mapFrames(piecesOf(source, format), (values) => {
    check(format === "u8" ? values.map((value) => value + 128) : values, sourceName(source.path));
    return values;
  });
}
