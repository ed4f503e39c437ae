import { extname } from "node:path";
import type { Code, Decoder } from "../../src/core/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { quote } from "../../src/input/text/text.ts";
import { quantiseLlrs } from "../../src/math/fixed/quantise.ts";
import { type Batches, Cutter } from "../../src/samples/batches.ts";
import { readLines } from "../../src/samples/lines.ts";
import { readSoftFrames } from "../frames/read.ts";
import { readChunks, sourceName } from "../io/files.ts";

export const INPUT_FORMATS = ["steps", "llr", "hex", "i8", "f32"] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface OwnInput {
  readonly path: string;
  readonly format: InputFormat | undefined;
  /** The width of the decoder's input. */
  readonly bits: number;
  /** The width of a word of hex. */
  readonly wordBits: number;
  /** Frames after this many are not read. */
  readonly most: number;
}

const BY_EXTENSION: Readonly<Record<string, InputFormat>> = {
  ".hex": "hex",
  ".mem": "hex",
  ".i8": "i8",
  ".f32": "f32",
};
const MOST_VALUES = 2e7;

/** Words in two's complement, as $readmemh takes them, one frame after another. */
async function* hexFrames({ path, wordBits }: OwnInput, length: number): Batches<Float64Array> {
  const source = sourceName(path);
  const cutter = new Cutter(new Float64Array(length));
  let line = 0;
  const signed = (word: string): number => {
    const value = /^[\da-f]+$/i.test(word) ? Number.parseInt(word, 16) : Infinity;
    if (value < 2 ** wordBits) return value < 2 ** (wordBits - 1) ? value : value - 2 ** wordBits;
    throw new InputError(
      `${source}:${line}: ${quote(word)} is not a hex word of ${wordBits} bits. Check --llr-bits and --input-format.`,
    );
  };
  for await (const lines of readLines(readChunks(path), source, 2 ** 24)) {
    for (const text of lines) {
      line++;
      const words = text.replace(/\/\/.*|\/\*.*?\*\//g, "").match(/\S+/g) ?? [];
      yield cutter.push(Float64Array.from(words, signed));
    }
  }
  if (cutter.rest.length > 0)
    throw new InputError(
      `${source}: the last frame has ${cutter.rest.length} LLRs, where the code takes ${length}.`,
    );
}

async function readValues(
  input: OwnInput,
  format: InputFormat | undefined,
  length: number,
): Promise<Float64Array[]> {
  const { path, most } = input;
  const soft = format === "i8" || format === "f32" ? format : "llr";
  const batches =
    format === "hex" ? hexFrames(input, length) : readSoftFrames({ path, length, pad: false }, soft);
  const frames: Float64Array[] = [];
  for await (const batch of batches) {
    for (const frame of batch) {
      if (frames.push(frame) === most) return frames;
      if (frames.length * length > MOST_VALUES)
        throw new InputError(
          `${sourceName(path)} holds over ${MOST_VALUES / 1e6} million LLRs. Give --frames, to take the first few.`,
        );
    }
  }
  if (frames.length === 0) throw new InputError(`${sourceName(path)} holds no frame of LLRs.`);
  return frames;
}

/** Whole numbers are steps, and are sent as they are. Any others are natural-log LLRs, and are quantised. */
export async function readOwnLlrs(input: OwnInput, code: Code, { settings }: Decoder): Promise<Int8Array[]> {
  const { path, bits, format = BY_EXTENSION[extname(path).toLowerCase()] } = input;
  const source = sourceName(path);
  const frames = await readValues(input, format, code.sentBits);
  const hasFractions = format === undefined && !frames.every((frame) => frame.every(Number.isInteger));
  if (hasFractions) {
    console.error(
      `parityforge: note: ${source} holds fractions, so it is read as natural-log LLRs, at ${settings.llrScale} steps to the unit.`,
    );
  }
  if (hasFractions || format === "llr" || format === "f32")
    return frames.map((frame) => quantiseLlrs(frame, settings.llrScale, settings.llrMax));
  const half = 2 ** (bits - 1);
  return frames.map((frame, index) => {
    const bad = frame.findIndex((value) => !Number.isInteger(value) || value < -half || value >= half);
    if (bad < 0) return Int8Array.from(frame);
    throw new InputError(
      `${source}, frame ${index}: LLR ${bad} is ${frame[bad]}, and an input of ${bits} bits holds whole numbers from ${-half} to ${half - 1}. ` +
        "Check --llr-bits, or give --input-format llr for natural-log units.",
    );
  });
}
