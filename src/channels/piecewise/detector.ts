import { chanceOfOne, LOG_SHIFT, PROBABILITY_ONE } from "../../math/fixed/logarithm.kernel.ts";
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { logStepOf } from "../../math/fixed/quantise.ts";
import { clamp, sum } from "../../math/numeric/arrays.ts";
import type { Detector } from "../channel.ts";
import { estimateByEm, estimateByKt, llrOfFlip } from "../flip-estimate.kernel.ts";
import type { SoftErrors } from "./segments.ts";

/** Steps of EM for each call of the decoder. */
const EM_ROUNDS = 3;
/** The bits that the first guess is worth to the sequential estimator. */
const KT_HEAD = 10;

export interface Estimation {
  readonly method: "em" | "kt";
  /** The flip probability that is assumed at first. */
  readonly guess: number;
  /** Where the channel is taken to change, ascending. */
  changes(errors: SoftErrors): readonly number[];
}

/** Joint estimation and decoding (Ndzana 2009, sections 3.1.6 and 3.1.7), for the detector-decoder loop. */
export function piecewiseDetector(
  estimation: Estimation,
  { llrScale, llrMax }: LlrFormat,
  bits: number,
): Detector {
  const guess = Math.max(1, Math.round(estimation.guess * PROBABILITY_ONE));
  const step = logStepOf(llrScale);
  const signs = new Int8Array(bits);
  const flips = new Int32Array(bits);
  const agreement = new Int32Array(bits);
  const errorSums = new Float64Array(bits + 1);

  const write = (llr: Int8Array): void => {
    for (let bit = 0; bit < bits; bit++) {
      const size = Math.round((llrOfFlip(flips[bit] as number) * llrScale) / 2 ** LOG_SHIFT);
      // A stretch that is silenced could never be found to be good again.
      llr[bit] = (signs[bit] as number) * clamp(size, 1, llrMax);
    }
  };
  const meanFlip = (from: number, to: number): number =>
    Math.round(sum(flips.subarray(from, to)) / (to - from));
  const errors: SoftErrors = (from, to) =>
    ((errorSums[to] as number) - (errorSums[from] as number)) / (to - from) / PROBABILITY_ONE;

  return {
    detect({ samples }, llr) {
      signs.set(samples.map(Math.sign));
      flips.fill(guess);
      write(llr);
    },
    refine(extrinsic, llr) {
      // Changes are sought with one flip probability throughout, or an early mistake would confirm itself.
      const prior = llrOfFlip(guess);
      for (let bit = 0; bit < bits; bit++) {
        agreement[bit] = (signs[bit] as number) * (extrinsic[bit] as number) * step;
        errorSums[bit + 1] = (errorSums[bit] as number) + chanceOfOne(prior + (agreement[bit] as number));
      }
      let from = 0;
      for (const to of [...estimation.changes(errors), bits]) {
        if (estimation.method === "em")
          estimateByEm(agreement, from, to, meanFlip(from, to), EM_ROUNDS, flips);
        else estimateByKt(agreement, from, to, meanFlip(from, to), KT_HEAD, flips);
        from = to;
      }
      write(llr);
    },
  };
}
