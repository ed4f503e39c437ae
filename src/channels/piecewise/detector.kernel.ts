import { divide, type i32, max } from "../../math/fixed/intrinsics.ts";
import { chanceOfOne, stepsOfLog } from "../../math/fixed/logarithm.kernel.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import { estimateByEm, estimateByKt, llrOfFlip } from "../flip-estimate.kernel.ts";
import type { PiecewiseModel } from "../models.kernel.ts";
import { type ChangeSearch, findChanges } from "./segments.kernel.ts";

/** Steps of EM for each call of the decoder. */
const EM_ROUNDS: i32 = 3;
/** The bits that the first guess is worth to the sequential estimator. */
const KT_HEAD: i32 = 10;

export interface PiecewiseWork {
  readonly search: ChangeSearch;
  /** By bit: its flip probability, and how far the code sides with what arrived. */
  readonly flips: Int32Array;
  readonly agreement: Int32Array;
}

function writeEstimates(
  model: PiecewiseModel,
  work: PiecewiseWork,
  samples: Int8Array,
  llr: Int8Array,
): void {
  for (let bit: i32 = 0; bit < model.bits; bit++) {
    // A stretch that is silenced could never be found to be good again.
    const size: i32 = max(1, stepsOfLog(llrOfFlip(work.flips[bit] as i32), model.llrScaleQ8, model.llrMax));
    llr[bit] = Math.imul(clip(samples[bit] as i32, 1), size);
  }
}

function meanFlip(flips: Int32Array, from: i32, to: i32): i32 {
  let whole: i32 = 0;
  let rest: i32 = (to - from) >> 1;
  for (let bit: i32 = from; bit < to; bit++) {
    rest += flips[bit] as i32;
    // Dividing on the way keeps the sum of a long segment within 32 bits.
    if (rest >= 0x40000000) {
      whole += divide(rest, to - from);
      rest %= to - from;
    }
  }
  return whole + divide(rest, to - from);
}

/** Estimates each stretch between the first `count` of `changes`. */
function estimateSegments(model: PiecewiseModel, work: PiecewiseWork, changes: Int32Array, count: i32): void {
  for (let index: i32 = 0, from: i32 = 0; index <= count; index++) {
    const to: i32 = index < count ? (changes[index] as i32) : model.bits;
    const flip: i32 = meanFlip(work.flips, from, to);
    if (model.sequential) estimateByKt(work.agreement, from, to, flip, KT_HEAD, work.flips);
    else estimateByEm(work.agreement, from, to, flip, EM_ROUNDS, work.flips);
    from = to;
  }
}

export function guessPiecewise(
  model: PiecewiseModel,
  work: PiecewiseWork,
  samples: Int8Array,
  llr: Int8Array,
): void {
  work.flips.fill(model.guess);
  writeEstimates(model, work, samples, llr);
}

/** Joint estimation and decoding (Ndzana 2009, sections 3.1.6 and 3.1.7). */
export function refinePiecewise(
  model: PiecewiseModel,
  work: PiecewiseWork,
  samples: Int8Array,
  extrinsic: Int16Array,
  llr: Int8Array,
): void {
  for (let bit: i32 = 0; bit < model.bits; bit++)
    work.agreement[bit] = Math.imul(
      Math.imul(clip(samples[bit] as i32, 1), extrinsic[bit] as i32),
      model.llrStep,
    );
  if (model.levels.length > 0) {
    const sums = work.search.errorSums;
    // Changes are sought with one flip probability throughout, or an early mistake would confirm itself.
    const prior: i32 = llrOfFlip(model.guess);
    sums[0] = 0;
    for (let bit: i32 = 0; bit < model.bits; bit++)
      sums[bit + 1] =
        ((sums[bit] as i32) + (chanceOfOne(prior + (work.agreement[bit] as i32)) >> model.countShift)) | 0;
    const count: i32 = findChanges(model, work.search);
    estimateSegments(model, work, work.search.changes, count);
  } else {
    estimateSegments(model, work, model.givenChanges, model.givenChanges.length);
  }
  writeEstimates(model, work, samples, llr);
}
