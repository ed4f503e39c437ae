import { abs, type i32, max, min, within } from "../math/fixed/intrinsics.ts";
import { FRACTION_BITS, heldSample, linearSample, type Window } from "./window.kernel.ts";

/** A frame's level and noise are measured on at most so many samples. */
export const MEASURED_SAMPLES: i32 = 4096;
/** An offset counts where its square, times the samples that show it, is so many times the deviation's. */
const OFFSET_EVIDENCE: i32 = 18;

/** Pure noise has a spread of 38, and a frame that signs alone can mend has under this. */
const MOST_ERASING_SPREAD: i32 = 24;

/** Turns the samples of one frame into LLRs. Nothing outside the frame has a say. */
export interface Scaling {
  /** The mean LLR in 1/16 steps, by `spread`. */
  readonly meanLlrs: Uint16Array;
  readonly llrMax: i32;
  /** For `linearSample`. */
  exponent: i32;
  /** The DC offset and the mean distance from it, both in quarters. */
  offset: i32;
  level: i32;
  /** The mean deviation of those distances, in 1/64 of their mean. It rises with the noise. */
  spread: i32;
}

/** Rounded to the nearest. By shifts, since small chips cannot divide and this runs only a few times a frame. */
export function roundedQuotient(dividend: i32, divisor: i32): i32 {
  const unit: i32 = within(divisor, 1, 1 << 30);
  let rest: i32 = within(abs(dividend), 0, 1 << 30) + (unit >> 1);
  let quotient: i32 = 0;
  for (let bit: i32 = 14; bit >= 0; bit--) {
    if (rest >> bit >= unit) {
      rest = within(rest - (unit << bit), 0, 3 << 29);
      quotient |= 1 << bit;
    }
  }
  return dividend < 0 ? -quotient : quotient;
}

/** Copies samples so that their geometric mean, which an impulse hardly moves, lies between 16 and 32. */
export function copySamples(scaling: Scaling, window: Window, first: i32, count: i32, llr: Int8Array): void {
  let total: i32 = 0;
  let heard: i32 = 0;
  for (let index: i32 = 0; index < min(count, MEASURED_SAMPLES); index++) {
    const size: i32 = abs(heldSample(window, first + index));
    total += size;
    if (size > 0) heard++;
  }
  scaling.exponent = within(roundedQuotient(total, max(1, heard)) >> FRACTION_BITS, 0, 255) + 3;
  for (let index: i32 = 0; index < count; index++)
    llr[index] = linearSample(heldSample(window, first + index), scaling.exponent);
}

/** Halfway between the means of two groups of samples, in quarters. It is 0 where a group is too small. */
export function midpoint(highTotal: i32, highs: i32, lowTotal: i32, lows: i32): i32 {
  if (min(highs, lows) < 4) return 0;
  return within(roundedQuotient(highTotal << 1, highs) + roundedQuotient(lowTotal << 1, lows), -508, 508);
}

/** The DC offset of samples whose bits are as often 0 as 1: their mean, refined once. */
export function balancedOffset(llr: Int8Array, count: i32): i32 {
  let total: i32 = 0;
  for (let index: i32 = 0; index < count; index++) total += llr[index] as i32;
  const mean: i32 = roundedQuotient(total, count);
  let lowTotal: i32 = 0;
  let lows: i32 = 0;
  for (let index: i32 = 0; index < count; index++) {
    if ((llr[index] as i32) < mean) {
      lowTotal += llr[index] as i32;
      lows++;
    }
  }
  return midpoint(total - lowTotal, count - lows, lowTotal, lows);
}

function meanDistance(llr: Int8Array, count: i32, offset: i32, level: i32): i32 {
  let total: i32 = 0;
  for (let index: i32 = 0; index < count; index++)
    total += abs(abs(((llr[index] as i32) << 2) - offset) - level);
  return within(roundedQuotient(total << 4, count), 0, 1016 << 4);
}

/** Keeps `offset` only where the `witnesses` that showed it leave little doubt, since a wrong one costs too. */
export function measureNoise(
  scaling: Scaling,
  llr: Int8Array,
  count: i32,
  offset: i32,
  witnesses: i32,
): void {
  const level: i32 = max(1, (meanDistance(llr, count, offset, 0) + 8) >> 4);
  const deviation: i32 = meanDistance(llr, count, offset, level);
  const doubt: i32 = Math.imul(Math.imul(deviation >> 4, deviation >> 4), OFFSET_EVIDENCE);
  const isOffset: boolean = abs(offset) < level && Math.imul(Math.imul(offset, offset), witnesses) > doubt;
  scaling.offset = isOffset ? offset : 0;
  scaling.level = level;
  scaling.spread = min(
    scaling.meanLlrs.length - 1,
    within(roundedQuotient(deviation << 2, level), 0, 0x7fff),
  );
}

export function scaleToLlrs(scaling: Scaling, llr: Int8Array, count: i32, inverted: boolean): void {
  const gain: i32 = within(
    roundedQuotient((scaling.meanLlrs[scaling.spread] as i32) << 8, scaling.level),
    0,
    0x7fff,
  );
  for (let index: i32 = 0; index < count; index++) {
    const value: i32 = ((llr[index] as i32) << 2) - scaling.offset;
    // A decoder of signs takes 0 for an erasure, so only a true one may become 0. Noise has so many that any word fits.
    const least: i32 = scaling.spread > MOST_ERASING_SPREAD ? 1 : 0;
    const size: i32 =
      scaling.llrMax === 1 ? max(abs(value), least) : (Math.imul(abs(value), gain) + 2048) >> 12;
    llr[index] = value < 0 !== inverted ? -min(size, scaling.llrMax) : min(size, scaling.llrMax);
  }
}
