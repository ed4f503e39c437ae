import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { listRaptorqSymbol, type RaptorqShape } from "./rows.kernel.ts";

/** Writes `count` bytes of the symbol at an index, from slots of `width` words that hold the columns. */
export function writeRaptorqPiece(
  shape: RaptorqShape,
  listed: Int32Array,
  words: Int32Array,
  width: i32,
  index: i32,
  piece: Uint8Array,
  first: i32,
  count: i32,
): void {
  const terms: i32 = listRaptorqSymbol(shape, listed, index);
  let word: i32 = 0;
  for (let byte: i32 = 0; byte < count; byte++) {
    if ((byte & 3) === 0) {
      word = 0;
      for (let term: i32 = 0; term < terms; term++)
        word ^= words[Math.imul(listed[term] as i32, width) + (byte >> 2)] as i32;
    }
    piece[first + byte] = word & 0xff;
    word >>>= 8;
  }
}
