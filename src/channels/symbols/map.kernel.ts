import { xorBits } from "../../math/algebra/bits.kernel.ts";
import { type i32, within } from "../../math/fixed/intrinsics.ts";

/** How symbols become sent bits. */
export interface SymbolMap {
  readonly order: i32;
  readonly bits: i32;
  /** By value, once the symbol's turn has been added to it, modulo q. */
  readonly patterns: Uint16Array;
  /** What is added to each symbol before it is mapped. */
  readonly turns: Uint8Array;
  /** By symbol: what is XORed into its pattern. */
  readonly masks: Uint16Array;
}

export function patternOf(map: SymbolMap, symbol: i32, value: i32): i32 {
  const turned: i32 = within(value, 0, map.order - 1) + (map.turns[symbol] as i32);
  return (map.patterns[turned < map.order ? turned : turned - map.order] as i32) ^ (map.masks[symbol] as i32);
}

export function sentPattern(map: SymbolMap, symbols: Uint8Array, symbol: i32): i32 {
  return patternOf(map, symbol, symbols[symbol] as i32);
}

export function mapSymbols(map: SymbolMap, symbols: Uint8Array, codeword: Uint8Array): void {
  codeword.fill(0);
  for (let symbol: i32 = 0; symbol < symbols.length; symbol++)
    xorBits(codeword, Math.imul(symbol, map.bits), map.bits, sentPattern(map, symbols, symbol));
}

/** The q costs of each symbol, from independent LLRs. `step` is one step of those, as a cost. */
export function weighPatterns(map: SymbolMap, llr: Int8Array, step: i32, costs: Int32Array): void {
  for (let symbol: i32 = 0, at: i32 = 0; symbol < map.turns.length; symbol++) {
    for (let value: i32 = 0; value < map.order; value++) {
      const pattern: i32 = patternOf(map, symbol, value);
      let sum: i32 = 0;
      for (let place: i32 = map.bits - 1, bit: i32 = Math.imul(symbol, map.bits); place >= 0; place--, bit++)
        sum += -((pattern >> place) & 1) & (llr[bit] as i32);
      costs[at++] = Math.imul(sum, step);
    }
  }
}
