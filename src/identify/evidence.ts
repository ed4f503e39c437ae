// How much better a codeword explains a frame than chance does. Where the frame's signs are random, the best word of a
// code scores over x bits at most once in 2^x, so a search of many codes can still be sure of its answer.

import type { Code } from "../core/code.ts";
import { getBit } from "../math/algebra/bits.kernel.ts";

/** Mean sizes of true LLRs, from a signal near the limit of a low rate to a clean one. */
const LEVELS = [1, 2, 4, 8];

/** Takes the values for LLRs, at the scale that suits them best. */
function bitEvidence(values: Float64Array, codeword: Uint8Array): number {
  const sizes = values.map((value) => Math.min(Math.abs(value), 1e30));
  const mean = sizes.reduce((sum, size) => sum + size, 0) / values.length;
  const at = (level: number): number =>
    sizes.reduce((sum, size, bit) => {
      const llr = Math.min(12, (size * level) / mean);
      const agrees = Number((values[bit] as number) < 0) === getBit(codeword, bit);
      return sum + 1 - Math.log2(1 + Math.exp(agrees ? -llr : llr));
    }, 0);
  return mean > 0 ? Math.max(...LEVELS.map(at)) - Math.log2(LEVELS.length) : 0;
}

/** Counts wrong symbols, however many of their bits are wrong. */
function symbolEvidence(values: Float64Array, codeword: Uint8Array, symbolBits: number): number {
  const symbols = Math.ceil(values.length / symbolBits);
  const wrong = new Set<number>();
  values.forEach((value, bit) => {
    if (value === 0 || Number(value < 0) !== getBit(codeword, bit)) wrong.add(Math.floor(bit / symbolBits));
  });
  let bits = values.length - symbolBits * wrong.size - Math.log2(symbols);
  for (let count = 0; count < wrong.size; count++) bits -= Math.log2((symbols - count) / (count + 1));
  return bits;
}

/** In bits. A word of one repeated byte, such as silence or erased flash, is in too many codes to count. */
export function evidenceFor(code: Code, values: Float64Array, codeword: Uint8Array): number {
  if (codeword.length > 2 && codeword.subarray(1, -1).every((byte) => byte === codeword[0])) return 0;
  const { symbolBits = 1, messageBits } = code;
  const bySymbols = symbolBits > 1 ? symbolEvidence(values, codeword, symbolBits) : 0;
  return Math.max(0, Math.max(bitEvidence(values, codeword), bySymbols) - messageBits);
}
