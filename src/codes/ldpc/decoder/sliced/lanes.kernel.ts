import { divide, type i32, min } from "../../../../math/fixed/intrinsics.ts";

/** Lane j of word w of a block holds its place w * wordStep + j * laneStep. */
export interface Lanes {
  readonly z: i32;
  /** Of a word. The last word of a block may have fewer. */
  readonly count: i32;
  readonly blockWords: i32;
  readonly laneStep: i32;
  readonly wordStep: i32;
}

export function placeOfLane(lanes: Lanes, word: i32, lane: i32): i32 {
  return Math.imul(word, lanes.wordStep) + Math.imul(lane, lanes.laneStep);
}

export function lanesInWord(lanes: Lanes, word: i32): i32 {
  return min(lanes.count, divide(lanes.z - placeOfLane(lanes, word, 0) - 1, lanes.laneStep) + 1);
}
