import type { Code } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { FLOAT } from "./float.ts";
import { MIN_SUM } from "./min-sum.ts";
import { isMinSum, type MinSumOptions } from "./settings.ts";
import { SUM_PRODUCT } from "./sum-product.ts";

const ITERATIONS = 200;

/**
 * Defaults for an LDPC code on a channel whose LLRs are far from Gaussian. Min-sum's offset is fitted to those,
 * and a detector in the loop needs more iterations. Other families keep their own defaults.
 */
export function nonGaussianOptions(code: Code, options: DecoderOptions & MinSumOptions): DecoderOptions {
  if (!isMinSum(code.createDecoder({}).settings)) return options;
  const { offset, offsets, normalise, levels } = options;
  const tunesMinSum = (offset ?? offsets ?? normalise ?? levels) !== undefined;
  const decoder = options.decoder ?? (tunesMinSum ? MIN_SUM.name : SUM_PRODUCT.name);
  if (![MIN_SUM, SUM_PRODUCT, FLOAT].some(({ name }) => name === decoder)) return options;
  return { iterations: ITERATIONS, ...options, decoder };
}
