import { abs, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import {
  chanceOfOne,
  fixedExp,
  fixedLog,
  PROBABILITY_ONE,
  stepsOfLog,
} from "../../math/fixed/logarithm.kernel.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import type { UrnModel } from "../models.kernel.ts";

/** 30 natural-log units. */
export const MOST_SURPRISE: i32 = 30720;
/** The search for an estimate ends within a hundredth of a natural-log unit. */
const SURPRISE_TOLERANCE: i32 = 8;

/** What earlier frames have shown of the urn. */
export interface UrnWork {
  surprise: i32;
  balls: i32;
  /** With the present frame counted, or -1 until that has been estimated. */
  revised: i32;
}

export function beginUrn(model: UrnModel, work: UrnWork): void {
  work.surprise = model.firstSurprise;
  work.balls = model.firstBalls;
  work.revised = -1;
}

/** The logarithm of a sum, from those of its two terms. */
function logOfSum(a: i32, b: i32): i32 {
  return max(a, b) + fixedLog(PROBABILITY_ONE + fixedExp(abs(a - b))) - fixedLog(PROBABILITY_ONE);
}

function llrOfSurprise(surprise: i32): i32 {
  return surprise + fixedLog(PROBABILITY_ONE - fixedExp(surprise)) - fixedLog(PROBABILITY_ONE);
}

function writeSigns(model: UrnModel, surprise: i32, samples: Int8Array, llr: Int8Array): void {
  const belief: i32 = llrOfSurprise(max(model.leastSurprise, surprise));
  const size: i32 = Math.imul(model.side, max(1, stepsOfLog(belief, model.llrScaleQ8, model.llrMax)));
  for (let bit: i32 = 0; bit < model.bits; bit++) llr[bit] = Math.imul(clip(samples[bit] as i32, 1), size);
}

/** Starts a frame, once the last has been counted into the urn. */
export function guessUrn(model: UrnModel, work: UrnWork, samples: Int8Array, llr: Int8Array): void {
  if (work.revised >= 0) {
    work.surprise = work.revised;
    work.balls = min(model.mostBalls, logOfSum(work.balls, fixedLog(model.bits)));
    work.revised = -1;
  }
  writeSigns(model, work.surprise, samples, llr);
}

/** The logarithm of the expected flips, were this the surprise. A frame that needs a second estimate has one. */
function expectedFlips(model: UrnModel, surprise: i32, samples: Int8Array, extrinsic: Int16Array): i32 {
  const prior: i32 = llrOfSurprise(surprise);
  const step: i32 = Math.imul(model.side, model.llrStep);
  let flips: i32 = 0;
  for (let bit: i32 = 0; bit < model.bits; bit++) {
    const agreement: i32 = Math.imul(clip(samples[bit] as i32, 1), extrinsic[bit] as i32);
    flips += chanceOfOne(prior + Math.imul(agreement, step)) >> model.countShift;
  }
  return max(0, fixedLog(flips) - fixedLog(PROBABILITY_ONE >> model.countShift));
}

/** Finds, by bisection, the flip probability that a step of expectation-maximisation would leave as it is. */
export function refineUrn(
  model: UrnModel,
  work: UrnWork,
  samples: Int8Array,
  extrinsic: Int16Array,
  llr: Int8Array,
): void {
  const balls: i32 = logOfSum(work.balls, fixedLog(model.bits));
  let low: i32 = model.leastSurprise;
  let high: i32 = MOST_SURPRISE;
  while (high - low > SURPRISE_TOLERANCE) {
    const middle: i32 = (low + high) >> 1;
    const rare: i32 = logOfSum(work.balls - work.surprise, expectedFlips(model, middle, samples, extrinsic));
    if (balls - rare < middle) high = middle;
    else low = middle;
  }
  work.revised = (low + high) >> 1;
  writeSigns(model, work.revised, samples, llr);
}
