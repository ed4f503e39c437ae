import { readStep } from "../../codes/trellis/trellis.kernel.ts";
import {
  beginViterbiFrame,
  type FrameWalk,
  finishViterbiFrame,
  nextChoices,
  selectSurvivors,
  type Viterbi,
} from "../../codes/trellis/viterbi.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** The Viterbi algorithm on a frame of any length up to the walk's. */
export interface FrameViterbi {
  readonly viterbi: Viterbi;
  readonly walk: FrameWalk;
  readonly tailSteps: i32;
}

export function decodeAnyLength(frame: FrameViterbi, llr: Int8Array, bits: i32, message: Uint8Array): void {
  const viterbi = frame.viterbi;
  let at: i32 = 0;
  beginViterbiFrame(viterbi, frame.walk, message);
  for (let step: i32 = 0; step < bits + frame.tailSteps; step++) {
    at = readStep(viterbi.paths.reader, llr, at, frame.walk.sentBits);
    selectSurvivors(viterbi.paths, viterbi.choices, nextChoices(viterbi, message));
  }
  finishViterbiFrame(viterbi, frame.walk, message);
}
