import type { SoftSettings } from "./settings.ts";

/** One natural-log unit of f. Its least step is f of an LLR near 16, which bounds what a check can say. */
const WEIGHT_UNIT = 2 ** 22;

/** Stands for f(0), which is infinite. It exceeds f of the smallest half step, so an erasure silences a check. */
const ERASED_WEIGHT = 8 * WEIGHT_UNIT;

/** Gallager's f(x) = ln((e^x + 1) / (e^x - 1)) at every half step from 0 to `checkMax`. */
export function gallagerTable({ llrScale, checkMax }: SoftSettings): Int32Array {
  return Int32Array.from({ length: 2 * checkMax + 1 }, (_, halfSteps) => {
    const f = Math.log1p(2 / Math.expm1(halfSteps / 2 / llrScale));
    return Math.min(ERASED_WEIGHT, Math.round(WEIGHT_UNIT * f));
  });
}
