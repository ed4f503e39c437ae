// Whether noise could have come as near to a codeword as a received word did. The syndrome of noise is uniform,
// so the chance is at most the number of error patterns that are no worse, over the number of syndromes.
// Evidence is the negative of that chance's logarithm, in bits.
import { abs, divide, type i32, max, min } from "../../../math/fixed/intrinsics.ts";
import { sentSymbols, symbolStart, type WordDecoder } from "./words.kernel.ts";

/** The evidence asked of the hard decoder's own answer, and of one that took a search. */
export const PLAIN_EVIDENCE: i32 = 7;
export const SEARCH_EVIDENCE: i32 = 19;
/** The most that is asked of Chernoff's bound, which overstates a long word's chance several times. */
export const SOFT_EVIDENCE: i32 = 17;

/** The table of log2(1 + 2^-x) has x in eighths, and its values have this many fractional bits. */
export const SOFTPLUS_SHIFT: i32 = 15;
/** A slope is in 128ths of a bit for each step of an LLR. */
export const STEEPEST_SLOPE: i32 = 2048;

/** The logarithm of n choose k, rounded up. */
function logChoose(n: i32, k: i32): i32 {
  let mantissa: i32 = 1 << 14;
  let bits: i32 = 0;
  for (let taken: i32 = 0; taken < k; taken++) {
    mantissa = divide(Math.imul(mantissa, n - taken), taken + 1);
    for (; mantissa > 1 << 14; bits++) mantissa = (mantissa + 1) >> 1;
  }
  return bits;
}

/** Counts patterns by their symbols. Choosing among one place more takes in those with an error fewer. */
export function countedEvidence(words: WordDecoder, erasures: i32, errors: i32): i32 {
  const symbolBits = words.finder.symbolBits;
  const valueBits: i32 = symbolBits > 1 ? Math.imul(symbolBits, errors) : 0;
  const spare = Math.imul(symbolBits, words.paritySymbols - erasures);
  return spare - valueBits - logChoose(words.finder.length - erasures + 1, errors);
}

/**
 * The most that the bits which an answer overturns may sum to, or -1. For any slope s, at most
 * 2^(s D) Π(1 + 2^(-s |llr|)) patterns cost D or less (Chernoff). Trying many slopes makes the scale immaterial.
 * The evidence asked is what the hard decoder has at its limit, within bounds, so noise passes little more often.
 */
export function costLimit(words: WordDecoder, softplus: Uint16Array, llrMax: i32, llr: Int8Array): i32 {
  const finder = words.finder;
  const atLimit = countedEvidence(words, words.punctured, (finder.syndromes.length - words.punctured) >> 1);
  const asked = max(PLAIN_EVIDENCE, min(SOFT_EVIDENCE, atLimit));
  const allowed =
    (Math.imul(finder.symbolBits, words.paritySymbols - words.punctured) - asked) << SOFTPLUS_SHIFT;
  let limit: i32 = -1;
  for (let slope: i32 = 2; slope <= STEEPEST_SLOPE; slope += (slope + 3) >> 2) {
    let left = allowed;
    for (let symbol: i32 = 0; symbol < sentSymbols(words) && left >= 0; symbol++) {
      const first = symbolStart(words, symbol);
      for (let bit: i32 = first; bit < first + finder.symbolBits; bit++)
        left -= softplus[min(Math.imul(llrSize(llr, bit, llrMax), slope) >> 4, softplus.length - 1)] as i32;
    }
    if (left >= 0) limit = max(limit, divide(left, slope << (SOFTPLUS_SHIFT - 7)));
  }
  return limit;
}

export function llrSize(llr: Int8Array, bit: i32, llrMax: i32): i32 {
  return min(abs(llr[bit] as i32), llrMax);
}
