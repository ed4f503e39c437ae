// Finds the one slip, or the two, between frames and the CODE that they fail to decode with.

import { ConvolutionalCode } from "../codes/trellis/convolutional/code.ts";
import type { Code, Decoder } from "../core/code.ts";
import { InputError, UnmetError, unlessRefused } from "../input/errors.ts";
import { anyScaleDecoder } from "../library/floats.ts";
import { byteLength } from "../math/algebra/bits.kernel.ts";
import { sum, upTo } from "../math/numeric/arrays.ts";
import type { SourcedCode } from "../registry/code-source.ts";
import { resolveCode } from "../registry/resolve.ts";
import { randomisedVariants, type Variant, variantsOf } from "./conventions.ts";
import { evidenceFor } from "./evidence.ts";

/** How the values of a frame are taken: as they are, or in one of these ways. */
export type Turn = "inverted" | "lsb" | "bytes-reversed" | "bits-reversed";

export interface Slip extends Variant {
  readonly turns: readonly Turn[];
  /** How many of the frames it decodes. */
  readonly decoded: number;
}

/** Bits of evidence: some 4,000 readings may be tried, and a wrong one is then named under once in 250 searches. */
const CONVINCING = 20;
/** A convolutional code with one slip left still decodes, badly, so the search goes on for this many more readings. */
const RUNNERS_UP = 48;
/** A reading is dropped once two frames, and this many values, have shown nothing. */
const TRIAL_VALUES = 1000;

const TURNS: Readonly<Record<Turn, (values: Float64Array) => Float64Array>> = {
  inverted: (values) => values.map((value) => -value),
  lsb: (values) => values.map((_, bit) => values[bit ^ 7] ?? 0),
  "bytes-reversed": (values) =>
    values.map((_, bit) => values[values.length - 8 - (bit & ~7) + (bit & 7)] ?? 0),
  "bits-reversed": (values) => values.slice().reverse(),
};

/** A stream may begin anywhere in a puncturing period. */
function phasesOf(code: Code): number {
  return code instanceof ConvolutionalCode ? code.sentBefore(code.shape.pattern.length) : 1;
}

/** The evidence for each frame in turn, as a code reads it. */
type Weigh = (values: Float64Array) => number;

function weigherOf(code: Code, decoder: Decoder): Weigh {
  const decode = anyScaleDecoder(code, decoder);
  const message = new Uint8Array(byteLength(code.messageBits));
  const weigh: Weigh = (values) => {
    if (values.length !== code.sentBits || decode(values, message) < 0) return 0;
    return evidenceOfMessage(code, values, message);
  };
  if (decoder.openStream === undefined) return weigh;
  return (values) =>
    Math.max(...upTo(phasesOf(code)).map((skip) => weigh(values.subarray(skip, skip + code.sentBits))));
}

function anyLengthWeigher(code: Code): Weigh {
  const { lengths } = code;
  if (lengths === undefined) return weigherOf(code, code.createDecoder({}));
  return (values) => {
    const messageBits = values.length - code.sentBits + code.messageBits;
    if (messageBits <= 0 || messageBits > code.messageBits || messageBits % lengths.stepBits !== 0) return 0;
    const shortened = lengths.shortenedTo(messageBits);
    return weigherOf(shortened, shortened.createDecoder({}))(values);
  };
}

/** The evidence, in bits, that a frame carries this message. */
export function evidenceOfMessage(code: Code, values: Float64Array, message: Uint8Array): number {
  const codeword = new Uint8Array(byteLength(code.sentBits));
  code.createEncoder().encode(message, codeword);
  return evidenceFor(code, values, codeword);
}

/** The values that `findSlip` takes as one frame of a stream. */
export function streamWindow(code: Code): number {
  return code.sentBits + phasesOf(code);
}

type Reading = Omit<Slip, "decoded">;

function* readings(text: string, resolve: (text: string) => Code | undefined): Generator<Reading> {
  const given = { code: text, causes: [] };
  const usual = [...variantsOf(text, resolve, "usual")];
  const turned = function* (variants: Iterable<Variant>, ...ways: Turn[][]): Generator<Reading> {
    for (const variant of variants) for (const turns of ways) yield { ...variant, turns };
  };
  yield* turned([given], ["inverted"], ["lsb"], [], ["inverted", "lsb"]);
  yield* turned(usual, []);
  yield* turned(randomisedVariants(given), [], ["inverted"], ["lsb"]);
  yield* turned([given], ["bytes-reversed"], ["bits-reversed"]);
  const rare = variantsOf(text, resolve, "rare");
  // Every first root of a code of bytes comes before any two slips at once.
  for (let count = 0; count < 256; count++) {
    const { value, done } = rare.next();
    if (!done) yield { ...value, turns: [] };
  }
  yield* turned(usual, ["inverted"], ["lsb"]);
  yield* turned(usual.flatMap(randomisedVariants), []);
  yield* turned(rare, []);
}

export interface SlipSearch {
  /** The evidence for the frames as they were decoded, which a slip must beat. It is worked out where not given. */
  readonly given?: number | undefined;
  /** Asked before each reading. */
  readonly timeIsUp: () => boolean;
  /** With a decoder that cannot fail: frames that fit well enough are tried only for their sign. */
  readonly cannotFail?: boolean;
}

/** Tries the usual slips on a few frames of natural-log LLRs, or of signs. With none, they decode at another scale. */
export function findSlip(
  { code, source }: SourcedCode,
  frames: readonly Float64Array[],
  { given, timeIsUp, cannotFail = false }: SlipSearch,
): Slip | undefined {
  let last = { text: source.text, code: code as Code | undefined };
  const resolve = (text: string): Code | undefined => {
    if (text === source.text) return code;
    if (text !== last.text)
      last = { text, code: unlessRefused(() => resolveCode(text, (path) => source.files.get(path))) };
    return last.code;
  };
  const scoresOf = ({ code: text, turns }: Reading): number[] => {
    const candidate = resolve(text);
    if (candidate?.sentBits !== code.sentBits) return [];
    try {
      const weigh = anyLengthWeigher(candidate);
      const scores: number[] = [];
      for (const frame of frames) {
        scores.push(weigh(turns.reduce((values, turn) => TURNS[turn](values), frame)));
        if (scores.length >= Math.max(2, TRIAL_VALUES / frame.length) && sum(scores) === 0) break;
      }
      return scores;
    } catch (error) {
      if (error instanceof InputError || error instanceof UnmetError) return [];
      throw error;
    }
  };

  const asGiven = given ?? sum(scoresOf({ code: source.text, causes: [], turns: [] }));
  const room = sum(frames.map(({ length }) => length)) * (1 - code.messageBits / code.sentBits);
  let left = cannotFail && asGiven > 0.15 * room ? 1 : Infinity;
  let best: { readonly slip: Slip; readonly evidence: number } | undefined;
  for (const reading of readings(source.text, resolve)) {
    if (left-- <= 0 || timeIsUp()) break;
    const scores = scoresOf(reading);
    // Each frame may add a little by chance.
    const evidence = sum(scores) - (scores.length - 1);
    if (evidence < Math.max(asGiven + CONVINCING, 1 + (best?.evidence ?? 0))) continue;
    best = { slip: { ...reading, decoded: scores.filter((score) => score > 0).length }, evidence };
    left = cannotFail ? Math.min(left, RUNNERS_UP) : 0;
  }
  return best?.slip;
}
