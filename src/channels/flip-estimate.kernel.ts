import { divide, type i32, max, min } from "../math/fixed/intrinsics.ts";
import { chanceOfOne, fixedLog, PROBABILITY_ONE } from "../math/fixed/logarithm.kernel.ts";

// Estimates of a binary symmetric channel's flip probability, from what a decoder believes. `agreement` holds an
// LLR a bit, with the fraction bits of a logarithm: positive where the code sides with what arrived.

/** Estimates stay between this and a half (the α and β of Ndzana 2009, section 3.1.4). */
const LEAST_FLIP: i32 = 32;

function boundFlip(flip: i32): i32 {
  return max(LEAST_FLIP, min(PROBABILITY_ONE >> 1, flip));
}

export function llrOfFlip(flip: i32): i32 {
  return fixedLog(PROBABILITY_ONE - flip) - fixedLog(flip);
}

/** The mean, over bits `from` up to `to`, of the chance that each was flipped (section 3.1.3). */
function meanSoftError(agreement: Int32Array, from: i32, to: i32, flip: i32): i32 {
  const prior: i32 = llrOfFlip(flip);
  let whole: i32 = 0;
  let rest: i32 = 0;
  for (let bit: i32 = from; bit < to; bit++) {
    rest += chanceOfOne(prior + (agreement[bit] as i32));
    // Dividing on the way keeps the sum of a long segment within 32 bits.
    if (rest >= 0x40000000) {
      whole += divide(rest, to - from);
      rest %= to - from;
    }
  }
  return whole + divide(rest, to - from);
}

/** Expectation-maximisation (section 3.1.5): `rounds` steps from `flip`. Fills the segment of `flips`. */
export function estimateByEm(
  agreement: Int32Array,
  from: i32,
  to: i32,
  flip: i32,
  rounds: i32,
  flips: Int32Array,
): void {
  let estimate: i32 = flip;
  for (let round: i32 = 0; round < rounds; round++)
    estimate = boundFlip(meanSoftError(agreement, from, to, estimate));
  flips.fill(estimate, from, to);
}

/**
 * The sequential estimator of Krichevsky and Trofimov with soft counts (section 3.1.4): a bit's estimate uses
 * only the bits before it. In place of their half count for each outcome it starts from `head` bits' worth of
 * `flip`, which does the work of the thesis's bounded estimator over a segment's first bits.
 */
export function estimateByKt(
  agreement: Int32Array,
  from: i32,
  to: i32,
  flip: i32,
  head: i32,
  flips: Int32Array,
): void {
  let count: i32 = head;
  let errors: i32 = Math.imul(flip, head);
  for (let bit: i32 = from; bit < to; bit++) {
    const estimate: i32 = boundFlip(divide(errors, count));
    flips[bit] = estimate;
    errors += chanceOfOne(llrOfFlip(estimate) + (agreement[bit] as i32));
    count++;
    if (count === PROBABILITY_ONE) {
      count >>= 1;
      errors >>= 1;
    }
  }
}
