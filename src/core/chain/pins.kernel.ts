import { getBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import { countMended } from "./evidence.kernel.ts";
import { CERTAIN } from "./frame.kernel.ts";

/** A codeword that is several words, which take turns a symbol at a time. */
export interface Interleaved {
  readonly depth: i32;
  readonly symbolBits: i32;
  readonly sentBits: i32;
  /** The most symbols in which a word that was decoded differs from what arrived. One that was not differs in all its parity. */
  readonly mostMended: i32;
}

/** Beliefs that are certain in the words that were decoded, and 0 in the others. `word` is the best guess, encoded. */
export function pinDecodedWords(code: Interleaved, llr: Int8Array, word: Uint8Array, pins: Int16Array): void {
  const period: i32 = Math.imul(code.depth, code.symbolBits);
  for (let first: i32 = 0; first < period; first += code.symbolBits) {
    let mended: i32 = 0;
    for (let start: i32 = first; start < code.sentBits; start += period)
      mended += countMended(llr, word, start, start + code.symbolBits, code.symbolBits);
    for (let start: i32 = first; start < code.sentBits; start += period) {
      for (let bit: i32 = start; bit < start + code.symbolBits; bit++)
        pins[bit] = mended > code.mostMended ? 0 : getBit(word, bit) === 0 ? CERTAIN : -CERTAIN;
    }
  }
}
