import { type i32, within } from "../../../math/fixed/intrinsics.ts";
import { type BlockLayout, bitCount, blockLlr, flipInformation } from "./linear.kernel.ts";

export interface SyndromeTable {
  readonly layout: BlockLayout;
  /** The syndrome of each bit. */
  readonly columns: Uint16Array;
  /** For each syndrome: twice a bit of its lightest error pattern, plus 1 where another is as light. */
  readonly leaders: Uint16Array;
  /** The bits of the last frame that were flipped or erased. */
  corrected: i32;
}

/** Twice the unerased bits that a syndrome's pattern flips, plus 1 where the pattern is in doubt. */
function patternCost(table: SyndromeTable, llr: Int8Array, block: i32, syndrome: i32): i32 {
  let cost: i32 = (table.leaders[syndrome] as i32) & 1;
  for (let rest: i32 = syndrome; rest !== 0; ) {
    const bit = (table.leaders[rest] as i32) >> 1;
    if (blockLlr(table.layout, llr, block, bit) !== 0) cost = within(cost + 2, 0, (table.layout.n << 1) + 1);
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
  let corrected: i32 = 0;
  for (let block: i32 = 0; block < layout.blocks; block++) {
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
    let cost: i32 = patternCost(table, llr, block, syndrome);
    let fill: i32 = 0;
    if (ofErased !== 0) {
      const withOnes: i32 = patternCost(table, llr, block, syndrome ^ ofErased);
      if (withOnes < cost) {
        cost = withOnes;
        syndrome ^= ofErased;
        fill = 1;
      }
    }
    if ((cost & 1) !== 0 || erasures > layout.n - layout.k) sure = false;
    for (let bit: i32 = 0; bit < layout.k; bit++)
      if (blockLlr(layout, llr, block, bit) < fill) flipInformation(layout, block, bit, message);
    corrected += erasures + (cost >> 1);
    while (syndrome !== 0) {
      const bit = (table.leaders[syndrome] as i32) >> 1;
      if (bit < layout.k) flipInformation(layout, block, bit, message);
      syndrome ^= table.columns[bit] as i32;
    }
  }
  table.corrected = bitCount(layout, corrected);
  return sure;
}
