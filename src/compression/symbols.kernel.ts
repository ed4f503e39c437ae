import type { i32 } from "../math/fixed/intrinsics.ts";
import { fixedLog, PROBABILITY_ONE } from "../math/fixed/logarithm.kernel.ts";

// What compression and distributed coding share: their symbols arrive without error.

/** log2(e), with 10 fraction bits. */
const LOG2E_Q10: i32 = 1477;

/** Priors are in steps of 1/8 of a natural-log unit. */
export const PRIOR_SCALE: i32 = 8;
/** From the fraction bits of a logarithm to those steps. */
export const PRIOR_SHIFT: i32 = 7;
export const SURE_INPUT: i32 = 127;

/** The entropy of a bit that is 1 with this chance, in 1/1024 of a bit. */
export function entropyOfChance(chance: i32): i32 {
  const whole: i32 = fixedLog(PROBABILITY_ONE);
  const other: i32 = PROBABILITY_ONE - chance;
  const nats: i32 = Math.imul(chance, whole - fixedLog(chance)) + Math.imul(other, whole - fixedLog(other));
  return Math.imul(nats >> 10, LOG2E_Q10) >> 15;
}
