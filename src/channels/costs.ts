import type { LlrFormat } from "../math/fixed/quantise.ts";
import { COST_OF_NEVER, COST_SHIFT, type CostFormat, LAST_CORRECTION } from "./costs.kernel.ts";

/** One natural-log unit. */
export const COST_UNIT = 2 ** COST_SHIFT;

export function costOf(chance: number): number {
  return Math.min(COST_OF_NEVER, Math.round(-COST_UNIT * Math.log(chance)));
}

const CORRECTIONS = Uint8Array.from(
  { length: LAST_CORRECTION + 1 },
  (_, difference) => -costOf(1 + Math.exp(-difference / COST_UNIT)),
);

export function costFormat({ llrScale, llrMax }: LlrFormat): CostFormat {
  return {
    corrections: CORRECTIONS,
    stepQ4: Math.round((16 * COST_UNIT) / llrScale),
    llrScaleQ8: Math.round(256 * llrScale),
    llrMax,
  };
}
