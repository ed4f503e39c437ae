import { awgnCapacity } from "../channels/capacity.ts";
import { interpolate } from "../math/numeric/arrays.ts";

// J of Ratzer 2003, eq. I.14: the information in an LLR that is Gaussian, by its variance. -ln(1 - J) is nearly
// linear in the variance from end to end, so that is what is tabulated.

const DEVIATION_STEP = 0.04;
const ENTRIES = 300;

interface Table {
  readonly variances: Float64Array;
  readonly sureness: Float64Array;
}

let known: Table | undefined;

function table(): Table {
  if (known !== undefined) return known;
  const variances = Float64Array.from({ length: ENTRIES }, (_, index) => (index * DEVIATION_STEP) ** 2);
  const sureness = variances.map(
    (variance) => variance && -Math.log1p(-awgnCapacity(2 / Math.sqrt(variance))),
  );
  known = { variances, sureness };
  return known;
}

/** 1 - J, which keeps its digits where J is nearly 1. */
export function equivocationOf(variance: number): number {
  const { variances, sureness } = table();
  return Math.exp(-interpolate(variances, sureness, variance));
}

export function varianceOfEquivocation(doubt: number): number {
  const { variances, sureness } = table();
  return interpolate(sureness, variances, Math.min(700, -Math.log(Math.max(0, Math.min(1, doubt)))));
}
