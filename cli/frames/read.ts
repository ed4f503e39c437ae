import { InputError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { packBits } from "../../src/math/algebra/bits.ts";
import { type Batches, mapFrames } from "../../src/samples/batches.ts";
import { type BitOrder, type HardFormat, isHard, type SoftFormat } from "../../src/samples/formats.ts";
import {
  bytesOfDigits,
  readSamplePieces,
  softValues,
  textFrames,
  unpackedChunks,
} from "../../src/samples/pieces.ts";
import { BITS, HEX, LLRS } from "../../src/samples/syntax.ts";
import { readChunks, sourceName } from "../io/files.ts";
import { isBitText, llrCheck } from "./misreads.ts";
import { byteChunks, type FrameInput, packedFrames, rawFrames, type Source, sourceAt } from "./raw.ts";

/** Packed bits, with the first at the top. */
export function readHardFrames(input: FrameInput, format: HardFormat): Batches<Uint8Array> {
  const { path, length } = input;
  const bytes = byteLength(length);
  if (format === "bytes") return rawFrames(input, byteChunks(input, format), bytes);
  if (format === "packed") return packedFrames(input);
  if (format === "unpacked")
    return mapFrames(rawFrames(input, unpackedChunks(sourceAt(path)), length), packBits);
  if (format === "bits")
    return mapFrames(textFrames(sourceAt(path), BITS, length), ({ values }) => packBits(values));
  return mapFrames(textFrames(sourceAt(path), HEX, 2 * bytes), ({ values }) =>
    bytesOfDigits(values, input.bitOrder),
  );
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
    return mapFrames(textFrames(sourceAt(input.path), LLRS, input.length), ({ values, place }) => {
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

/** `readSamplePieces` of a file, or of standard input. */
export function readPieces(
  path: string | undefined,
  format: HardFormat | SoftFormat,
  bitOrder?: BitOrder,
): Batches<Float64Array> {
  return readSamplePieces(sourceAt(path), format, bitOrder);
}

/** The same, where the values go straight to a decoder. */
export function readCheckedPieces(source: Source, format: HardFormat | SoftFormat): Batches<Float64Array> {
  if (format === "bytes")
    return readSamplePieces({ ...sourceAt(source.path), chunks: () => byteChunks(source, format) }, format);
  const pieces = readPieces(source.path, format, source.bitOrder);
  if (isHard(format)) return pieces;
  const check = llrCheck(source.received === true && format !== "u8");
  return mapFrames(pieces, (values) => {
    check(format === "u8" ? values.map((value) => value + 128) : values, sourceName(source.path));
    return values;
  });
}
