import { abs, clz, divide, type i32, min } from "./intrinsics.ts";

// Between probabilities and their logarithms, with no table. Both are within 0.003 of a natural-log unit.

/** Logarithms have 10 fraction bits. */
export const LOG_SHIFT: i32 = 10;
/** Probabilities have 15. */
export const PROBABILITY_SHIFT: i32 = 15;
export const PROBABILITY_ONE: i32 = 32768;

const LN2_Q12: i32 = 2839;
const LOG2E_Q12: i32 = 5909;
/** The parabolas that bend a straight line into a logarithm and an exponential, scaled as probabilities. */
const LOG_BOW: i32 = 13851;
const LOG_LEAN: i32 = 5122;
const EXP_BOW: i32 = 12544;
const EXP_LEAN: i32 = 2562;

/** The natural logarithm of a positive integer. 0 counts as 1. */
export function fixedLog(value: i32): i32 {
  const whole: i32 = 31 - clz(value | 1);
  const x: i32 = ((value << (31 - whole)) >> 16) & 0x7fff;
  // log2(1 + x) is near x + x (1 - x) (0.4227 - 0.1563 x).
  const bow: i32 = Math.imul(Math.imul(x, 32768 - x) >> 15, LOG_BOW - (Math.imul(x, LOG_LEAN) >> 15)) >> 15;
  return (Math.imul((whole << 12) + ((x + bow + 4) >> 3), LN2_Q12) + 0x2000) >> 14;
}

/** The probability exp(-cost), for a cost of 0 or more. */
export function fixedExp(cost: i32): i32 {
  if (cost >= 12 << LOG_SHIFT) return 0;
  const halvings: i32 = Math.imul(cost, LOG2E_Q12) >> 7;
  const x: i32 = halvings & 0x7fff;
  // 2^(1 - x) is near 2 - x - x (1 - x) (0.3828 - 0.0782 x).
  const bow: i32 = Math.imul(Math.imul(x, 32768 - x) >> 15, EXP_BOW - (Math.imul(x, EXP_LEAN) >> 15)) >> 15;
  return (((65536 - x - bow) >> (halvings >> 15)) + 1) >> 1;
}

/** The chance of a 1, from an LLR with the fraction bits of a logarithm. */
export function chanceOfOne(llr: i32): i32 {
  const odds: i32 = fixedExp(llr < 0 ? -llr : llr);
  const rarer: i32 = divide((odds << PROBABILITY_SHIFT) + (PROBABILITY_ONE >> 1), PROBABILITY_ONE + odds);
  return llr < 0 ? PROBABILITY_ONE - rarer : rarer;
}

/** From an LLR with the fraction bits of a logarithm, of up to 32 natural-log units, to a decoder's input. */
export function stepsOfLog(llr: i32, llrScaleQ8: i32, llrMax: i32): i32 {
  const size: i32 = min(llrMax, (Math.imul(abs(llr), llrScaleQ8) + 0x20000) >> (LOG_SHIFT + 8));
  return llr < 0 ? -size : size;
}
