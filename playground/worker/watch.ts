// Watches a decoder from outside, with the sent frame in hand, so that any family can be shown.
import type { Channel } from "../../src/channels/channel.ts";
import { LdpcCode } from "../../src/codes/ldpc/code.ts";
import { type Code, type Decoder, FAILED } from "../../src/core/code.ts";
import { byteLength, getBit } from "../../src/math/algebra/bits.kernel.ts";
import { hammingDistance, packBits, unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";

/** In place of a message bit that cannot be read off the air without decoding. */
export const UNKNOWN = 2;

export interface Snapshot {
  readonly beliefs: Int8Array;
  /** A bit a byte. */
  readonly messageBits: Uint8Array;
}

export interface WatchedFrame {
  /** What arrived, and then each iteration. The last is the decoder's answer. */
  readonly snapshots: readonly Snapshot[];
  readonly accepted: boolean;
  readonly right: boolean;
}

/** Later iterations are run and not shown. */
const MOST_SHOWN = 60;
/** The natural-log LLR that is drawn at three quarters of full strength. */
const STRONG_LLR = 8;
/** Two unrelated bits agree in this many random frames about once in 10^14. */
const TRIAL_FRAMES = 48;

const PLACES = new WeakMap<Code, readonly (number | undefined)[]>();

/**
 * Where each message bit is sent as it is: its place, or the complement of its place where a scrambler inverts it.
 * They are found by encoding random messages, which works through any chain of stages.
 */
function systematicPlaces(code: Code): readonly (number | undefined)[] {
  const known = PLACES.get(code);
  if (known !== undefined) return known;
  const [encoder, random] = [code.createEncoder(), new Random(1)];
  const codeword = new Uint8Array(byteLength(code.sentBits));
  let [ofMessage, ofSent] = [new Float64Array(code.messageBits), new Float64Array(code.sentBits)];
  for (let trial = 0; trial < TRIAL_FRAMES; trial++) {
    const message = random.bits(code.messageBits);
    encoder.encode(message, codeword);
    ofMessage = ofMessage.map((history, bit) => 2 * history + getBit(message, bit));
    ofSent = ofSent.map((history, bit) => 2 * history + getBit(codeword, bit));
  }
  const byHistory = new Map<number, number>();
  for (const [place, history] of ofSent.entries())
    byHistory.set(2 ** TRIAL_FRAMES - 1 - history, ~place).set(history, place);
  const places = Array.from(ofMessage, (history) => byHistory.get(history));
  PLACES.set(code, places);
  return places;
}

/** The decoder's present LLR of each sent bit, where it has one. */
function posteriorsOf(
  code: Code,
  { steps, hardLlr, settings }: Decoder,
  llr: Int8Array,
): number[] | undefined {
  if (steps?.soft !== undefined) {
    const extrinsic = new Int16Array(llr.length);
    steps.soft.extrinsic(extrinsic);
    return Array.from(extrinsic, (value, bit) => (value + (llr[bit] as number)) / settings.llrScale);
  }
  if (steps === undefined || !(code instanceof LdpcCode)) return undefined;
  return Array.from(
    code.layout.sentColumns,
    (column) => (STRONG_LLR * (steps.posteriors[column] ?? 0)) / hardLlr,
  );
}

/** Gives a function that sends one frame, of a bit a byte, and decodes it. */
export function frameWatcher(
  code: Code,
  decoder: Decoder,
  channel: Channel,
  random: Random,
): (bits: Uint8Array) => WatchedFrame {
  const { steps, settings } = decoder;
  const [encoder, detector, transmit] = [
    code.createEncoder(),
    channel.createDetector(settings),
    channel.open(random),
  ];
  const places = systematicPlaces(code);

  return (bits) => {
    const message = packBits(bits);
    const codeword = new Uint8Array(byteLength(code.sentBits));
    encoder.encode(message, codeword);
    const reception = transmit(codeword);
    const [llr, exact] = [new Int8Array(code.sentBits), new Float32Array(code.sentBits)];
    detector.detect(reception, llr);
    detector.detectFloat?.(reception, exact);

    const beliefsOf = (llrs: ArrayLike<number>): Int8Array =>
      Int8Array.from(llrs, (value, bit) => {
        const size = Math.ceil(127 * Math.tanh(Math.abs(value) / STRONG_LLR));
        return value < 0 === (getBit(codeword, bit) === 1) ? size : -Math.max(1, size);
      });
    const arrived = beliefsOf(exact);
    const readOff = (place: number | undefined): number =>
      place === undefined ? UNKNOWN : Number((exact[place < 0 ? ~place : place] as number) < 0 !== place < 0);
    const snapshots: Snapshot[] = [{ beliefs: arrived, messageBits: Uint8Array.from(places, readOff) }];

    const guess = new Uint8Array(message.length);
    let beliefs = arrived;
    steps?.begin(llr);
    for (
      let done = false;
      steps && !done && snapshots.length <= Math.min(MOST_SHOWN, settings.iterations ?? 1);
    ) {
      done = steps.step();
      const posteriors = posteriorsOf(code, decoder, llr);
      if (posteriors !== undefined) beliefs = beliefsOf(posteriors);
      steps.finish(guess);
      snapshots.push({ beliefs, messageBits: unpackBits(guess, code.messageBits) });
    }

    // A decoder may do more than iterate, so its own answer has the last word.
    const accepted = decoder.decode(llr, guess) !== FAILED;
    const right = hammingDistance(guess, message) === 0;
    const answer = new Uint8Array(codeword.length);
    encoder.encode(guess, answer);
    if (accepted)
      beliefs = beliefs.map(
        (belief, bit) =>
          (getBit(answer, bit) === getBit(codeword, bit) ? 1 : -1) * Math.max(96, Math.abs(belief)),
      );
    if (steps !== undefined) snapshots.pop();
    snapshots.push({ beliefs, messageBits: unpackBits(guess, code.messageBits) });
    return { snapshots, accepted, right };
  };
}
