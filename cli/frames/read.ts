import { InputError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { packBits, unpackBits } from "../../src/math/algebra/bits.ts";
import { looksLikeBits } from "../../src/math/fixed/quantise.ts";
import { readChunks, sourceName } from "../io/files.ts";
import { readLines } from "./lines.ts";
import { BITS, HEX, LLRS, type RowSyntax } from "./syntax.ts";
import { type TextFrame, TextFrames } from "./text-frames.ts";

export const HARD_FORMATS = ["bytes", "hex", "bits"] as const;
export const SOFT_FORMATS = ["llr", "f32", "i8", "u8"] as const;
export type HardFormat = (typeof HARD_FORMATS)[number];
export type SoftFormat = (typeof SOFT_FORMATS)[number];

export interface FrameInput {
  /** A file, or standard input where there is none. */
  readonly path: string | undefined;
  /** Bits or samples in a frame. */
  readonly length: number;
  /** Fill a short last frame of raw input, and do not refuse it. */
  readonly pad: boolean;
}

/** Frames come in a batch for each chunk of input. A batch is lazy, so the frames before a fault are still handled. */
export type Batches<T> = AsyncGenerator<Iterable<T>>;

export function isHard(format: string): format is HardFormat {
  return HARD_FORMATS.some((hard) => hard === format);
}

function* mapLazily<A, B>(items: Iterable<A>, convert: (item: A) => B): Generator<B> {
  for (const item of items) yield convert(item);
}

export async function* mapFrames<A, B>(batches: Batches<A>, convert: (frame: A) => B): Batches<B> {
  for await (const batch of batches) yield mapLazily(batch, convert);
}

async function* rawFrames({ path, pad }: FrameInput, size: number, filler: number): Batches<Uint8Array> {
  let frame = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of readChunks(path)) {
    const whole: Uint8Array[] = [];
    for (let offset = 0; offset < chunk.length; ) {
      const piece = chunk.subarray(offset, offset + size - filled);
      frame.set(piece, filled);
      offset += piece.length;
      filled += piece.length;
      if (filled < size) break;
      whole.push(frame);
      [frame, filled] = [new Uint8Array(size), 0];
    }
    yield whole;
  }
  if (filled === 0) return;
  if (!pad) {
    throw new InputError(
      `${sourceName(path)}: the last frame has the wrong length: ${filled} bytes, where the code takes ${size}. ` +
        "Check the code and --format, or give --pad to fill it.",
    );
  }
  yield [frame.fill(filler, filled)];
}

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

/** Packed bits. */
export function readHardFrames(input: FrameInput, format: HardFormat): Batches<Uint8Array> {
  const bytes = byteLength(input.length);
  if (format === "bytes") return rawFrames(input, bytes, 0);
  if (format === "bits")
    return mapFrames(textFrames(input.path, BITS, input.length), ({ values }) => packBits(values));
  return mapFrames(textFrames(input.path, HEX, 2 * bytes), ({ values }) =>
    new Uint8Array(bytes).map(
      (_, index) => 16 * (values[2 * index] as number) + (values[2 * index + 1] as number),
    ),
  );
}

function isBitText(bytes: Uint8Array): boolean {
  return (
    bytes.includes(48) &&
    bytes.includes(49) &&
    bytes.every((byte) => "01 \r\n".includes(String.fromCharCode(byte)))
  );
}

function rawSamples(bytes: Uint8Array, format: SoftFormat): ArrayLike<number> {
  return format === "u8"
    ? bytes
    : new (format === "i8" ? Int8Array : Float32Array)(bytes.buffer as ArrayBuffer);
}

/** Soft values as they were written, but for `u8`, which loses its offset of 128. `before` of them came earlier. */
function softValues(samples: ArrayLike<number>, format: string, place: string, before: number): Float64Array {
  const values = Float64Array.from(samples);
  const bad = values.findIndex(Number.isNaN);
  if (bad >= 0)
    throw new InputError(
      `${place}: sample ${before + bad + 1} is NaN. Write 0 for a bit of which nothing is known.`,
    );
  return format === "u8" ? values.map((value) => value - 128) : values;
}

export function readSoftFrames(input: FrameInput, format: SoftFormat): Batches<Float64Array> {
  let count = 0;
  const refuseBits = (values: ArrayLike<number>, place: string, asText: boolean = false): void => {
    // Bits would show in the first frame, however short. Later on, chance could make a short frame look so.
    if (!looksLikeBits(values, count++ === 0 ? 2 : undefined) && !asText) return;
    throw new InputError(
      `${place}: every value is 0 or 1, so these are bits, not LLRs. Use --format bits, or write +1 for 0 and -1 for 1.`,
    );
  };
  if (format === "llr") {
    return mapFrames(textFrames(input.path, LLRS, input.length), ({ values, place }) => {
      refuseBits(values, place);
      return Float64Array.from(values);
    });
  }
  const size = format === "f32" ? 4 * input.length : input.length;
  return mapFrames(rawFrames(input, size, format === "u8" ? 128 : 0), (bytes) => {
    const place = `${sourceName(input.path)}, frame ${count + 1}`;
    const samples = rawSamples(bytes, format);
    refuseBits(samples, place, count === 0 && isBitText(bytes));
    return softValues(samples, format, place, 0);
  });
}

async function* rawPieces(path: string | undefined, size: number): Batches<Uint8Array<ArrayBuffer>> {
  let rest = new Uint8Array(0);
  for await (const chunk of readChunks(path)) {
    const bytes = Buffer.concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % size);
    rest = bytes.subarray(whole);
    yield [Uint8Array.from(bytes.subarray(0, whole))];
  }
  if (rest.length > 0) throw new InputError(`${sourceName(path)}: it ends within a sample. Check --format.`);
}

/** The input with no regard to frames, as soon as it comes: bits as +1 for 0 and -1 for 1, and soft values as above. */
export function readPieces(path: string | undefined, format: HardFormat | SoftFormat): Batches<Float64Array> {
  const signs = (bits: ArrayLike<number>): Float64Array => Float64Array.from(bits, (bit) => 1 - 2 * bit);
  let count = 0;
  const soft = (values: ArrayLike<number>): Float64Array => {
    if (looksLikeBits(values))
      throw new InputError(
        `${sourceName(path)}: every value is 0 or 1, so these are bits, not LLRs. Use --format bits.`,
      );
    count += values.length;
    return softValues(values, format, sourceName(path), count - values.length);
  };
  if (format === "bits") return mapFrames(textFrames(path, BITS), ({ values }) => signs(values));
  if (format === "llr") return mapFrames(textFrames(path, LLRS), ({ values }) => soft(values));
  if (format === "hex") {
    const bitsOf = (digit: number): number[] => [3, 2, 1, 0].map((bit) => (digit >> bit) & 1);
    return mapFrames(textFrames(path, HEX), ({ values }) => signs(values.flatMap(bitsOf)));
  }
  return mapFrames(rawPieces(path, format === "f32" ? 4 : 1), (bytes) => {
    if (format === "bytes") return signs(unpackBits(bytes, 8 * bytes.length));
    return soft(rawSamples(bytes, format));
  });
}
