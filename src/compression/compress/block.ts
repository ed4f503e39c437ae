import { byteLength, clearPadding } from "../../math/algebra/bits.kernel.ts";
import { sortBlock, unsortBlock } from "./burrows-wheeler.ts";
import type { EngineMaker, PlaneEngine } from "./planes.ts";
import { expandRuns, findRuns, MOVE_TO_FRONT, rankRuns, roughBits } from "./ranking.ts";
import { passBit, passBits, passUpTo, type Tape } from "./tape.kernel.ts";
import { looksLikeText, prepareText, restoreText } from "./text.ts";

/** Yields the share of the work that is done, now and then. */
export type Work<Result> = Generator<number, Result>;

/** The rates of forgetting that the writer compares. */
const GROWTHS = [0, 15, MOVE_TO_FRONT];
/** Even trees need at most 10, so this only bounds the time that a forged block can take. */
const MOST_BITS_A_VALUE = 16;
/** For the progress bar. */
const USUAL_BITS_A_RUN = 5;

/** The most that a block's text may have grown to. */
export function roomFor(length: number): number {
  return length + (length >> 2) + 1;
}

interface Head {
  readonly isText: boolean;
  /** The bytes that were sorted. */
  readonly sorted: number;
  readonly origin: number;
  readonly runs: number;
  readonly growth: number;
}

function passHead(tape: Tape, head: Head, length: number): Head {
  const room = roomFor(length);
  const isText = passBit(tape, Number(head.isText)) === 1;
  const sorted = isText ? passUpTo(tape, head.sorted, room) : length;
  const origin = passUpTo(tape, head.origin, sorted);
  return {
    isText,
    sorted,
    origin,
    runs: passUpTo(tape, head.runs, sorted),
    growth: passBits(tape, head.growth, 8),
  };
}

/** A run's class holds the top three bits of its length less one, and the place of the first. */
function classOfLength(length: number): number {
  const lowBits = Math.max(0, 29 - Math.clz32(length - 1));
  return (lowBits << 2) + ((length - 1) >> lowBits);
}

function passLowBits(tape: Tape, runClass: number, length: number): number {
  const lowBits = Math.min(24, Math.max(0, (runClass >> 2) - 1));
  return (runClass - (lowBits << 2)) * 2 ** lowBits + passBits(tape, length - 1, lowBits) + 1;
}

/** Passes the runs' lengths, and then their ranks, which stay in `engine.values`. False where the tape ran out. */
function* passRuns(engine: PlaneEngine, lengths: Int32Array, ranks: Uint8Array): Work<boolean> {
  const { tape, values } = engine;
  const count = lengths.length;
  let passed = 0;
  function* passSequence(follows: boolean): Work<boolean> {
    const most = passed + MOST_BITS_A_VALUE * count;
    engine.beginSequence(count, follows);
    for (let bits = engine.passNextBlock(); bits > 0; bits = engine.passNextBlock()) {
      passed += bits;
      if (tape.at > tape.end || passed > most) return false;
      yield tape.writing ? Math.min(1, passed / (USUAL_BITS_A_RUN * count)) : tape.at / tape.end;
    }
    return tape.at <= tape.end;
  }
  values.set(lengths.map(classOfLength));
  if (!(yield* passSequence(false))) return false;
  lengths.forEach((length, run) => {
    lengths[run] = passLowBits(tape, values[run] as number, length);
  });
  values.set(ranks);
  return yield* passSequence(true);
}

function openTape({ tape }: PlaneEngine, writing: boolean, bytes: number): Tape {
  return Object.assign(tape, { writing, at: 0, end: 8 * bytes });
}

/** The body of a coded block, or undefined where that would be no shorter than `data`. */
export function* packBlock(data: Uint8Array, makeEngine: EngineMaker): Work<Uint8Array | undefined> {
  const prepared = looksLikeText(data) ? prepareText(data) : undefined;
  const isText = prepared !== undefined && prepared.length <= roomFor(data.length);
  const { bytes, origin } = sortBlock(isText ? prepared : data);
  const runs = findRuns(bytes);
  const { growth, ranks, bits } = GROWTHS.map((growth) => {
    const ranks = rankRuns(runs, growth);
    return { growth, ranks, bits: roughBits(ranks) };
  }).reduce((best, other) => (other.bits < best.bits ? other : best));
  if (bits > 7.9 * data.length) return undefined;
  const engine = makeEngine(roomFor(data.length));
  const tape = openTape(engine, true, data.length - 1);
  passHead(tape, { isText, sorted: bytes.length, origin, runs: ranks.length, growth }, data.length);
  if (!(yield* passRuns(engine, runs.lengths, ranks))) return undefined;
  clearPadding(tape.bytes, tape.at);
  return tape.bytes.slice(0, byteLength(tape.at));
}

/** The `length` bytes of a coded block, or undefined where `body`, which is shorter, makes no sense. */
export function* unpackBlock(
  body: Uint8Array,
  length: number,
  makeEngine: EngineMaker,
): Work<Uint8Array | undefined> {
  const engine = makeEngine(roomFor(length));
  const tape = openTape(engine, false, body.length);
  tape.bytes.set(body);
  const blank = { isText: false, sorted: 0, origin: 0, runs: 0, growth: 0 };
  const { isText, sorted, origin, runs, growth } = passHead(tape, blank, length);
  if (sorted > roomFor(length) || [origin, runs].some((value) => value < 1 || value > sorted))
    return undefined;
  const lengths = new Int32Array(runs).fill(1);
  if (!(yield* passRuns(engine, lengths, new Uint8Array(0))) || byteLength(tape.at) !== body.length)
    return undefined;
  if (lengths.some((run) => run < 1) || lengths.reduce((sum, run) => sum + run, 0) !== sorted)
    return undefined;
  const text = unsortBlock({ bytes: expandRuns(engine.values, lengths, growth, sorted), origin });
  return isText ? restoreText(text, length) : text;
}
