import { abs, type i32, min, within } from "../math/fixed/intrinsics.ts";

// A cost is minus the natural logarithm of a chance, in 64ths. Costs fit 16 bits, need no multiplier, and
// cannot underflow as chances do.

export const COST_SHIFT: i32 = 6;
/** What an impossible event costs: 24 natural-log units. */
export const COST_OF_NEVER: i32 = 1536;
/** The decoder is never believed beyond 16 natural-log units. */
export const COST_OF_DOUBT: i32 = 1024;
/** Past this difference, the greater of two costs changes nothing. */
export const LAST_CORRECTION: i32 = 311;

/** How costs meet a decoder's LLRs. */
export interface CostFormat {
  /** By the difference d of two costs: ln(1 + exp(-d)). */
  readonly corrections: Uint8Array;
  /** One step of an LLR as a cost, with 4 more fraction bits; and the steps in 1, with 8. */
  readonly stepQ4: i32;
  readonly llrScaleQ8: i32;
  readonly llrMax: i32;
}

/** The cost of one event or another. */
export function eitherCost(corrections: Uint8Array, a: i32, b: i32): i32 {
  const least: i32 = min(a, b);
  const difference: i32 = within(a - least + (b - least), 0, 65535);
  return least - (corrections[min(difference, LAST_CORRECTION)] as i32);
}

/** From an LLR to how much more a 1 costs than a 0. */
export function costOfLlr(format: CostFormat, llr: i32): i32 {
  const size: i32 = min(COST_OF_DOUBT, (Math.imul(min(abs(llr), 4096), format.stepQ4) + 8) >> 4);
  return llr < 0 ? -size : size;
}

export function llrOfCost(format: CostFormat, cost: i32): i32 {
  const size: i32 = min(format.llrMax, (Math.imul(abs(cost), format.llrScaleQ8) + 8192) >> (COST_SHIFT + 8));
  return cost < 0 ? -size : size;
}
