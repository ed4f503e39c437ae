import { getBit, getBits, setBit } from "../../math/algebra/bits.kernel.ts";
import { type i32, min } from "../../math/fixed/intrinsics.ts";
import { GOLAY_MESSAGE_BITS, type GolaySearch, golayWord, nearestGolayWord } from "./nearest.kernel.ts";

export const GOLAY_PARITY_BITS: i32 = 11;
/** The LLR of a bit that a short word lacks: more than all the others can outweigh. */
const LACKING: i32 = 4000;
/** Only so many of the least sure words may be replaced, since each try uses up some of the check. */
const MOST_TRIES: i32 = 8;

/** The (23,12) code over a whole frame: the data as it is, and then the parity of each 12 bits. */
export interface GolayEncoder {
  readonly rows: Int32Array;
}

export interface GolayDecoder {
  readonly search: GolaySearch;
  /** The check that follows, as in OuterCheck, or no columns. */
  readonly columns: Int32Array;
  readonly target: i32;
  /** For each word: the data bits that its second best would change, and what that would cost. */
  readonly changes: Int16Array;
  readonly gaps: Int16Array;
}

/** A last word of fewer than 12 bits is taken as twice its value, as Horus sends it. */
function shiftOf(count: i32): i32 {
  return count < GOLAY_MESSAGE_BITS ? 1 : 0;
}

export function encodeGolayFrame(
  encoder: GolayEncoder,
  message: Uint8Array,
  bits: i32,
  frame: Uint8Array,
): void {
  let at: i32 = bits;
  for (let index: i32 = 0; index < (bits + 7) >> 3; index++) frame[index] = message[index] as i32;
  for (let first: i32 = 0; first < bits; first += GOLAY_MESSAGE_BITS) {
    const count: i32 = min(GOLAY_MESSAGE_BITS, bits - first);
    const word: i32 = golayWord(encoder.rows, getBits(message, first, count) << shiftOf(count));
    for (let bit: i32 = GOLAY_PARITY_BITS - 1; bit >= 0; bit--) {
      setBit(frame, at, (word >> bit) & 1);
      at++;
    }
  }
}

/** XORs `value` into the word's data, and returns what that does to the check. */
function flipData(decoder: GolayDecoder, value: i32, first: i32, bits: i32, message: Uint8Array): i32 {
  const count: i32 = min(GOLAY_MESSAGE_BITS, bits - first);
  let syndrome: i32 = 0;
  for (let bit: i32 = 0; bit < count; bit++) {
    if (((value >> (count - 1 - bit)) & 1) !== 0) {
      setBit(message, first + bit, getBit(message, first + bit) ^ 1);
      if (decoder.columns.length > 0) syndrome ^= decoder.columns[first + bit] as i32;
    }
  }
  return syndrome;
}

/** Replaces one word by its second best, where that makes the check hold. The least sure are tried first. */
function mendByCheck(decoder: GolayDecoder, syndrome: i32, bits: i32, message: Uint8Array): void {
  const gaps = decoder.gaps;
  let mended: boolean = syndrome === 0;
  for (let tries: i32 = 0; tries < min(MOST_TRIES, gaps.length) && !mended; tries++) {
    let weakest: i32 = 0;
    for (let word: i32 = 1; word < gaps.length; word++) {
      if ((gaps[word] as i32) < (gaps[weakest] as i32)) weakest = word;
    }
    gaps[weakest] = 32767;
    const change = decoder.changes[weakest] as i32;
    const first: i32 = Math.imul(weakest, GOLAY_MESSAGE_BITS);
    mended = flipData(decoder, change, first, bits, message) === syndrome;
    if (!mended) flipData(decoder, change, first, bits, message);
  }
}

export function decodeGolayFrame(
  decoder: GolayDecoder,
  llr: Int8Array,
  bits: i32,
  message: Uint8Array,
): void {
  const search = decoder.search;
  let at: i32 = bits;
  let index: i32 = 0;
  let syndrome: i32 = decoder.target;
  for (let byte: i32 = 0; byte < (bits + 7) >> 3; byte++) message[byte] = 0;
  for (let first: i32 = 0; first < bits; first += GOLAY_MESSAGE_BITS) {
    const count: i32 = min(GOLAY_MESSAGE_BITS, bits - first);
    const lowest: i32 = GOLAY_PARITY_BITS + shiftOf(count);
    search.soft.fill(LACKING);
    for (let bit: i32 = 0; bit < count; bit++)
      search.soft[lowest + count - 1 - bit] = llr[first + bit] as i32;
    for (let bit: i32 = GOLAY_PARITY_BITS - 1; bit >= 0; bit--) {
      search.soft[bit] = llr[at] as i32;
      at++;
    }
    const word: i32 = nearestGolayWord(search);
    syndrome ^= flipData(decoder, word >> lowest, first, bits, message);
    if (decoder.columns.length > 0) {
      decoder.changes[index] = (word ^ search.second) >> lowest;
      decoder.gaps[index] = search.gap;
      index++;
    }
  }
  if (decoder.columns.length > 0) mendByCheck(decoder, syndrome, bits, message);
}
