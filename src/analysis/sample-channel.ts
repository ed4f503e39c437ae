import type { Channel, Reception } from "../channels/channel.ts";
import { lengthFault } from "../channels/receiver.ts";
import type { Code } from "../core/code.ts";
import { InputError } from "../input/errors.ts";
import { byteLength, getBit } from "../math/algebra/bits.kernel.ts";
import { packBits } from "../math/algebra/bits.ts";
import type { LlrFormat } from "../math/fixed/quantise.ts";
import { clamp } from "../math/numeric/arrays.ts";
import { chanceOfLlr } from "../math/numeric/probability.ts";
import type { Random } from "../math/random.ts";

const SAMPLED_BITS = 200_000;

/** Covers natural-log LLRs up to 16, for a detector that has no floating point. */
export const WIDE: LlrFormat = { llrScale: 8, llrMax: 127 };

/** The frames that a channel is measured on. */
export interface Framing {
  readonly sentBits: number;
  drawWord(random: Random): Uint8Array;
  /** As a decoder's: not 0 at the markers, which belong to no check and are not measured. */
  readonly foreknown: Int16Array;
}

export function randomFraming(sentBits: number): Framing {
  return { sentBits, drawWord: (random) => random.bits(sentBits), foreknown: new Int16Array(sentBits) };
}

export function framingOf(code: Code): Framing {
  const { messageBits, sentBits } = code;
  const encoder = code.createEncoder();
  const { foreknown = new Int16Array(sentBits) } = code.createDecoder({});
  const drawWord = (random: Random): Uint8Array => {
    const word = new Uint8Array(byteLength(sentBits));
    encoder.encode(random.bits(messageBits), word);
    return word;
  };
  return { sentBits, drawWord, foreknown };
}

export function measuredBits({ foreknown }: Framing): number[] {
  return [...foreknown.keys()].filter((bit) => foreknown[bit] === 0);
}

/** Sends a word. A frame that drifts past what the detector can follow is sent again. */
export function receive(channel: Channel, word: Uint8Array, random: Random): Reception {
  for (let tries = 1; ; tries++) {
    const reception = channel.open(random, random.below(2 ** 20))(word);
    const fault = lengthFault(channel, reception);
    if (fault === undefined) return reception;
    if (tries === 100) throw new InputError(fault);
  }
}

/**
 * The chance of each LLR, counted on random words and turned about where a 1 was sent. The detector runs once a
 * frame, as behind an ideal interleaver.
 */
export function sampleLlrs(
  channel: Channel,
  framing: Framing,
  format: LlrFormat,
  random: Random,
): Float64Array {
  const counts = new Float64Array(2 * format.llrMax + 1);
  const llr = new Int8Array(framing.sentBits);
  const detector = channel.createDetector(format, framing);
  const bits = measuredBits(framing);
  let counted = 0;
  for (; counted < SAMPLED_BITS; counted += bits.length) {
    const word = framing.drawWord(random);
    detector.detect(receive(channel, word, random), llr);
    for (const bit of bits) {
      const at = format.llrMax + (llr[bit] as number) * (1 - 2 * getBit(word, bit));
      counts[at] = (counts[at] as number) + 1;
    }
  }
  return counts.map((count) => count / counted);
}

/** The word of `bits` bits that each value of a symbol is sent as. */
export interface Alphabet {
  readonly bits: number;
  readonly patterns: ArrayLike<number>;
}

export const BINARY: Alphabet = { bits: 1, patterns: [0, 1] };

/** Sends random symbols. For each: the value sent, and the likelihood of every value. */
export function* sampleSymbols(
  channel: Channel,
  sentBits: number,
  { bits, patterns }: Alphabet,
  random: Random,
): Generator<readonly [sent: number, likelihoods: Float64Array]> {
  const detector = channel.createDetector(WIDE);
  const [steps, llr] = [new Int8Array(sentBits), new Float32Array(sentBits)];
  const bitOf = (value: number, bit: number): number => ((patterns[value] as number) >> (bits - 1 - bit)) & 1;
  const likelihoods = new Float64Array(patterns.length);
  for (let frame = 0; frame * sentBits < SAMPLED_BITS * bits; frame++) {
    const values = Uint8Array.from({ length: sentBits / bits }, () => random.below(patterns.length));
    const word = new Uint8Array(sentBits).map((_, bit) =>
      bitOf(values[Math.floor(bit / bits)] as number, bit % bits),
    );
    const reception = receive(channel, packBits(word), random);
    const { symbols } = channel;
    if (symbols?.bits === bits) {
      for (const [symbol, sent] of values.entries()) {
        const costs = likelihoods.map((_, value) =>
          symbols.costOf(reception, symbol, patterns[value] as number),
        );
        const least = Math.min(...costs);
        yield [sent, costs.map((cost) => Math.exp(least - cost))];
      }
      continue;
    }
    if (detector.detectFloat === undefined) {
      detector.detect(reception, steps);
      llr.set(Float32Array.from(steps, (value) => value / WIDE.llrScale));
    } else detector.detectFloat(reception, llr);
    for (const [symbol, sent] of values.entries()) {
      likelihoods.fill(1);
      for (let bit = 0; bit < bits; bit++) {
        const one = chanceOfLlr(clamp(llr[symbol * bits + bit] as number, -30, 30));
        for (let value = 0; value < likelihoods.length; value++)
          likelihoods[value] = (likelihoods[value] as number) * (bitOf(value, bit) === 1 ? one : 1 - one);
      }
      yield [sent, likelihoods];
    }
  }
}

/** One long run of such a channel is no sample of the others. */
export function refuseOutage(channel: Channel): void {
  if (channel.outage !== undefined) {
    throw new InputError(
      "this channel loses a share of frames of any length, so no code has a threshold on it. `analyze capacity` gives that share.",
    );
  }
}
