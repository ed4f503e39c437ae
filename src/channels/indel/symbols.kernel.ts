import type { i32 } from "../../math/fixed/intrinsics.ts";
import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { COST_SHIFT } from "../costs.kernel.ts";
import type { DriftModel } from "../models.kernel.ts";
import { patternOf, type SymbolMap } from "../symbols/map.kernel.ts";
import {
  addPaths,
  beginDriftBack,
  type DriftWork,
  driftForward,
  driftWidth,
  stepDriftBack,
  UNREACHED,
  weighPasses,
} from "./drift.kernel.ts";

/** The cost of all paths on which `pattern` is sent from `row`. The backward costs after it stand at `from`. */
function patternCost(
  model: DriftModel,
  work: DriftWork,
  row: i32,
  bits: i32,
  pattern: i32,
  from: i32,
  offset: i32,
): i32 {
  const width: i32 = driftWidth(model);
  let at: i32 = from;
  for (let place: i32 = 0; place < bits; place++) {
    const to: i32 = Math.imul(2 + (place & 1), width);
    weighPasses(model, work, ((pattern >> place) & 1) === 0 ? 32767 : -32767);
    // The forward costs of the first row already hold its insertions.
    const insertion: i32 = place === bits - 1 ? UNREACHED : model.insertion;
    stepDriftBack(model, work, row + bits - 1 - place, at, to, place === 0 ? offset : 0, insertion);
    at = to;
  }
  const own: i32 = Math.imul(row, width);
  let sum: i32 = UNREACHED;
  for (let cell = work.first[row] as i32; cell <= (work.last[row] as i32); cell++)
    sum = addPaths(model, sum, work.forward[own + cell] as i32, work.backward[at + cell] as i32);
  return sum;
}

/**
 * The inner decoder of a watermark code: the q costs of each symbol, from the loaded samples. Outside the symbol,
 * each bit is taken to be independent, with the LLR in `foreknown`.
 */
export function resynchroniseSymbols(
  model: DriftModel,
  work: DriftWork,
  map: SymbolMap,
  foreknown: Int16Array,
  costs: Int32Array,
): void {
  const width: i32 = driftWidth(model);
  driftForward(model, work, foreknown, model.bits);
  beginDriftBack(model, work);
  let best: i32 = 0;
  let from: i32 = 0;
  for (let symbol: i32 = map.turns.length - 1; symbol >= 0; symbol--) {
    const first: i32 = Math.imul(symbol, map.bits);
    const at: i32 = Math.imul(symbol, map.order);
    for (let value: i32 = 0; value < map.order; value++) {
      const cost: i32 = patternCost(model, work, first, map.bits, patternOf(map, symbol, value), from, best);
      costs[at + value] = cost << (LOG_SHIFT - COST_SHIFT);
    }
    for (let row: i32 = first + map.bits - 1; row >= first; row--, from = width - from) {
      weighPasses(model, work, foreknown[row] as i32);
      best = stepDriftBack(model, work, row, from, width - from, best, model.insertion);
    }
  }
}
