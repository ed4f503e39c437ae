import { getBit } from "../../math/algebra/bits.kernel.ts";
import { abs, divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";

/** Evidence is summed in 1/32 bits. */
export const GAIN_SHIFT: i32 = 5;
/** The weights, in quarters of a bit, that `gains` lists. */
export const EVIDENCE_STEPS: i32 = 32;
/** The odds for a clean word are taken as 2 to this power. */
const MOST_LOG_ODDS: i32 = 12;

export interface EvidenceTable {
  /** What agreeing with an LLR of u/4 bits is worth: 1 - log2(1 + 2^(-u/4)). */
  readonly gains: Uint8Array;
}

function disagrees(llr: Int8Array, word: Uint8Array, index: i32): boolean {
  const value = llr[index] as i32;
  return getBit(word, index) === 0 ? value < 0 : value > 0;
}

/** The symbols, from bit `first` up to `bits`, in which the word goes against the LLRs. */
export function countMended(llr: Int8Array, word: Uint8Array, first: i32, bits: i32, symbolBits: i32): i32 {
  let mended: i32 = 0;
  for (let start: i32 = first; start < bits; start += symbolBits) {
    let wrong: i32 = 0;
    for (let index: i32 = start; index < start + symbolBits; index++) {
      if (disagrees(llr, word, index)) wrong = 1;
    }
    mended += wrong;
  }
  return mended;
}

/**
 * The bits of evidence that this word was sent. Noise of random sign fits a given word so well at most once in
 * 2^evidence times (Chernoff's bound), so a code of k message bits needs more than k. The bound holds at any scale
 * of the LLRs. It is tightest near the scale that the share of their weight against the word suggests.
 */
export function weighEvidence(
  evidence: EvidenceTable,
  llr: Int8Array,
  word: Uint8Array,
  first: i32,
  bits: i32,
): i32 {
  let total: i32 = 0;
  let against: i32 = 0;
  let heard: i32 = 0;
  for (let index: i32 = first; index < bits; index++) {
    const size: i32 = abs(llr[index] as i32);
    total += size;
    if (size > 0) heard++;
    if (disagrees(llr, word, index)) against += size;
  }
  let logOdds: i32 = 1;
  while (logOdds < MOST_LOG_ODDS && (total - against) >> logOdds > against + (against >> 1)) logOdds++;
  // An LLR of the mean size gets a weight of logOdds bits.
  const gain: i32 = divide(logOdds << 12, max(1, divide(total << 2, max(1, heard))));
  let sum: i32 = 0;
  for (let index: i32 = first; index < bits; index++) {
    const weight: i32 = (Math.imul(abs(llr[index] as i32), gain) + 128) >> 8;
    sum += evidence.gains[min(weight, EVIDENCE_STEPS - 1)] as i32;
    if (disagrees(llr, word, index)) sum -= weight << (GAIN_SHIFT - 2);
  }
  return sum >> GAIN_SHIFT;
}
