import { normalBelow } from "../../math/numeric/normal.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { equivocationOf, varianceOfEquivocation } from "../information.ts";
import { type Mixture, meanOver } from "../symmetric.ts";
import { mixNumbers, type Rules, type Side } from "./law.ts";

/** A check does to doubt what a bit does to information (Ratzer 2003, eq. I.21). */
function dual(variance: number): number {
  return varianceOfEquivocation(1 - equivocationOf(variance));
}

const VARIANCES: Side<number> = {
  join: (a, b) => a + b,
  mix: (laws, weights) => varianceOfEquivocation(mixNumbers(laws.map(equivocationOf), weights)),
};

/** The approximation of EXIT charts: every LLR is Gaussian, so that a law is one variance. */
export function gaussianRules(channel: Mixture): Rules<number> {
  return {
    bits: VARIANCES,
    checks: VARIANCES,
    input: varianceOfEquivocation(meanOver(channel, binaryEntropy)),
    silence: 0,
    certainty: 0,
    variableToCheck: dual,
    checkToVariable: dual,
    error: (variance) => normalBelow(-Math.sqrt(variance) / 2),
  };
}
