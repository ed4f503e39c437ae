import type { Decoder } from "../../core/code.ts";
import { costsToFormLlrs } from "../../math/algebra/symbol-transform.kernel.ts";
import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { logStepOf, quantiseLlrs } from "../../math/fixed/quantise.ts";
import type { Channel, Reception } from "../channel.ts";
import type { SymbolMap } from "./map.kernel.ts";

/** Costs stop at this many natural-log units. */
const MAX_COST = 24;

/** A decoder that can take a belief about every value of each symbol. */
export interface SymbolDecoder extends Decoder {
  readonly symbolBits: number;
  /** q costs a symbol, as src/math/algebra/symbol-transform.kernel.ts defines them. Returns as `decode` does. */
  decodeSymbols(costs: Int32Array, message: Uint8Array): number;
}

/** One whose symbols are sent as patterns of bits, which a resynchroniser can weigh whole. */
export interface MappedDecoder extends SymbolDecoder {
  readonly map: SymbolMap;
  readonly foreknown: Int16Array;
}

/** Minus the natural logarithm of the chance of what arrived for a symbol, had `value` been sent. */
export type SymbolCost = (reception: Reception, symbol: number, value: number) => number;

function isSymbolDecoder(decoder: Decoder): decoder is SymbolDecoder {
  return "decodeSymbols" in decoder;
}

export function isMappedDecoder(decoder: Decoder): decoder is MappedDecoder {
  return isSymbolDecoder(decoder) && "map" in decoder;
}

/** The costs of symbols whose bits are independent. */
export function costsOfBits(llr: Int8Array, llrScale: number, bits: number): Int32Array {
  const q = 1 << bits;
  const step = logStepOf(llrScale);
  const costs = new Int32Array((llr.length / bits) * q);
  for (let index = 0; index < costs.length; index++) {
    const first = (index >> bits) * bits;
    let cost = 0;
    for (let bit = 0; bit < bits; bit++)
      cost += ((index >> (bits - 1 - bit)) & 1) * (llr[first + bit] as number);
    costs[index] = cost * step;
  }
  return costs;
}

/** Gives a symbol decoder whole symbols, and any other decoder the LLR of each bit. */
export function symbolReceivers(
  bits: number,
  symbols: number,
  costOf: SymbolCost,
): Pick<Channel, "createDetector" | "joinDecoder" | "symbols"> {
  const q = 1 << bits;
  const exact = new Float64Array(q);
  const fill = (reception: Reception, symbol: number, costs: Int32Array): Int32Array => {
    for (let value = 0; value < q; value++) exact[value] = costOf(reception, symbol, value);
    const least = Math.min(...exact);
    costs.set(exact.map((cost) => Math.round(Math.min(MAX_COST, cost - least) * 2 ** LOG_SHIFT)));
    return costs;
  };
  const bitLlrs = (reception: Reception, llr: Float32Array): Float32Array => {
    const forms = new Int32Array(q);
    for (let symbol = 0; symbol < symbols; symbol++) {
      costsToFormLlrs(fill(reception, symbol, forms), q);
      for (let bit = 0; bit < bits; bit++)
        llr[symbol * bits + bit] = (forms[q >> (bit + 1)] as number) / 2 ** LOG_SHIFT;
    }
    return llr;
  };
  return {
    symbols: { bits, costOf },
    createDetector: ({ llrScale, llrMax }) => ({
      detect: (reception, llr) =>
        quantiseLlrs(bitLlrs(reception, new Float32Array(llr.length)), llrScale, llrMax, llr),
      detectFloat: bitLlrs,
    }),
    joinDecoder(decoder) {
      if (!isSymbolDecoder(decoder) || decoder.symbolBits !== bits) return undefined;
      return (reception, message) => {
        const costs = new Int32Array(symbols * q);
        for (let symbol = 0; symbol < symbols; symbol++) fill(reception, symbol, costs.subarray(symbol * q));
        return decoder.decodeSymbols(costs, message);
      };
    },
  };
}
