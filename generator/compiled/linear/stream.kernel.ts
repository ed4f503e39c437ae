import { getBit } from "../../../src/math/algebra/bits.kernel.ts";
import { type i32, within } from "../../../src/math/fixed/intrinsics.ts";

export interface WordTable {
  readonly blockBits: i32;
  /** The word of each message. */
  readonly words: Int32Array;
}

export function lookUpWord(table: WordTable, message: Uint8Array, block: i32): i32 {
  let value: i32 = 0;
  for (let bit: i32 = 0; bit < table.blockBits; bit++)
    value = (value << 1) | getBit(message, Math.imul(block, table.blockBits) + bit);
  return table.words[value] as i32;
}

export interface RowAdder {
  readonly n: i32;
  readonly k: i32;
  readonly blocks: i32;
  /** Of a block's n bits, those that are message bits as they stand: k, or none. */
  readonly plainBits: i32;
  /** What each message bit adds to a block's parity, in whole bytes. */
  readonly rows: Uint8Array;
  /** The bit sent at each place: message bits count first. */
  readonly sources: Uint16Array;
  readonly parity: Uint8Array;
  place: i32;
  /** The block's first message bit. */
  first: i32;
}

export function beginRows(adder: RowAdder): void {
  adder.place = 0;
  adder.first = 0;
}

/** The next bit to send. */
export function nextRowBit(adder: RowAdder, message: Uint8Array, step: i32): i32 {
  const parity = adder.parity;
  const place: i32 = adder.blocks > 1 ? adder.place : step;
  const first: i32 = adder.blocks > 1 ? adder.first : 0;
  if (place === 0) {
    parity.fill(0);
    for (let row: i32 = 0; row < adder.k; row++) {
      if (getBit(message, first + row) === 0) continue;
      for (let byte: i32 = 0; byte < parity.length; byte++)
        parity[byte] = (parity[byte] as i32) ^ (adder.rows[Math.imul(row, parity.length) + byte] as i32);
    }
  }
  adder.place = place + 1;
  if (place === adder.n - 1) {
    adder.place = 0;
    adder.first = within(first + adder.k, 0, Math.imul(adder.blocks, adder.k));
  }
  const bit = adder.sources[place] as i32;
  return bit < adder.plainBits ? getBit(message, first + bit) : getBit(parity, bit - adder.plainBits);
}
