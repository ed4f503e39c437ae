import { resolveChannel } from "../../src/channels/registry.ts";
import { InputError } from "../../src/input/errors.ts";
import { parseNumber } from "../../src/input/numbers.ts";
import { packBits, unpackBits } from "../../src/math/algebra/bits.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import { Random, SEED_RANGE } from "../../src/math/random.ts";
import { blaming } from "./errors.ts";
import { codeOf, decoderOptionsOf, type Subject } from "./subject.ts";
import { frameWatcher, type Snapshot, UNKNOWN } from "./watch.ts";

export interface Letter {
  readonly text: string;
  readonly state: "right" | "wrong" | "unknown";
}

export interface MendStep {
  /** One for each sent bit, from -127, surely wrong, to 127, surely right. */
  readonly beliefs: Int8Array;
  readonly wrongBits: number;
  readonly letters: readonly Letter[];
}

export interface Mending {
  /** The first is what arrived. */
  readonly steps: readonly MendStep[];
  readonly frames: number;
  readonly iterates: boolean;
  /** `undetected` is a wrong message that the decoder gave as right. */
  readonly outcome: "mended" | "failed" | "undetected";
}

export interface MendInput extends Subject {
  readonly message: string;
  readonly ebn0: string;
  readonly seed: string;
}

const MOST_MESSAGE_BYTES = 256;
const MOST_SENT_BITS = 2 ** 18;

function messageBytes(message: string): Uint8Array {
  const bytes = new TextEncoder().encode(message);
  if (bytes.length <= MOST_MESSAGE_BYTES) return bytes;
  throw new InputError(
    `the message has ${bytes.length} bytes, and this page shows at most ${MOST_MESSAGE_BYTES}.`,
  );
}

/** A letter keeps its place however its bytes were damaged. */
function lettersOf(message: string, bits: Uint8Array): Letter[] {
  let at = 0;
  return Array.from(message, (letter) => {
    const sent = new TextEncoder().encode(letter);
    const own = bits.subarray(at, at + 8 * sent.length);
    at += own.length;
    if (own.includes(UNKNOWN)) return { text: "·", state: "unknown" };
    const bytes = packBits(own);
    if (bytes.every((byte, index) => byte === sent[index])) return { text: letter, state: "right" };
    const guess = new TextDecoder().decode(bytes);
    return {
      text: /^[\p{L}\p{N}\p{P}\p{S} ]$/u.test(guess) && guess !== "\ufffd" ? guess : "▯",
      state: "wrong",
    };
  });
}

function joined(snapshots: readonly Snapshot[], message: string): MendStep {
  const beliefs = Int8Array.from(snapshots.flatMap((snapshot) => [...snapshot.beliefs]));
  const bits = Uint8Array.from(snapshots.flatMap((snapshot) => [...snapshot.messageBits]));
  return {
    beliefs,
    wrongBits: beliefs.filter((belief) => belief < 0).length,
    letters: lettersOf(message, bits),
  };
}

export function run(input: MendInput): Mending {
  const { code } = codeOf(input);
  const { messageBits, sentBits } = code;
  const bytes = blaming("message", () => messageBytes(input.message));
  const count = Math.max(1, Math.ceil((8 * bytes.length) / messageBits));
  if (code.sideBits !== undefined)
    throw new InputError(`${code.name} compresses readings, and mends no noise. Choose another code.`);
  if (count * sentBits > MOST_SENT_BITS)
    throw new InputError(
      `this would send ${count * sentBits} bits, and this page shows at most ${MOST_SENT_BITS}.`,
    );
  const ebn0 = blaming("ebn0", () => parseNumber("Eb/N0", input.ebn0, { min: -10, max: 20 }));
  const seed = blaming("seed", () => parseNumber("--seed", input.seed, SEED_RANGE));

  const decoder = code.createDecoder(decoderOptionsOf(input));
  const channel = resolveChannel(`awgn:ebn0=${ebn0.toFixed(3)}`, code);
  // One seed gives the same noise at every strength, so the slider only scales it.
  const watch = frameWatcher(code, decoder, channel, new Random(seed));
  const padded = new Uint8Array(count * messageBits);
  padded.set(unpackBits(bytes, 8 * bytes.length));
  const frames = upTo(count).map((frame) =>
    watch(padded.subarray(frame * messageBits, (frame + 1) * messageBits)),
  );

  const longest = frames.reduce((most, { snapshots }) => Math.max(most, snapshots.length), 0);
  const steps = upTo(longest).map((step) =>
    joined(
      frames.map(({ snapshots }) => (snapshots[step] ?? snapshots.at(-1)) as Snapshot),
      input.message,
    ),
  );
  const failed = frames.some(({ accepted }) => !accepted);
  const outcome = failed ? "failed" : frames.every(({ right }) => right) ? "mended" : "undetected";
  return { steps, frames: count, iterates: decoder.steps !== undefined, outcome };
}
