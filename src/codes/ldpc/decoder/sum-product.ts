import { checkMessagesFit, SOFT_OPTIONS, softSettings } from "./choose.ts";
import { CLIPPED_SHARE, type SoftRule } from "./defaults.ts";
import { graphDecoder } from "./descriptor.ts";
import type { SoftSettings, SumProductSettings, WidthOptions } from "./settings.ts";
import { softDecoder } from "./soft.ts";
import { iterateSumProduct } from "./sum-product.kernel.ts";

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

const RULE: SoftRule = {
  name: "sum-product",
  widestForByte: 6,
  // The table ends near an LLR of 16.
  highestCap: 127,
  inputShare: 0.75,
  scale: (spanning, llrMax) => spanning / (llrMax < 16 ? CLIPPED_SHARE : 1.25),
};

export const SUM_PRODUCT = graphDecoder<SumProductSettings, WidthOptions>({
  name: RULE.name,
  options: SOFT_OPTIONS,
  settings(outline, options) {
    const soft = softSettings(outline, RULE, options);
    checkMessagesFit(soft);
    return { ...soft, decoder: "sum-product" };
  },
  onGraph(graph, settings) {
    const f = gallagerTable(settings);
    return softDecoder(graph, settings, (state) => iterateSumProduct(graph, state, f));
  },
});
