import { byteLength, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { type i32, min, within } from "../../../math/fixed/intrinsics.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import { type BlockLayout, blockLlr, flipInformation, type ParityRows } from "./linear.kernel.ts";

export interface WordSearch {
  readonly code: ParityRows;
  readonly llrMax: i32;
  /** By bit: what flipping it adds to the cost of the present word. */
  readonly changes: Int8Array;
  corrected: i32;
}

export interface SyndromeTrellis {
  readonly layout: BlockLayout;
  /** The syndrome of each bit. */
  readonly columns: Uint16Array;
  readonly llrMax: i32;
  /** By syndrome: twice the least cost of reaching it, plus 1 where two ways tie. */
  readonly costs: Int32Array;
  /** By message bit and syndrome: whether the cheapest way sets that bit. */
  readonly choices: Uint8Array;
  corrected: i32;
}

/** Flips an information bit of the present word and its parity, and returns what that adds to the cost. */
function flipRow(search: WordSearch, row: i32): i32 {
  const layout = search.code.layout;
  const most: i32 = Math.imul(layout.n, search.llrMax);
  const changes = search.changes;
  let change = changes[row] as i32;
  changes[row] = -change;
  const bytes: i32 = byteLength(layout.n - layout.k);
  for (let byte: i32 = 0; byte < bytes; byte++) {
    const end: i32 = layout.k + (byte << 3) + 8;
    let bit: i32 = min(end, layout.n);
    for (
      let rest = (search.code.rows[Math.imul(row, bytes) + byte] as i32) >> (end - bit);
      rest !== 0;
      rest >>= 1
    ) {
      bit = within(bit - 1, 0, layout.n);
      if ((rest & 1) === 0) continue;
      const own = changes[bit] as i32;
      changes[bit] = -own;
      change = within(change + own, -most, most);
    }
  }
  return change;
}

/** Maximum likelihood, by visiting every word in Gray-code order. A word costs the sum of the LLRs of its ones. */
export function decodeBySearch(search: WordSearch, llr: Int8Array, message: Uint8Array): boolean {
  const layout = search.code.layout;
  const changes = search.changes;
  const most: i32 = Math.imul(layout.n, search.llrMax);
  let sure = true;
  message.fill(0);
  let corrected: i32 = 0;
  for (let block: i32 = 0; block < layout.blocks; block++) {
    for (let bit: i32 = 0; bit < layout.n; bit++)
      changes[bit] = clip(blockLlr(layout, llr, block, bit), search.llrMax);
    let cost: i32 = 0;
    let least: i32 = 0;
    let best: i32 = 0;
    let tied = false;
    for (let count: i32 = 1; count < 1 << layout.k; count++) {
      let row: i32 = 0;
      while (((count >> row) & 1) === 0) row = within(row + 1, 0, layout.k - 1);
      cost = within(cost + flipRow(search, row), -most, most);
      if (cost > least) continue;
      tied = cost === least;
      if (!tied) best = count ^ (count >> 1);
      least = cost;
    }
    if (tied) sure = false;
    // The last word visited has only its last row set.
    flipRow(search, layout.k - 1);
    for (let bit: i32 = 0; bit < layout.k; bit++) {
      if (((best >> bit) & 1) === 0) continue;
      flipInformation(layout, block, bit, message);
      flipRow(search, bit);
    }
    for (let bit: i32 = 0; bit < layout.n; bit++) if ((changes[bit] as i32) <= 0) corrected++;
  }
  search.corrected = corrected;
  return sure;
}

function choose(trellis: SyndromeTrellis, row: i32, syndrome: i32, without: i32, withBit: i32): void {
  const most: i32 = (Math.imul(trellis.layout.n, trellis.llrMax) << 1) + 1;
  const tied: boolean = (without ^ withBit) >>> 1 === 0;
  trellis.costs[syndrome] = within(min(without, withBit) | (tied ? 1 : 0), -most, most);
  if (!tied && withBit < without) xorBit(trellis.choices, row + syndrome, 1);
}

function isMended(llr: i32, set: boolean): boolean {
  return set ? llr >= 0 : llr <= 0;
}

/** Maximum likelihood, by the Viterbi algorithm on partial syndromes (Wolf 1978). */
export function decodeByTrellis(trellis: SyndromeTrellis, llr: Int8Array, message: Uint8Array): boolean {
  const layout = trellis.layout;
  const costs = trellis.costs;
  const checks = layout.n - layout.k;
  const most: i32 = Math.imul(layout.n, trellis.llrMax) << 1;
  let sure = true;
  message.fill(0);
  let corrected: i32 = 0;
  for (let block: i32 = 0; block < layout.blocks; block++) {
    trellis.choices.fill(0);
    costs[0] = 0;
    for (let bit: i32 = layout.n - 1; bit >= layout.k; bit--) {
      const column = trellis.columns[bit] as i32;
      const cost = clip(blockLlr(layout, llr, block, bit), trellis.llrMax) << 1;
      for (let low: i32 = 0; low < column; low++)
        costs[column + low] = within((costs[low] as i32) + cost, -most, most);
    }
    for (let bit: i32 = 0; bit < layout.k; bit++) {
      const cost = clip(blockLlr(layout, llr, block, bit), trellis.llrMax) << 1;
      for (let one: i32 = 0; one < costs.length; one++) {
        const other = one ^ (trellis.columns[bit] as i32);
        if (other < one) continue;
        const ofOne = costs[one] as i32;
        const ofOther = costs[other] as i32;
        choose(trellis, bit << checks, one, ofOne, ofOther + cost);
        if (other !== one) choose(trellis, bit << checks, other, ofOther, ofOne + cost);
      }
    }
    if (((costs[0] as i32) & 1) !== 0) sure = false;
    let syndrome: i32 = 0;
    for (let bit: i32 = layout.k - 1; bit >= 0; bit--) {
      const set = getBit(trellis.choices, (bit << checks) + syndrome) !== 0;
      if (isMended(blockLlr(layout, llr, block, bit), set)) corrected++;
      if (!set) continue;
      flipInformation(layout, block, bit, message);
      syndrome ^= trellis.columns[bit] as i32;
    }
    for (let bit: i32 = layout.k; bit < layout.n; bit++)
      if (isMended(blockLlr(layout, llr, block, bit), (syndrome & (trellis.columns[bit] as i32)) !== 0))
        corrected++;
  }
  trellis.corrected = corrected;
  return sure;
}
