import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { xorSymbol } from "../encode.kernel.ts";
import { offerSymbol, type Reception, SYMBOL_NO_ROOM, slotOfSource } from "./reception.kernel.ts";
import { bytesToWords, solveColumns, wordsToBytes } from "./substitute.kernel.ts";

/** A reception whose symbols are kept in memory. */
export interface MemoryReception {
  readonly reception: Reception;
  readonly symbolBits: i32;
  /** The words of a symbol. */
  readonly width: i32;
  /** The symbols that are kept. */
  readonly stored: Int32Array;
  /** Scratch of one symbol. */
  readonly symbol: Uint8Array;
}

/** Returns the symbols needed at least, or a negative number where there is no room. */
export function keepSymbol(memory: MemoryReception, index: i32, symbol: Uint8Array): i32 {
  const place: i32 = offerSymbol(memory.reception, index);
  if (place >= 0)
    bytesToWords(memory.stored, Math.imul(place, memory.width), symbol, 0, memory.symbol.length);
  return place === SYMBOL_NO_ROOM ? place : memory.reception.needed;
}

export function loadStored(words: Int32Array, stored: Int32Array, width: i32, start: i32, symbol: i32): void {
  const first: i32 = Math.imul(symbol, width);
  for (let word: i32 = 0; word < width; word++) words[start + word] = stored[first + word] as i32;
}

/** Call once no symbol is needed. */
export function finishReception(memory: MemoryReception, message: Uint8Array): void {
  const reception = memory.reception;
  solveColumns(reception.substitution);
  message.fill(0);
  for (let source: i32 = 0; source < reception.sources; source++) {
    const start: i32 = Math.imul(slotOfSource(reception, source), memory.width);
    wordsToBytes(memory.symbol, 0, reception.substitution.dense.sparse.words, start, memory.symbol.length);
    xorSymbol(message, source, memory.symbol, 0, memory.symbolBits);
  }
}
