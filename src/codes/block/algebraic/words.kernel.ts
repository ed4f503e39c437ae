import { byteLength, xorBit, xorBits } from "../../../math/algebra/bits.kernel.ts";
import { divide, type i32 } from "../../../math/fixed/intrinsics.ts";
import { appendSymbol, clearErasures, type ErrataFinder, eraseSymbol, findErrata } from "./errata.kernel.ts";

/** Mends a frame of `depth` words, interleaved by symbol. */
export interface WordDecoder {
  readonly finder: ErrataFinder;
  /** Of one word. The last `punctured` of them are not sent. */
  readonly paritySymbols: i32;
  readonly punctured: i32;
  readonly depth: i32;
  /** All ones where a word is sent as its complement, else 0. */
  readonly complement: i32;
  /** Which of the frame's words is being mended. */
  lane: i32;
  /** The symbols of the last frame that were mended, parity included. */
  corrected: i32;
}

/** Where a symbol of the present word starts in the frame. */
export function symbolStart(decoder: WordDecoder, symbol: i32): i32 {
  return Math.imul(Math.imul(symbol, decoder.depth) + decoder.lane, decoder.finder.symbolBits);
}

export function sentSymbols(decoder: WordDecoder): i32 {
  return decoder.finder.length - decoder.punctured;
}

/** Sets the length of the words, and takes the message as it came. */
export function beginWords(
  decoder: WordDecoder,
  llr: Int8Array,
  messageBits: i32,
  message: Uint8Array,
): void {
  const finder = decoder.finder;
  finder.length = divide(messageBits, Math.imul(finder.symbolBits, decoder.depth)) + decoder.paritySymbols;
  decoder.corrected = 0;
  message.fill(0, 0, byteLength(messageBits));
  for (let bit: i32 = 0; bit < messageBits; bit++) xorBit(message, bit, (llr[bit] as i32) >>> 31);
}

export function findSyndromes(decoder: WordDecoder, llr: Int8Array): void {
  const finder = decoder.finder;
  finder.syndromes.fill(0);
  for (let symbol: i32 = 0; symbol < sentSymbols(decoder); symbol++) {
    const first = symbolStart(decoder, symbol);
    let value: i32 = 0;
    for (let bit: i32 = first; bit < first + finder.symbolBits; bit++)
      value = (value << 1) | ((llr[bit] as i32) >>> 31);
    appendSymbol(finder, value ^ decoder.complement);
  }
  for (let symbol: i32 = 0; symbol < decoder.punctured; symbol++) appendSymbol(finder, 0);
}

/** Starts the erasures afresh, with the symbols that were never sent. */
export function erasePunctured(decoder: WordDecoder): void {
  clearErasures(decoder.finder);
  for (let symbol: i32 = sentSymbols(decoder); symbol < decoder.finder.length; symbol++)
    eraseSymbol(decoder.finder, symbol);
}

/** Adds one of the errata to the message, if it lies there, and counts it, if it was sent. */
export function mendSymbol(decoder: WordDecoder, index: i32, message: Uint8Array): void {
  const finder = decoder.finder;
  const symbol = finder.places[index] as i32;
  if (symbol < sentSymbols(decoder)) decoder.corrected++;
  if (symbol < finder.length - decoder.paritySymbols)
    xorBits(message, symbolStart(decoder, symbol), finder.symbolBits, finder.values[index] as i32);
}

function holdsZero(llr: Int8Array, first: i32, count: i32): boolean {
  for (let bit: i32 = first; bit < first + count; bit++) if ((llr[bit] as i32) === 0) return true;
  return false;
}

/** By signs alone. An LLR of 0 erases its symbol, and a word that cannot be mended is left as it came. */
export function decodeErrata(
  decoder: WordDecoder,
  llr: Int8Array,
  messageBits: i32,
  message: Uint8Array,
): boolean {
  const finder = decoder.finder;
  let mended = true;
  beginWords(decoder, llr, messageBits, message);
  for (let lane: i32 = 0; lane < decoder.depth; lane++) {
    decoder.lane = lane;
    findSyndromes(decoder, llr);
    erasePunctured(decoder);
    for (let symbol: i32 = 0; symbol < sentSymbols(decoder); symbol++)
      if (holdsZero(llr, symbolStart(decoder, symbol), finder.symbolBits)) eraseSymbol(finder, symbol);
    const errata = findErrata(finder);
    if (errata < 0) mended = false;
    for (let index: i32 = 0; index < errata; index++) mendSymbol(decoder, index, message);
  }
  return mended;
}
