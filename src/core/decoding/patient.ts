import type { Code } from "../code.ts";
import type { DecoderOptions } from "./options.ts";

const ITERATIONS = 200;

/**
 * Defaults for an LDPC code on a channel whose LLRs are far from Gaussian. Min-sum's offset is fitted to those,
 * and a detector in the loop needs more iterations. Other families keep their own defaults.
 */
export function patientOptions(code: Code, options: DecoderOptions): DecoderOptions {
  if (code.createDecoder({}).settings.decoder !== "min-sum") return options;
  const { offset, offsets, normalise, levels } = options;
  const tunesMinSum = (offset ?? offsets ?? normalise ?? levels) !== undefined;
  const decoder = options.decoder ?? (tunesMinSum ? "min-sum" : "sum-product");
  if (!["min-sum", "sum-product", "float"].includes(decoder)) return options;
  return { iterations: ITERATIONS, ...options, decoder };
}
