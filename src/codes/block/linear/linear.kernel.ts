import { byteLength, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { ctz, type i32, min } from "../../../math/fixed/intrinsics.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";

/** A frame of blocks. Bits 0 to k - 1 of a block are its message, and the rest are its parity. */
export interface BlockLayout {
  readonly n: i32;
  readonly k: i32;
  readonly blocks: i32;
  /** Where each bit of a block is sent. */
  readonly places: Uint16Array;
}

export interface ParityRows {
  readonly layout: BlockLayout;
  /** The parity of each message bit, packed and padded to whole bytes. */
  readonly rows: Uint8Array;
}

export interface SyndromeTable {
  readonly layout: BlockLayout;
  /** The syndrome of each bit. */
  readonly columns: Uint16Array;
  /** For each syndrome: twice a bit of its lightest error pattern, plus 1 where another is as light. */
  readonly leaders: Uint16Array;
}

export interface WordSearch {
  readonly code: ParityRows;
  readonly llrMax: i32;
  /** By bit: what flipping it adds to the cost of the present word. */
  readonly changes: Int8Array;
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
}

function parityBit(code: ParityRows, row: i32, index: i32): i32 {
  return getBit(code.rows, (Math.imul(row, byteLength(code.layout.n - code.layout.k)) << 3) + index);
}

function blockLlr(layout: BlockLayout, llr: Int8Array, block: i32, bit: i32): i32 {
  return llr[Math.imul(block, layout.n) + (layout.places[bit] as i32)] as i32;
}

export function encodeLinear(code: ParityRows, message: Uint8Array, codeword: Uint8Array): void {
  const layout = code.layout;
  codeword.fill(0);
  for (let block: i32 = 0; block < layout.blocks; block++) {
    const first = Math.imul(block, layout.n);
    for (let row: i32 = 0; row < layout.k; row++) {
      if (getBit(message, Math.imul(block, layout.k) + row) === 0) continue;
      xorBit(codeword, first + (layout.places[row] as i32), 1);
      for (let bit: i32 = layout.k; bit < layout.n; bit++)
        xorBit(codeword, first + (layout.places[bit] as i32), parityBit(code, row, bit - layout.k));
    }
  }
}

/** Twice the unerased bits that a syndrome's pattern flips, plus 1 where the pattern is in doubt. */
function patternCost(table: SyndromeTable, llr: Int8Array, block: i32, syndrome: i32): i32 {
  let cost: i32 = (table.leaders[syndrome] as i32) & 1;
  for (let rest: i32 = syndrome; rest !== 0; ) {
    const bit = (table.leaders[rest] as i32) >> 1;
    if (blockLlr(table.layout, llr, block, bit) !== 0) cost += 2;
    rest ^= table.columns[bit] as i32;
  }
  return cost;
}

/**
 * Erased bits are tried as all 0 and as all 1. One of the two is wrong in at most half of them, so any e errors
 * and f erasures are mended while 2e + f is below the code's distance.
 */
export function decodeBySyndrome(table: SyndromeTable, llr: Int8Array, message: Uint8Array): boolean {
  const layout = table.layout;
  let sure = true;
  message.fill(0);
  for (let block: i32 = 0; block < layout.blocks; block++) {
    const first = Math.imul(block, layout.k);
    let syndrome: i32 = 0;
    let ofErased: i32 = 0;
    let erasures: i32 = 0;
    for (let bit: i32 = 0; bit < layout.n; bit++) {
      const value = blockLlr(layout, llr, block, bit);
      if (value < 0) syndrome ^= table.columns[bit] as i32;
      if (value !== 0) continue;
      ofErased ^= table.columns[bit] as i32;
      erasures++;
    }
    const fill: i32 =
      patternCost(table, llr, block, syndrome ^ ofErased) < patternCost(table, llr, block, syndrome) ? 1 : 0;
    if (fill !== 0) syndrome ^= ofErased;
    if (((table.leaders[syndrome] as i32) & 1) !== 0 || erasures > layout.n - layout.k) sure = false;
    for (let bit: i32 = 0; bit < layout.k; bit++)
      xorBit(message, first + bit, blockLlr(layout, llr, block, bit) < fill ? 1 : 0);
    while (syndrome !== 0) {
      const bit = (table.leaders[syndrome] as i32) >> 1;
      if (bit < layout.k) xorBit(message, first + bit, 1);
      syndrome ^= table.columns[bit] as i32;
    }
  }
  return sure;
}

function flip(changes: Int8Array, bit: i32): i32 {
  const change = changes[bit] as i32;
  changes[bit] = -change;
  return change;
}

/** Maximum likelihood, by visiting every word in Gray-code order. A word costs the sum of the LLRs of its ones. */
export function decodeBySearch(search: WordSearch, llr: Int8Array, message: Uint8Array): boolean {
  const layout = search.code.layout;
  const changes = search.changes;
  let sure = true;
  message.fill(0);
  for (let block: i32 = 0; block < layout.blocks; block++) {
    for (let bit: i32 = 0; bit < layout.n; bit++)
      changes[bit] = clip(blockLlr(layout, llr, block, bit), search.llrMax);
    let cost: i32 = 0;
    let least: i32 = 0;
    let best: i32 = 0;
    let tied = false;
    for (let count: i32 = 1; count < 1 << layout.k; count++) {
      const row = ctz(count);
      cost += flip(changes, row);
      for (let bit: i32 = layout.k; bit < layout.n; bit++)
        if (parityBit(search.code, row, bit - layout.k) !== 0) cost += flip(changes, bit);
      if (cost > least) continue;
      tied = cost === least;
      if (!tied) best = count ^ (count >> 1);
      least = cost;
    }
    if (tied) sure = false;
    for (let bit: i32 = 0; bit < layout.k; bit++)
      xorBit(message, Math.imul(block, layout.k) + bit, (best >> bit) & 1);
  }
  return sure;
}

function choose(trellis: SyndromeTrellis, row: i32, syndrome: i32, without: i32, withBit: i32): void {
  trellis.costs[syndrome] = min(without, withBit) | (without >> 1 === withBit >> 1 ? 1 : 0);
  if (withBit >> 1 < without >> 1) xorBit(trellis.choices, row + syndrome, 1);
}

/** Maximum likelihood, by the Viterbi algorithm on partial syndromes (Wolf 1978). */
export function decodeByTrellis(trellis: SyndromeTrellis, llr: Int8Array, message: Uint8Array): boolean {
  const layout = trellis.layout;
  const costs = trellis.costs;
  const checks = layout.n - layout.k;
  let sure = true;
  message.fill(0);
  for (let block: i32 = 0; block < layout.blocks; block++) {
    trellis.choices.fill(0);
    costs[0] = 0;
    for (let bit: i32 = layout.n - 1; bit >= layout.k; bit--) {
      const column = trellis.columns[bit] as i32;
      const cost = clip(blockLlr(layout, llr, block, bit), trellis.llrMax) << 1;
      for (let low: i32 = 0; low < column; low++) costs[column + low] = (costs[low] as i32) + cost;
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
      if (getBit(trellis.choices, (bit << checks) + syndrome) === 0) continue;
      xorBit(message, Math.imul(block, layout.k) + bit, 1);
      syndrome ^= trellis.columns[bit] as i32;
    }
  }
  return sure;
}
