import { getBit } from "../../math/algebra/bits.kernel.ts";
import { isErased } from "../../math/fixed/erased.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import {
  beginViterbiFrame,
  type FrameWalk,
  finishViterbiFrame,
  nextChoices,
  readFrameStep,
  selectSurvivors,
  type Viterbi,
} from "./viterbi.kernel.ts";

/** A Viterbi decoder whose costs fit a byte, and which takes a frame a piece at a time. */
export interface NarrowFrame {
  readonly viterbi: Viterbi;
  readonly walk: FrameWalk;
  /** The cost of starting in each state. */
  readonly starts: Int16Array;
  /** The steps of the trellis in a piece. */
  readonly piece: i32;
  readonly llr: Int8Array;
  /** The bits decided so far, and then zeros. */
  readonly message: Uint8Array;
  at: i32;
  /** The steps still to take. */
  left: i32;
}

export function beginNarrow(frame: NarrowFrame, llr: Int8Array): void {
  frame.llr.set(llr);
  beginViterbiFrame(frame.viterbi, frame.walk, frame.message);
  frame.viterbi.paths.metrics.set(frame.starts);
  frame.at = frame.walk.firstSent;
  frame.left = frame.walk.steps;
}

/** True once the frame has ended, unless it is wholly erased. */
export function stepNarrow(frame: NarrowFrame): boolean {
  const viterbi = frame.viterbi;
  for (let step: i32 = 0; step < frame.piece && frame.left > 0; step++) {
    frame.at = readFrameStep(viterbi.paths.reader, frame.walk, frame.llr, frame.at);
    selectSurvivors(viterbi.paths, viterbi.choices, nextChoices(viterbi, frame.message));
    frame.left--;
    if (frame.left === 0) finishViterbiFrame(viterbi, frame.walk, frame.message);
  }
  return frame.left === 0 && !isErased(frame.llr);
}

export function finishNarrow(frame: NarrowFrame, message: Uint8Array): void {
  message.set(frame.message);
}

/** 1 or -1 for a message bit that is decided, and otherwise 0. */
export function narrowPosterior(frame: NarrowFrame, bit: i32): i32 {
  const sink = frame.viterbi.sink;
  if (bit < 0 || bit >= sink.limit || bit >= sink.position) return 0;
  return getBit(frame.message, bit) === 0 ? 1 : -1;
}
