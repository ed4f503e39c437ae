import { logStepOf } from "../../../math/fixed/quantise.ts";
import { portableExp, portableLog } from "../../../math/numeric/portable.ts";
import { FINE_SHIFT, WEIGHT_MANTISSA, WEIGHT_ONE, type WeightTables } from "./sum-product.kernel.ts";

/** Stands for f(0), which is infinite. It is heavy enough that an erasure silences its row. */
const ERASED_WEIGHT = 12 * WEIGHT_ONE;

function gallagerF(x: number): number {
  const fading = portableExp(-x);
  return portableLog((1 + fading) / (1 - fading));
}

/** A weight of 0 is taken as this, which bounds a message at 17 natural-log units. */
const LEAST_WEIGHT = 1 / 3;

export function weightTables(llrScale: number): WeightTables {
  const fine = llrScale * 2 ** FINE_SHIFT;
  const weights = [ERASED_WEIGHT];
  while (weights.at(-1) !== 0) weights.push(Math.round(WEIGHT_ONE * gallagerF(weights.length / fine)));
  const group = 2 ** WEIGHT_MANTISSA;
  const sizes = Int16Array.from({ length: (32 - WEIGHT_MANTISSA) * group }, (_, index) => {
    const shift = Math.max(0, Math.floor(index / group) - 1);
    const middle = (index - shift * group + 0.5) * 2 ** shift - 0.5;
    return Math.round(fine * gallagerF(Math.max(LEAST_WEIGHT, middle) / WEIGHT_ONE));
  });
  return { weights: Int32Array.from(weights), sizes, inputStep: logStepOf(llrScale) };
}
