import { normalBelow } from "../../math/numeric/normal.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { doubtOf, varianceOfDoubt } from "../information.ts";
import { type Mixture, meanOver } from "../symmetric.ts";
import { mixNumbers, type Rules, type Side } from "./law.ts";

/** A check does to doubt what a bit does to information (Ratzer 2003, eq. I.21). */
function dual(variance: number): number {
  return varianceOfDoubt(1 - doubtOf(variance));
}

const VARIANCES: Side<number> = {
  join: (a, b) => a + b,
  mix: (laws, weights) => varianceOfDoubt(mixNumbers(laws.map(doubtOf), weights)),
};

/** The approximation of EXIT charts: every LLR is Gaussian, so that a law is one variance. */
export function gaussianRules(channel: Mixture): Rules<number> {
  return {
    bits: VARIANCES,
    checks: VARIANCES,
    input: varianceOfDoubt(meanOver(channel, binaryEntropy)),
    silence: 0,
    certainty: 0,
    tellCheck: dual,
    tellBit: dual,
    error: (variance) => normalBelow(-Math.sqrt(variance) / 2),
  };
}
