import { PROBABILITY_ONE } from "../../math/fixed/logarithm.kernel.ts";
import { type LlrFormat, logStepOf } from "../../math/fixed/quantise.ts";
import { portableLog } from "../../math/numeric/portable.ts";
import type { Detector } from "../channel.ts";
import type { PiecewiseModel } from "../models.kernel.ts";
import { quantiseSamples, SIGNS } from "../plan.ts";
import { guessPiecewise, type PiecewiseWork, refinePiecewise } from "./detector.kernel.ts";

/** Two blocks of this many bits, times an entropy, fit 32 bits. */
const LONGEST_COUNT = 2 ** 14;

/** Where the channel is taken to change: at given places, or at up to `most` that are sought in blocks of these lengths. */
export interface Segmentation {
  readonly given?: readonly number[];
  readonly levels?: readonly number[];
  readonly most?: number;
}

export interface Estimation extends Segmentation {
  readonly method: "em" | "kt";
  /** The flip probability that is assumed at first. */
  readonly guess: number;
}

function entropy(p: number): number {
  return p === 0 ? 0 : -p * portableLog(p) - (1 - p) * portableLog(1 - p);
}

export function piecewiseModel(
  { method, guess, given = [], levels = [], most = 0 }: Estimation,
  { llrScale, llrMax }: LlrFormat,
  bits: number,
): PiecewiseModel {
  // A block as long as the frame has no neighbours, so no change is found.
  const lengths = (levels[0] ?? bits) < bits && most > 0 ? levels : [];
  return {
    bits,
    guess: Math.max(1, Math.round(guess * PROBABILITY_ONE)),
    sequential: method === "kt",
    levels: Int32Array.from(lengths),
    mostChanges: most,
    givenChanges: Int32Array.from(given),
    countShift: Math.max(0, Math.ceil(Math.log2((lengths[0] ?? 1) / LONGEST_COUNT))),
    // One more than a half needs, for the slope there.
    entropies: Uint16Array.from({ length: 130 }, (_, index) => Math.round(2 ** 16 * entropy(index / 256))),
    llrStep: Math.min(2 ** 15, logStepOf(llrScale)),
    llrScaleQ8: Math.round(256 * llrScale),
    llrMax,
  };
}

export function piecewiseWork({ bits, levels, mostChanges }: PiecewiseModel): PiecewiseWork {
  return {
    search: {
      errorSums: new Int32Array(bits + 1),
      closed: new Uint8Array(Math.ceil(bits / (levels[0] ?? bits))),
      changes: new Int32Array(mostChanges),
    },
    flips: new Int32Array(bits),
    agreement: new Int32Array(bits),
  };
}

export function piecewiseDetector(model: PiecewiseModel): Detector {
  const work = piecewiseWork(model);
  const signs = new Int8Array(model.bits);
  return {
    detect({ samples }, llr) {
      signs.set(quantiseSamples(samples, SIGNS));
      guessPiecewise(model, work, signs, llr);
    },
    refine: (extrinsic, llr) => refinePiecewise(model, work, signs, extrinsic, llr),
  };
}
