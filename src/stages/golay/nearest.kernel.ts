import { ctz, type i32 } from "../../math/fixed/intrinsics.ts";

export const GOLAY_MESSAGE_BITS: i32 = 12;
export const GOLAY_WORD_BITS: i32 = 24;

/** Soft maximum-likelihood decoding of a Golay code, by trying all 4,096 words. */
export interface GolaySearch {
  /** The word of each message bit, lowest first. */
  readonly rows: Int32Array;
  /** The caller's LLR for each bit of a word, lowest first. */
  readonly soft: Int16Array;
  /** For each six bits of a word: the sum of the LLRs at its ones. */
  readonly costs: Int16Array;
  /** The next best word, and how much more it costs. */
  second: i32;
  gap: i32;
}

export function golayWord(rows: Int32Array, message: i32): i32 {
  let word: i32 = 0;
  for (let bit: i32 = 0; bit < GOLAY_MESSAGE_BITS; bit++) {
    if (((message >> bit) & 1) !== 0) word ^= rows[bit] as i32;
  }
  return word;
}

function fillGolayCosts(search: GolaySearch): void {
  for (let part: i32 = 0; part < 4; part++) {
    search.costs[part << 6] = 0;
    for (let bit: i32 = 0; bit < 6; bit++) {
      const value = search.soft[Math.imul(part, 6) + bit] as i32;
      for (let low: i32 = part << 6; low < (part << 6) + (1 << bit); low++)
        search.costs[low + (1 << bit)] = (search.costs[low] as i32) + value;
    }
  }
}

export function nearestGolayWord(search: GolaySearch): i32 {
  const costs = search.costs;
  let word: i32 = 0;
  let best: i32 = 0;
  let least: i32 = 0;
  let second: i32 = 0;
  let nextLeast: i32 = 1 << 20;
  fillGolayCosts(search);
  // In Gray's order, each word is one row from the last.
  for (let count: i32 = 1; count < 1 << GOLAY_MESSAGE_BITS; count++) {
    word ^= search.rows[ctz(count)] as i32;
    const low: i32 = (costs[word & 63] as i32) + (costs[64 + ((word >> 6) & 63)] as i32);
    const cost: i32 =
      low + (costs[128 + ((word >> 12) & 63)] as i32) + (costs[192 + ((word >> 18) & 63)] as i32);
    if (cost < least) {
      second = best;
      nextLeast = least;
      best = word;
      least = cost;
    } else if (cost < nextLeast) {
      second = word;
      nextLeast = cost;
    }
  }
  search.second = second;
  search.gap = nextLeast - least;
  return best;
}
