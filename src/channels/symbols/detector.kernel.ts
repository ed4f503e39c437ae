import { costsToFormLlrs } from "../../math/algebra/symbol-transform.kernel.ts";
import { type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { stepsOfLog } from "../../math/fixed/logarithm.kernel.ts";
import type { SymbolModel } from "../models.kernel.ts";

/** A sample of 1 is 2 to this power of steps. Levels are ±1, ±3 and so on. */
export const LEVEL_SHIFT: i32 = 6;
/** Costs stop at 24 natural-log units. */
export const MOST_SYMBOL_COST: i32 = 24576;

/** The costs of a symbol of pulse-amplitude modulation, whose value 0 is the highest level. */
function weighLevels(model: SymbolModel, sample: i32, costs: Int32Array, at: i32): void {
  const last: i32 = (1 << model.bits) - 1;
  const below: i32 = (last << LEVEL_SHIFT) - sample;
  const best: i32 = max(0, min(last, (below + (1 << LEVEL_SHIFT)) >> (LEVEL_SHIFT + 1)));
  for (let value: i32 = 0; value <= last; value++) {
    // The difference of two squared distances: the levels' gap, times the distance from their middle.
    const steps: i32 = Math.imul(value - best, ((best + value) << LEVEL_SHIFT) - below);
    costs[at + value] = min(
      MOST_SYMBOL_COST,
      (Math.imul(min(steps, model.farthest), model.cost) + 0x4000) >> 15,
    );
  }
}

/** On a symmetric channel, every value costs the same but those that fit all the signs. */
function weighSigns(model: SymbolModel, samples: Int8Array, first: i32, costs: Int32Array, at: i32): void {
  let known: i32 = 0;
  let ones: i32 = 0;
  for (let bit: i32 = 0; bit < model.bits; bit++) {
    const sample = samples[first + bit] as i32;
    known = (known << 1) | (sample === 0 ? 0 : 1);
    ones = (ones << 1) | (sample < 0 ? 1 : 0);
  }
  for (let value: i32 = 0; value < 1 << model.bits; value++)
    costs[at + value] = (value & known) === ones ? 0 : model.cost;
}

function weighSymbol(model: SymbolModel, samples: Int8Array, symbol: i32, costs: Int32Array, at: i32): void {
  if (model.hasLevels) weighLevels(model, samples[symbol] as i32, costs, at);
  else weighSigns(model, samples, Math.imul(symbol, model.bits), costs, at);
}

/** A cost for each value of each symbol. Samples on levels have 16 bits. */
export function detectSymbols(model: SymbolModel, samples: Int8Array, costs: Int32Array): void {
  for (let symbol: i32 = 0; symbol < model.symbols; symbol++)
    weighSymbol(model, samples, symbol, costs, symbol << model.bits);
}

/** The LLR of each bit. `forms` is room for the costs of one symbol. */
export function detectSymbolBits(
  model: SymbolModel,
  samples: Int8Array,
  forms: Int32Array,
  llr: Int8Array,
): void {
  for (let symbol: i32 = 0, place: i32 = 0; symbol < model.symbols; symbol++) {
    weighSymbol(model, samples, symbol, forms, 0);
    costsToFormLlrs(forms, forms.length);
    for (let form: i32 = forms.length >> 1; form > 0; form >>= 1, place++)
      llr[place] = stepsOfLog(forms[form] as i32, model.llrScaleQ8, model.llrMax);
  }
}
