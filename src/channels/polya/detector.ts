import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { type LlrFormat, logStepOf } from "../../math/fixed/quantise.ts";
import { portableLog } from "../../math/numeric/portable.ts";
import type { Detector } from "../channel.ts";
import type { UrnModel } from "../models.kernel.ts";
import { quantiseSamples, SIGNS } from "../plan.ts";
import { beginUrn, guessUrn, MOST_SURPRISE, refineUrn, type UrnWork } from "./detector.kernel.ts";

/** The urn's balls, in units of those added at each draw. Red ones flip a bit. */
export interface Urn {
  readonly red: number;
  readonly black: number;
}

/** The beliefs of the first few iterations mislead, and most frames need no more. */
export const URN_INTERVAL = 8;

/** With a longer memory than this many frames, rounding would move the estimate more than a frame does. */
const REMEMBERED_FRAMES = 32;

function logOf(value: number): number {
  return Math.round(2 ** LOG_SHIFT * portableLog(value));
}

/**
 * An urn acts as a binary symmetric channel whose flip probability was drawn from Beta(red, black). The detector estimates
 * that probability from the decoder's beliefs, and carries the counts to later frames. It looks no higher than
 * `worst`: early beliefs that were too sure would drive it to 1/2, where the decoder learns nothing more.
 */
export function urnModel(
  { red, black }: Urn,
  worst: number,
  { llrScale, llrMax }: LlrFormat,
  bits: number,
): UrnModel {
  const surpriseOf = (flip: number): number => Math.min(MOST_SURPRISE, -logOf(Math.max(1e-20, flip)));
  return {
    bits,
    side: red > black ? -1 : 1,
    firstSurprise: surpriseOf(Math.min(red, black) / (red + black)),
    leastSurprise: surpriseOf(worst),
    firstBalls: logOf(red + black),
    mostBalls: logOf(Math.max(red + black, REMEMBERED_FRAMES * bits)),
    countShift: Math.max(0, Math.ceil(Math.log2(bits)) - 15),
    llrStep: Math.min(2 ** 15, logStepOf(llrScale)),
    llrScaleQ8: Math.round(256 * llrScale),
    llrMax,
  };
}

export function urnWork(model: UrnModel): UrnWork {
  const work = { surprise: 0, balls: 0, revised: 0 };
  beginUrn(model, work);
  return work;
}

export function urnDetector(model: UrnModel): Detector {
  const work = urnWork(model);
  const signs = new Int8Array(model.bits);
  return {
    interval: URN_INTERVAL,
    detect({ samples }, llr) {
      signs.set(quantiseSamples(samples, SIGNS));
      guessUrn(model, work, signs, llr);
    },
    refine: (extrinsic, llr) => refineUrn(model, work, signs, extrinsic, llr),
  };
}
