import { chanceOfLlr } from "../../math/numeric/probability.ts";
import type { Detector } from "../channel.ts";
import { stationaryLaw } from "./chain.ts";
import { type Estimate, trueStates } from "./detector.ts";
import { StateFilter, weightedLlr } from "./filter.ts";
import { type BurstModel, fillChances } from "./noise.ts";

/** Ratzer 2003, eq. 3.16 to 3.19, in double precision and on unrounded samples. `foreknown` is in natural-log units. */
export function referenceDetector(
  burst: BurstModel,
  estimate: Estimate,
  foreknown: Float32Array,
): Pick<Detector, "detectFloat" | "refineFloat"> {
  const [bits, states] = [foreknown.length, burst.states.length];
  let chances = new Float64Array(0);
  const refineFloat = (extrinsic: Float32Array, llr: Float32Array): void => {
    const ones = Float64Array.from(extrinsic, chanceOfLlr);
    const before = new Float64Array(bits * states);
    const forward = new StateFilter(burst.transitions, "forward");
    for (let bit = 0; bit < bits; bit++) {
      before.set(forward.belief, bit * states);
      forward.pass(chances, 2 * states * bit, ones[bit] as number);
    }
    const backward = new StateFilter(burst.transitions, "backward");
    const weights = new Float64Array(states);
    for (let bit = bits - 1; bit >= 0; bit--) {
      for (let state = 0; state < states; state++)
        weights[state] = (before[bit * states + state] as number) * (backward.belief[state] as number);
      llr[bit] = weightedLlr(weights, chances, 2 * states * bit);
      backward.pass(chances, 2 * states * bit, ones[bit] as number);
    }
  };
  return {
    detectFloat(reception, llr) {
      chances = new Float64Array(2 * states * bits);
      const own = new Float64Array(2 * states);
      for (let bit = 0; bit < bits; bit++)
        chances.set(fillChances(burst, reception.samples[bit] as number, 0, own), 2 * states * bit);
      if (estimate === "once" || estimate === "iterative") return refineFloat(foreknown, llr);
      const law = stationaryLaw(burst.transitions);
      const told = estimate === "genie" ? trueStates(reception) : undefined;
      for (let bit = 0; bit < bits; bit++) {
        const weights = told === undefined ? law : law.map((_, state) => Number(state === told[bit]));
        llr[bit] = weightedLlr(weights, chances, 2 * states * bit);
      }
    },
    ...(estimate === "iterative" && { refineFloat }),
  };
}
