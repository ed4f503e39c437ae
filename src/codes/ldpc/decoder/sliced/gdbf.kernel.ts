import { type i32, max, rotl } from "../../../../math/fixed/intrinsics.ts";
import type { DecoderGraph } from "../graph.kernel.ts";
import { beginHard, decideBit, type HardState, isHardDecoded } from "../hard.kernel.ts";
import { type Lanes, lanesInWord, placeOfLane } from "./lanes.kernel.ts";

/** Any but 0 would do. Each frame starts from it, so a frame's result does not depend on those before. */
export const GDBF_SEED: i32 = 0x2545f491;

/** Gradient-descent bit flipping (Wadayama et al. 2010), with chance (Rasheed et al. 2014) and momentum (Savin 2022). */
export interface Gdbf {
  readonly lanes: Lanes;
  readonly hard: HardState;
  /** By column: whether it flipped in the last iteration, in bit 0, and in the one before, in bit 1. */
  readonly recent: Uint8Array;
  readonly scores: Int32Array;
  random: i32;
}

/** Below that of any bit in a failed check. */
const UNSUSPECTED: i32 = -0x40000000;

export function beginGdbf(graph: DecoderGraph, state: Gdbf, llr: Int8Array): void {
  beginHard(graph, state.hard, llr);
  state.recent.fill(0);
  state.random = GDBF_SEED;
}

/** Failed checks less half of all, 1 more if the bit has left what arrived, and 1 more unless it has just flipped. */
function scoreOf(state: Gdbf, column: i32): i32 {
  const hard = state.hard;
  const first = hard.columnStart[column] as i32;
  const end = hard.columnStart[column + 1] as i32;
  let failed: i32 = 0;
  for (let edge = first; edge < end; edge++) failed += hard.syndrome[hard.edgeRow[edge] as i32] as i32;
  if (failed === 0) return UNSUSPECTED;
  const changed = ((hard.posteriors[column] as i32) >>> 31) ^ (hard.received[column] as i32);
  const rested: i32 = (state.recent[column] as i32) === 0 ? 1 : 0;
  return failed + changed + rested - ((end - first) >> 1);
}

/** Marsaglia's xorshift. Each bit of the result is 1 fifteen times in sixteen. */
function drawLanes(state: Gdbf): i32 {
  let random = state.random;
  random ^= random << 13;
  random ^= random >>> 17;
  random ^= random << 5;
  state.random = random;
  random |= rotl(random, 1);
  return random | rotl(random, 8);
}

/** One number is drawn for each word that has a bit at the highest score. */
function flipWord(state: Gdbf, base: i32, word: i32, highest: i32): void {
  const count = lanesInWord(state.lanes, word);
  let drawn: i32 = 0;
  for (let lane: i32 = 0; lane < count; lane++) {
    const column = base + placeOfLane(state.lanes, word, lane);
    let flips: i32 = 0;
    if ((state.scores[column] as i32) === highest) {
      if (drawn === 0) drawn = drawLanes(state);
      flips = (drawn >>> lane) & 1;
    }
    if (flips !== 0) decideBit(state.hard, column, ((state.hard.posteriors[column] as i32) >>> 31) ^ 1);
    state.recent[column] = (((state.recent[column] as i32) << 1) | flips) & 3;
  }
}

export function iterateGdbf(state: Gdbf): void {
  let highest: i32 = UNSUSPECTED + 1;
  for (let column: i32 = 0; column < state.scores.length; column++) {
    const score = scoreOf(state, column);
    state.scores[column] = score;
    highest = max(highest, score);
  }
  for (let base: i32 = 0; base < state.scores.length; base += state.lanes.z)
    for (let word: i32 = 0; word < state.lanes.blockWords; word++) flipWord(state, base, word, highest);
}

export function stepGdbf(state: Gdbf): boolean {
  iterateGdbf(state);
  return isHardDecoded(state.hard);
}
