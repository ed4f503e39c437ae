import { KNOWN_ZERO } from "../../core/chain/frame.kernel.ts";
import { getBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** Bytes that are the same in every frame. */
export interface FixedWord {
  /** The word that opens each frame. */
  readonly word: Uint8Array;
  /** Whether it is sent over and over, as a preamble is. */
  readonly repeats: boolean;
}

export function fixedByte(fixed: FixedWord, index: i32): i32 {
  if (fixed.word.length === 1) return fixed.word[0] as i32;
  return fixed.word[fixed.repeats ? index % fixed.word.length : index] as i32;
}

/** One word for each length that a frame may have. */
export interface ListedWords {
  readonly lengths: Int32Array;
  readonly wordBytes: i32;
  readonly words: Uint8Array;
  /** Where the word of this frame starts. */
  first: i32;
}

export function chooseWord(listed: ListedWords, length: i32): void {
  listed.first = 0;
  for (let index: i32 = 1; index < listed.lengths.length; index++) {
    if ((listed.lengths[index] as i32) === length) listed.first = Math.imul(index, listed.wordBytes);
  }
}

export function listedByte(listed: ListedWords, index: i32): i32 {
  return listed.words[listed.first + index] as i32;
}

/** The length whose word lies nearest to the LLRs. */
export function readListed(listed: ListedWords, llr: Int8Array): i32 {
  const bits: i32 = listed.wordBytes << 3;
  let best: i32 = 0;
  let least: i32 = 0;
  for (let index: i32 = 0; index < listed.lengths.length; index++) {
    let cost: i32 = 0;
    for (let bit: i32 = 0; bit < bits; bit++) {
      if (getBit(listed.words, Math.imul(index, bits) + bit) !== 0) cost += llr[bit] as i32;
    }
    if (index === 0 || cost < least) {
      best = index;
      least = cost;
    }
  }
  return listed.lengths[best] as i32;
}

/** A word in front that is not whole bytes, so that the rest must move bit by bit. */
export interface OddWord {
  /** The word that opens each frame. */
  readonly word: Uint8Array;
  readonly wordBits: i32;
  index: i32;
}

export function beginOddWord(odd: OddWord): void {
  odd.index = 0;
}

export function nextAfterWord(odd: OddWord): i32 {
  const index: i32 = odd.index;
  odd.index++;
  return index < odd.wordBits ? KNOWN_ZERO - getBit(odd.word, index) : index - odd.wordBits;
}
