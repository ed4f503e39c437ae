import type { Code } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { FLOAT } from "./float.ts";
import { MIN_SUM } from "./min-sum.ts";
import { isMinSum } from "./settings.ts";
import { SUM_PRODUCT } from "./sum-product.ts";

const ITERATIONS = 200;

/**
 * Defaults for an LDPC code on a channel whose LLRs are far from Gaussian. Min-sum's offset is fitted to those,
 * and a detector in the loop needs more iterations. Other families keep their own defaults.
 */
export function nonGaussianOptions(code: Code, options: DecoderOptions): DecoderOptions {
  if (!isMinSum(code.createDecoder({}).settings)) return options;
  const tunesMinSum = Object.entries(options).some(
    ([key, value]) => value !== undefined && key in MIN_SUM.options && !(key in SUM_PRODUCT.options),
  );
  const decoder = options.decoder ?? (tunesMinSum ? MIN_SUM.name : SUM_PRODUCT.name);
  if (![MIN_SUM, SUM_PRODUCT, FLOAT].some(({ name }) => name === decoder)) return options;
  return { iterations: ITERATIONS, ...options, decoder };
}
