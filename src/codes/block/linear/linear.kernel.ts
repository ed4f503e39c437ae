import { byteLength, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { type i32, within } from "../../../math/fixed/intrinsics.ts";

/** A frame of blocks. Bits 0 to k - 1 of a block are its information bits, and the rest are its parity. */
export interface BlockLayout {
  readonly n: i32;
  readonly k: i32;
  readonly blocks: i32;
  /** Where each bit of a block is sent. */
  readonly places: Uint16Array;
  /** The message bits that each information bit adds to, in rows of whole bytes. Empty where the two are the same. */
  readonly toMessage: Uint8Array;
}

export interface ParityRows {
  readonly layout: BlockLayout;
  /** The parity of each information bit, packed and padded to whole bytes. */
  readonly rows: Uint8Array;
  /** The inverse of the layout's `toMessage`. */
  readonly fromMessage: Uint8Array;
}

/** What each decoder's state has. */
export interface Corrections {
  corrected: i32;
}

export function correctedBits(state: Corrections): i32 {
  return state.corrected;
}

/** A count of bits in one frame. */
export function bitCount(layout: BlockLayout, count: i32): i32 {
  return within(count, 0, Math.imul(layout.blocks, layout.n));
}

function parityBit(code: ParityRows, row: i32, index: i32): i32 {
  return getBit(code.rows, (Math.imul(row, byteLength(code.layout.n - code.layout.k)) << 3) + index);
}

export function blockLlr(layout: BlockLayout, llr: Int8Array, block: i32, bit: i32): i32 {
  return llr[Math.imul(block, layout.n) + (layout.places[bit] as i32)] as i32;
}

/** Changes a block's message as flipping one of its information bits does. */
export function flipInformation(layout: BlockLayout, block: i32, bit: i32, message: Uint8Array): void {
  const first = Math.imul(block, layout.k);
  if (layout.toMessage.length === 0) {
    xorBit(message, first + bit, 1);
    return;
  }
  const row = Math.imul(bit, byteLength(layout.k)) << 3;
  for (let index: i32 = 0; index < layout.k; index++)
    xorBit(message, first + index, getBit(layout.toMessage, row + index));
}

function informationBit(code: ParityRows, message: Uint8Array, block: i32, bit: i32): i32 {
  const k = code.layout.k;
  const first = Math.imul(block, k);
  if (code.fromMessage.length === 0) return getBit(message, first + bit);
  let sum: i32 = 0;
  for (let row: i32 = 0; row < k; row++)
    sum ^=
      getBit(message, first + row) & getBit(code.fromMessage, (Math.imul(row, byteLength(k)) << 3) + bit);
  return sum;
}

export function encodeLinear(code: ParityRows, message: Uint8Array, codeword: Uint8Array): void {
  const layout = code.layout;
  codeword.fill(0);
  for (let block: i32 = 0; block < layout.blocks; block++) {
    const first = Math.imul(block, layout.n);
    for (let row: i32 = 0; row < layout.k; row++) {
      if (informationBit(code, message, block, row) === 0) continue;
      xorBit(codeword, first + (layout.places[row] as i32), 1);
      for (let bit: i32 = layout.k; bit < layout.n; bit++)
        xorBit(codeword, first + (layout.places[bit] as i32), parityBit(code, row, bit - layout.k));
    }
  }
}
