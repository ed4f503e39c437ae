// Frames as the user's decoder sees them: in its own sign, and at its own input width.

import type { Code, Decoder } from "../../../src/core/code.ts";
import { getBit } from "../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../src/math/random.ts";
import { type ReceivedFrame, TestFrames } from "../../plan/probes/frames.ts";
import { drawFrames, type FrameSource, type Trace, traceFrame } from "../../plan/probes/trace.ts";

/** What the user's decoder is held to. */
export interface Reference {
  readonly code: Code;
  readonly decoder: Decoder;
  /** Whether a positive value favours 1, in inputs, posteriors and messages alike. */
  readonly inverted: boolean;
}

export interface Stimulus extends FrameSource {
  readonly count: number;
  /** The user's own LLRs, in place of drawn frames. */
  readonly own?: readonly Int8Array[] | undefined;
  /** Adds frames that hold every value of this width. */
  readonly fullRangeBits?: number | undefined;
}

/** -128 has no opposite in a byte. Every decoder clips 128 and 127 alike. */
function negated(llr: Int8Array): Int8Array {
  return llr.map((value) => Math.min(127, -value));
}

export function traceOf({ code, decoder, inverted }: Reference, frame: ReceivedFrame): Trace {
  if (!inverted) return traceFrame(code, decoder, frame);
  const { decoded, states } = traceFrame(code, decoder, { ...frame, llr: negated(frame.llr) });
  const opposite = (values: Int32Array): Int32Array => values.map((value) => -value);
  return {
    ...frame,
    decoded,
    states: states.map(({ posteriors, checks }) => ({
      posteriors: opposite(posteriors),
      checks: opposite(checks),
    })),
  };
}

/** Of the bits in a frame of extremes, one in this many is wrong. */
const WRONG_EVERY = [24, 8, 4, 4, 3, 3, 2, 2];

/**
 * Every value of the width, shuffled, over as many frames as that takes. Then frames of the values on either side of
 * the clip and at the ends of the range, where a wrong clip shows even if only the result is compared.
 */
function fullRangeFrames(
  { code, decoder, inverted }: Reference,
  bits: number,
  seed: number,
): ReceivedFrame[] {
  const { sentBits } = code;
  const { llrMax } = decoder.settings;
  const half = 2 ** (bits - 1);
  const sent = new TestFrames(code, seed);
  const random = new Random(seed, 2);
  const clip = `to be clipped to ±${llrMax}`;
  const count = Math.ceil((2 * half) / sentBits);
  const values = new Int8Array(count * sentBits).map((_, index) => (index % (2 * half)) - half);
  for (let last = values.length - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [values[last], values[other]] = [values[other] as number, values[last] as number];
  }
  const everyValue = Array.from({ length: count }, (_, index) => ({
    ...sent.random(index),
    label: `frame of every input value, ${clip}`,
    llr: values.slice(index * sentBits, (index + 1) * sentBits),
  }));
  const sizes = [half, half, llrMax + 1, llrMax, Math.ceil(llrMax / 2), Math.ceil(llrMax / 4)];
  const extremes = WRONG_EVERY.map((every, index) => {
    const frame = sent.random(count + index);
    const llr = new Int8Array(sentBits).map((_, bit) => {
      const size = sizes[random.below(sizes.length)] as number;
      const flips = getBit(frame.codeword, bit) + Number(inverted) + Number(random.below(every) === 0);
      return flips % 2 === 0 ? Math.min(size, half - 1) : -Math.min(size, half);
    });
    return { ...frame, label: `frame of extreme inputs, ${clip}`, llr };
  });
  return [...everyValue, ...extremes];
}

/** The user's own frames have an empty message and codeword, since nobody knows what was sent. */
export function stimulusFrames(reference: Reference, stimulus: Stimulus): ReceivedFrame[] {
  const { code, decoder, inverted } = reference;
  const { own, count, fullRangeBits, seed } = stimulus;
  const drawn = drawFrames(code, decoder, stimulus, own === undefined ? count : 0);
  const added = fullRangeBits === undefined ? [] : fullRangeFrames(reference, fullRangeBits, seed);
  if (own === undefined)
    return [...drawn.map((frame) => (inverted ? { ...frame, llr: negated(frame.llr) } : frame)), ...added];
  const unknown = { message: new Uint8Array(0), codeword: new Uint8Array(0) };
  const given = own.map((llr) => ({ label: "frame of your own", llr }));
  return [...given, ...added].map((frame) => ({ ...frame, ...unknown }));
}
