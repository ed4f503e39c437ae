import { InputError } from "../../input/errors.ts";
import { LOG_SHIFT } from "./logarithm.kernel.ts";

/** round(scale * llr), halves away from zero so that the two bit values are treated alike, clipped to ±limit. */
export function quantiseLlrs(
  llrs: ArrayLike<number>,
  scale: number,
  limit: number,
  out: Int8Array = new Int8Array(llrs.length),
): Int8Array {
  for (let index = 0; index < llrs.length; index++) {
    const llr = llrs[index] as number;
    if (Number.isNaN(+llr)) throw new InputError(`LLR ${index} is not a number. Use 0 for an erased bit.`);
    const size = Math.min(limit, Math.round(Math.abs(llr) * scale));
    out[index] = llr < 0 ? -size : size;
  }
  return out;
}

/** Below this length, real LLRs could all be 0 or 1 by chance. */
const SURE_LENGTH = 16;

/** Whether "LLRs" are a mix of 0 and 1. None is negative, so they would decode to a quiet all-zero word. */
export function looksLikeBits(values: ArrayLike<number>, shortest: number = SURE_LENGTH): boolean {
  let ones = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] === 1) ones++;
    else if (values[index] !== 0) return false;
  }
  return values.length >= shortest && ones > 0 && ones < values.length;
}

/** The integers that a decoder takes: round(llrScale * natural-log LLR), clipped to ±llrMax. */
export interface LlrFormat {
  readonly llrScale: number;
  readonly llrMax: number;
}

/** One step of an LLR, in the units of fixed-point logarithms. */
export function logStepOf(llrScale: number): number {
  return Math.round(2 ** LOG_SHIFT / llrScale);
}
