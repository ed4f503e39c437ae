import { getBit, setBit } from "../../math/algebra/bits.kernel.ts";
import { type i32, min } from "../../math/fixed/intrinsics.ts";

/** The LLR of a bit that both ends know to be 0. */
const SURE_ZERO: i32 = 127;

/**
 * Carries any number of bits in as many words of a block code as they need. Zeros fill the last message.
 * Each function works on one block: `first` is its place in the input of `bits`, and `at` its place in the output.
 */
export interface Blocks {
  readonly messageBits: i32;
  readonly sentBits: i32;
  /** Whether the zeros are left out of the word, which must then start with its message. */
  readonly shortens: boolean;
  /** Whether the zeros come before the data. */
  readonly leads: boolean;
  /** The bits that move at once: 8 where every length is whole bytes, else 1. */
  readonly unit: i32;
}

function zerosOf(blocks: Blocks, first: i32, bits: i32): i32 {
  return blocks.messageBits - min(blocks.messageBits, bits - first);
}

function isFill(blocks: Blocks, zeros: i32, place: i32): boolean {
  return blocks.leads ? place < zeros : place >= blocks.messageBits - zeros && place < blocks.messageBits;
}

function unitAt(blocks: Blocks, bytes: Uint8Array, place: i32): i32 {
  return blocks.unit === 8 ? (bytes[place >> 3] as i32) : getBit(bytes, place);
}

function setUnit(blocks: Blocks, bytes: Uint8Array, place: i32, value: i32): void {
  if (blocks.unit === 8) bytes[place >> 3] = value;
  else setBit(bytes, place, value);
}

export function takeBlock(
  blocks: Blocks,
  from: Uint8Array,
  first: i32,
  bits: i32,
  message: Uint8Array,
): void {
  const zeros: i32 = zerosOf(blocks, first, bits);
  let next: i32 = first;
  for (let place: i32 = 0; place < blocks.messageBits; place += blocks.unit) {
    let value: i32 = 0;
    if (!isFill(blocks, zeros, place)) {
      value = unitAt(blocks, from, next);
      next += blocks.unit;
    }
    setUnit(blocks, message, place, value);
  }
}

export function putWord(
  blocks: Blocks,
  word: Uint8Array,
  first: i32,
  bits: i32,
  to: Uint8Array,
  at: i32,
): void {
  const zeros: i32 = blocks.shortens ? zerosOf(blocks, first, bits) : 0;
  let next: i32 = at;
  for (let place: i32 = 0; place < blocks.sentBits; place += blocks.unit) {
    if (!isFill(blocks, zeros, place)) {
      setUnit(blocks, to, next, unitAt(blocks, word, place));
      next += blocks.unit;
    }
  }
}

export function takeWord(
  blocks: Blocks,
  llr: Int8Array,
  at: i32,
  first: i32,
  bits: i32,
  word: Int8Array,
): void {
  const zeros: i32 = blocks.shortens ? zerosOf(blocks, first, bits) : 0;
  let next: i32 = at;
  for (let place: i32 = 0; place < blocks.sentBits; place++) {
    if (isFill(blocks, zeros, place)) {
      word[place] = SURE_ZERO;
    } else {
      word[place] = llr[next] as i32;
      next++;
    }
  }
}

/** False where the decoder has changed the zeros, which shows that it found the wrong word. */
export function putBlock(
  blocks: Blocks,
  message: Uint8Array,
  first: i32,
  bits: i32,
  to: Uint8Array,
): boolean {
  const zeros: i32 = zerosOf(blocks, first, bits);
  let next: i32 = first;
  let changed: i32 = 0;
  for (let place: i32 = 0; place < blocks.messageBits; place += blocks.unit) {
    const value: i32 = unitAt(blocks, message, place);
    if (isFill(blocks, zeros, place)) {
      changed |= value;
    } else {
      setUnit(blocks, to, next, value);
      next += blocks.unit;
    }
  }
  return changed === 0;
}
