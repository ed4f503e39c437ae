import type { Decoder } from "../../core/code.ts";
import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { clamp, sum, upTo } from "../../math/numeric/arrays.ts";
import type { Channel, Reception } from "../channel.ts";
import type { SymbolModel } from "../models.kernel.ts";
import { integerSamples, type SampleFormat, SIGNS } from "../plan.ts";
import { detectSymbolBits, detectSymbols, LEVEL_SHIFT, MOST_SYMBOL_COST } from "./detector.kernel.ts";
import type { SymbolMap } from "./map.kernel.ts";

const LEVELS: SampleFormat = { scale: 2 ** LEVEL_SHIFT, limit: 32767 };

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

export function isSymbolDecoder(decoder: Decoder): decoder is SymbolDecoder {
  return "decodeSymbols" in decoder;
}

export function isMappedDecoder(decoder: Decoder): decoder is MappedDecoder {
  return isSymbolDecoder(decoder) && "map" in decoder;
}

/** What a channel says of its symbols. `cost` is that of a wrong value, or with levels that of a squared distance of 1. */
export interface SymbolNoise {
  readonly bits: number;
  readonly symbols: number;
  readonly hasLevels: boolean;
  readonly cost: number;
  readonly costOf: SymbolCost;
}

function symbolModel(
  { bits, symbols, hasLevels, cost }: SymbolNoise,
  { llrScale, llrMax }: LlrFormat,
): SymbolModel {
  const fixed = clamp(
    cost * 2 ** LOG_SHIFT * (hasLevels ? 4 / LEVELS.scale : 1),
    -MOST_SYMBOL_COST,
    MOST_SYMBOL_COST,
  );
  return {
    bits,
    symbols,
    hasLevels,
    cost: Math.round(hasLevels ? fixed * 2 ** 15 : fixed),
    farthest: hasLevels ? Math.min(2 ** 24, Math.ceil(MOST_SYMBOL_COST / fixed)) : 0,
    llrScaleQ8: Math.round(256 * llrScale),
    llrMax,
  };
}

/** The floating-point reference for the LLR of each bit. */
function exactBitLlrs({ bits, symbols, costOf }: SymbolNoise, reception: Reception, llr: Float32Array): void {
  const most = MOST_SYMBOL_COST / 2 ** LOG_SHIFT;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const costs = upTo(2 ** bits).map((value) => costOf(reception, symbol, value));
    const least = Math.min(...costs);
    const chances = costs.map((cost) => Math.exp(-Math.min(most, cost - least)));
    for (let bit = 0; bit < bits; bit++) {
      const chanceOf = (sent: number): number =>
        sum(chances.filter((_, value) => ((value >> (bits - 1 - bit)) & 1) === sent));
      llr[symbol * bits + bit] = Math.log(chanceOf(0) / chanceOf(1));
    }
  }
}

/** Gives a symbol decoder whole symbols, and any other decoder the LLR of each bit. */
export function symbolReceivers(
  noise: SymbolNoise,
): Pick<Channel, "createDetector" | "joinDecoder" | "symbols" | "plan"> {
  const { bits, symbols, costOf } = noise;
  const format = noise.hasLevels ? LEVELS : SIGNS;
  // The kernels only read the samples, whatever their width.
  const stepsOf = ({ samples }: Reception): Int8Array => integerSamples(samples, format) as Int8Array;
  const takesWhole = (decoder: Decoder): decoder is SymbolDecoder =>
    isSymbolDecoder(decoder) && decoder.symbolBits === bits;
  return {
    symbols: { bits, costOf },
    createDetector(settings) {
      const [model, forms] = [symbolModel(noise, settings), new Int32Array(2 ** bits)];
      return {
        detect: (reception, llr) => detectSymbolBits(model, stepsOf(reception), forms, llr),
        detectFloat: (reception, llr) => exactBitLlrs(noise, reception, llr),
      };
    },
    joinDecoder(decoder) {
      if (!takesWhole(decoder)) return undefined;
      const [model, costs] = [symbolModel(noise, decoder.settings), new Int32Array(symbols << bits)];
      return (reception, message) => {
        detectSymbols(model, stepsOf(reception), costs);
        return decoder.decodeSymbols(costs, message);
      };
    },
    plan: (decoder) => ({
      kind: takesWhole(decoder) ? "symbols" : "symbol-bits",
      samples: format,
      interval: 0,
      model: symbolModel(noise, decoder.settings),
    }),
  };
}
