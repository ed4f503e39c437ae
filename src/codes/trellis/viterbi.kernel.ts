import { isErased } from "../../math/fixed/erased.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import {
  type BitSink,
  fillCosts,
  placeBits,
  readStep,
  type StepReader,
  type Trellis,
  takeLastBytes,
  takeSymbol,
  takeWholeBytes,
} from "./trellis.kernel.ts";

/**
 * The cost of the best path into each state. Each step takes state 0's cost from all of them. Any state can be
 * reached from any other in `memory` steps, so costs differ by at most memory * outputs * llrMax, or twice that
 * just after a known start. With the limits on a recipe, that fits 16 bits however long the stream.
 */
export interface PathMetrics {
  readonly trellis: Trellis;
  readonly reader: StepReader;
  readonly costs: Int16Array;
  /** Two sets: the present one at `now`, and room for the next. */
  readonly metrics: Int16Array;
  now: i32;
}

export interface Viterbi {
  readonly paths: PathMetrics;
  readonly sink: BitSink;
  /** When `window` steps are held, all but the newest `depth` are decided. */
  readonly window: i32;
  readonly depth: i32;
  /** A ring of steps: the best way into each state. */
  readonly choices: Uint8Array;
  /** The next step of the ring. */
  row: i32;
  held: i32;
}

/** The walk over one frame. A tail-biting frame is a circle: the walk starts before its start and passes its end. */
export interface FrameWalk {
  readonly steps: i32;
  readonly sentBits: i32;
  readonly firstPhase: i32;
  readonly firstSent: i32;
  /** Decided bits that come before the message. */
  readonly leadBits: i32;
  /** The cost of starting in any state but 0. */
  readonly startCost: i32;
  readonly endsAtZero: boolean;
}

export function beginPaths(paths: PathMetrics, startCost: i32): void {
  paths.metrics.fill(startCost);
  paths.metrics[0] = 0;
  paths.now = 0;
  paths.reader.phase = 0;
  paths.reader.pendingCount = 0;
}

/** Add, compare and select, on the step last read. Of equal ways, the first is kept. */
export function selectSurvivors(paths: PathMetrics, choices: Uint8Array, row: i32): void {
  const inputs = paths.trellis.inputs;
  const states = paths.trellis.states;
  const previous = paths.trellis.previous;
  const labels = paths.trellis.labels;
  const metrics = paths.metrics;
  const costs = paths.costs;
  const now = paths.now;
  const next = states - now;
  const floor = metrics[now] as i32;
  fillCosts(paths.reader.symbols, 0, paths.trellis.outputs, costs);
  for (let state: i32 = 0; state < states; state++) {
    const first = state << inputs;
    let least =
      (metrics[now + (previous[first] as i32)] as i32) + (costs[(labels[first] as i32) >> inputs] as i32);
    let choice: i32 = 0;
    for (let way: i32 = 1; way < 1 << inputs; way++) {
      const before = metrics[now + (previous[first + way] as i32)] as i32;
      const gain = before + (costs[(labels[first + way] as i32) >> inputs] as i32) - least;
      // A mask, since no processor can predict this branch.
      least += gain & (gain >> 31);
      choice += (way - choice) & (gain >> 31);
    }
    metrics[next + state] = least - floor;
    choices[row + state] = choice;
  }
  paths.now = next;
}

export function bestState(paths: PathMetrics): i32 {
  let best = paths.now;
  for (let index: i32 = best + 1; index < paths.now + paths.trellis.states; index++) {
    if ((paths.metrics[index] as i32) < (paths.metrics[best] as i32)) best = index;
  }
  return best - paths.now;
}

/** Follows the path that ends in `last`, and decides all but the newest `keep` steps. */
function traceBack(viterbi: Viterbi, last: i32, keep: i32, out: Uint8Array): void {
  const trellis = viterbi.paths.trellis;
  const inputs = trellis.inputs;
  const decided = viterbi.held - keep;
  let state = last;
  let row = viterbi.row;
  for (let step: i32 = viterbi.held - 1; step >= 0; step--) {
    row = (row === 0 ? viterbi.window : row) - 1;
    const branch = (state << inputs) + (viterbi.choices[Math.imul(row, trellis.states) + state] as i32);
    if (step < decided)
      placeBits(viterbi.sink, out, Math.imul(step, inputs), trellis.labels[branch] as i32, inputs);
    state = trellis.previous[branch] as i32;
  }
  viterbi.sink.position += Math.imul(decided, inputs);
  viterbi.held = keep;
}

/** Makes room for one more step, and returns the place of its choices. */
export function nextChoices(viterbi: Viterbi, out: Uint8Array): i32 {
  if (viterbi.held === viterbi.window) traceBack(viterbi, bestState(viterbi.paths), viterbi.depth, out);
  const row = viterbi.row;
  viterbi.row = row + 1 < viterbi.window ? row + 1 : 0;
  viterbi.held++;
  return Math.imul(row, viterbi.paths.trellis.states);
}

function beginViterbi(viterbi: Viterbi, startCost: i32, position: i32): void {
  beginPaths(viterbi.paths, startCost);
  viterbi.sink.position = position;
  viterbi.row = 0;
  viterbi.held = 0;
}

export function beginViterbiFrame(viterbi: Viterbi, walk: FrameWalk, message: Uint8Array): void {
  message.fill(0);
  beginViterbi(viterbi, walk.startCost, 0 - walk.leadBits);
  viterbi.paths.reader.phase = walk.firstPhase;
}

/** Reads the step at `at`, and returns where the next starts, round the circle. */
export function readFrameStep(reader: StepReader, walk: FrameWalk, llr: Int8Array, at: i32): i32 {
  const next = readStep(reader, llr, at, walk.sentBits);
  if (next < walk.sentBits) return next;
  reader.phase = 0;
  return 0;
}

export function finishViterbiFrame(viterbi: Viterbi, walk: FrameWalk, message: Uint8Array): void {
  traceBack(viterbi, walk.endsAtZero ? 0 : bestState(viterbi.paths), 0, message);
}

/** False for a wholly erased frame. */
export function decodeViterbi(
  viterbi: Viterbi,
  walk: FrameWalk,
  llr: Int8Array,
  message: Uint8Array,
): boolean {
  let at = walk.firstSent;
  beginViterbiFrame(viterbi, walk, message);
  for (let step: i32 = 0; step < walk.steps; step++) {
    at = readFrameStep(viterbi.paths.reader, walk, llr, at);
    selectSurvivors(viterbi.paths, viterbi.choices, nextChoices(viterbi, message));
  }
  finishViterbiFrame(viterbi, walk, message);
  return !isErased(llr);
}

/** A stream may start in any state. State 0 wins only a tie. */
export function beginViterbiStream(viterbi: Viterbi): void {
  beginViterbi(viterbi, 1, 0);
}

export function pushViterbi(viterbi: Viterbi, llr: Int8Array, count: i32, out: Uint8Array): i32 {
  out[0] = viterbi.sink.unfinished;
  for (let index: i32 = 0; index < count; index++) {
    if (takeSymbol(viterbi.paths.reader, llr[index] as i32))
      selectSurvivors(viterbi.paths, viterbi.choices, nextChoices(viterbi, out));
  }
  return takeWholeBytes(viterbi.sink, out);
}

export function finishViterbiStream(viterbi: Viterbi, out: Uint8Array, filler: i32): i32 {
  out[0] = viterbi.sink.unfinished;
  traceBack(viterbi, bestState(viterbi.paths), 0, out);
  return takeLastBytes(viterbi.sink, out, filler);
}
