import { type i32, max, min, within } from "../../math/fixed/intrinsics.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import { costOfLlr, eitherCost, llrOfCost } from "../costs.kernel.ts";
import type { DriftModel } from "../models.kernel.ts";

// The forward-backward algorithm of Ratzer 2003, section 7.2. Cell j of row i stands for "i bits were sent and j
// samples taken". Costs are relative to a fair coin for each sample, so cells with different j compare fairly.

/** Stands for a cell that no path reaches. Two of them and a move still fit 16 bits. */
export const UNREACHED: i32 = 12000;
/** A cell gains on the best of an earlier row only by a few moves, and by the sum of many paths. */
const LEAST_COST: i32 = -8000;
/** A row ends where its cells cost 20 natural-log units more than its best. That saves most of the work. */
export const DRIFT_BEAM: i32 = 1280;
export const SLOPE_SHIFT: i32 = 12;

export interface DriftWork {
  /** The signs of the samples plus 1, from element 1 on, with a spare element at each end. */
  readonly signs: Uint8Array;
  count: i32;
  /** How many samples at either end may not be the frame's. */
  before: i32;
  after: i32;
  /** By row and cell. Only the cells from a row's `first` to its `last` are kept. */
  readonly forward: Int16Array;
  readonly first: Uint16Array;
  readonly last: Uint16Array;
  /** Room for four rows of backward costs. */
  readonly backward: Int16Array;
  /** By element of `signs`: the cost of passing on the current bit, and a sum of paths. */
  readonly passes: Int32Array;
  readonly sums: Int32Array;
}

export function driftWidth(model: DriftModel): i32 {
  return (model.drift << 1) + 1;
}

/** The j of a row's cell 0. */
export function driftRowStart(model: DriftModel, work: DriftWork, row: i32): i32 {
  return (Math.imul(row, model.slope) >> SLOPE_SHIFT) + (work.before >> 1) - model.drift;
}

/** How much greater the j of cell 0 is in the next row. */
function rowShift(model: DriftModel, work: DriftWork, row: i32): i32 {
  const shift: i32 = driftRowStart(model, work, row + 1) - driftRowStart(model, work, row);
  return within(shift, 0, (model.slope >> SLOPE_SHIFT) + 1);
}

/** Samples past the room in `signs` are beyond the drift, and are left out. */
export function loadDrift(work: DriftWork, samples: Int8Array, count: i32, before: i32, after: i32): void {
  work.count = min(count, work.signs.length - 2);
  work.before = before;
  work.signs[0] = 1;
  work.signs[work.count + 1] = 1;
  work.after = after - max(0, count - (work.signs.length - 2));
  for (let index: i32 = 0; index < work.count; index++)
    work.signs[index + 1] = clip(samples[index] as i32, 1) + 1;
}

/** Sets `passes` for a bit of which the code says `llr`. */
export function weighPasses(model: DriftModel, work: DriftWork, llr: i32): void {
  const table = model.format.corrections;
  const lead: i32 = costOfLlr(model.format, llr);
  const zero: i32 = -eitherCost(table, 0, lead);
  work.passes[0] = eitherCost(table, zero + model.flipped, zero + lead + model.kept);
  work.passes[1] = model.erased;
  work.passes[2] = eitherCost(table, zero + model.kept, zero + lead + model.flipped);
}

/** From a cell's three neighbours. Those in the other row are first brought down by `offset`. */
function cellCost(model: DriftModel, deleted: i32, passed: i32, offset: i32, inserted: i32): i32 {
  const table = model.format.corrections;
  const moved: i32 = eitherCost(table, deleted + model.deletion, passed) - offset;
  return within(min(UNREACHED, eitherCost(table, moved, inserted)), LEAST_COST, UNREACHED);
}

/** Adds the paths through a cell, given its forward and backward costs, to a sum of others. */
export function addPaths(model: DriftModel, sum: i32, forward: i32, backward: i32): i32 {
  return within(
    eitherCost(model.format.corrections, sum, forward + backward),
    Math.imul(3, LEAST_COST),
    UNREACHED,
  );
}

/** Fills the row after `row`, less `offset`, and returns its least cost. */
function stepDriftOn(model: DriftModel, work: DriftWork, row: i32, offset: i32): i32 {
  const forward = work.forward;
  const signs = work.signs;
  const passes = work.passes;
  const width: i32 = driftWidth(model);
  const start: i32 = driftRowStart(model, work, row + 1);
  const shift: i32 = rowShift(model, work, row);
  const from: i32 = Math.imul(row, width) + shift;
  const to: i32 = Math.imul(row + 1, width);
  const low: i32 = (work.first[row] as i32) - shift;
  const high: i32 = (work.last[row] as i32) - shift;
  const top: i32 = min(width - 1, work.count - start);
  const insertion: i32 = model.insertion;
  let first: i32 = max(0, low);
  let diagonal: i32 = low < 0 && high >= -1 ? (forward[from - 1] as i32) : UNREACHED;
  let cost: i32 = UNREACHED;
  let best: i32 = UNREACHED;
  let cell: i32 = first;
  do {
    const above: i32 = cell <= high ? (forward[from + cell] as i32) : UNREACHED;
    const passed: i32 = diagonal + (passes[signs[start + cell] as i32] as i32);
    cost = cellCost(model, above, passed, offset, cost + insertion);
    forward[to + cell] = cost;
    best = min(best, cost);
    diagonal = above;
    cell = within(cell, 0, width - 1) + 1;
  } while (cell <= top && (cell <= high + 1 || cost + insertion <= best + DRIFT_BEAM));
  let last: i32 = cell - 1;
  while ((forward[to + first] as i32) > best + DRIFT_BEAM) first++;
  while ((forward[to + last] as i32) > best + DRIFT_BEAM) last--;
  work.first[row + 1] = within(first, 0, width - 1);
  work.last[row + 1] = within(last, 0, width - 1);
  return best;
}

/** Fills the first `rows` rows after row 0. Returns the cost of their best cell, which is negative for a likely frame. */
export function driftForward(model: DriftModel, work: DriftWork, extrinsic: Int16Array, rows: i32): i32 {
  const start: i32 = driftRowStart(model, work, 0);
  const top: i32 = min(model.drift << 1, work.count - start);
  let cell: i32 = -start;
  work.first[0] = cell;
  for (let cost: i32 = 0; cell <= top && cost <= DRIFT_BEAM; cell++) {
    work.forward[cell] = cost;
    if (start + cell >= work.before) cost += model.insertion;
  }
  work.last[0] = within(cell - 1, 0, model.drift << 1);
  let best: i32 = 0;
  let total: i32 = 0;
  for (let row: i32 = 0; row < rows; row++) {
    weighPasses(model, work, extrinsic[row] as i32);
    best = stepDriftOn(model, work, row, best);
    total += best;
  }
  return total;
}

/** Puts the backward costs of the last row at 0 in `backward`. Samples that are left over were inserted. */
export function beginDriftBack(model: DriftModel, work: DriftWork): void {
  const start: i32 = driftRowStart(model, work, model.bits);
  const last = work.last[model.bits] as i32;
  const end: i32 = min(work.count - work.after - start, last);
  for (let cell = work.first[model.bits] as i32; cell <= last; cell++)
    work.backward[cell] = min(UNREACHED, Math.imul(max(0, end - cell), model.insertion));
}

/** From the backward costs at `from`, of the row after `row`, to its own at `to`, less `offset`. Returns their least. */
export function stepDriftBack(
  model: DriftModel,
  work: DriftWork,
  row: i32,
  from: i32,
  to: i32,
  offset: i32,
  insertion: i32,
): i32 {
  const backward = work.backward;
  const signs = work.signs;
  const passes = work.passes;
  const start: i32 = driftRowStart(model, work, row);
  const shift: i32 = rowShift(model, work, row);
  const low: i32 = (work.first[row + 1] as i32) + shift;
  const high: i32 = (work.last[row + 1] as i32) + shift;
  const first = work.first[row] as i32;
  let cell = work.last[row] as i32;
  let diagonal: i32 = cell + 1 >= low && cell < high ? (backward[from + cell + 1 - shift] as i32) : UNREACHED;
  let cost: i32 = UNREACHED;
  let best: i32 = UNREACHED;
  for (; cell >= first; cell--) {
    const below: i32 = cell >= low && cell <= high ? (backward[from + cell - shift] as i32) : UNREACHED;
    const passed: i32 = diagonal + (passes[signs[start + cell + 1] as i32] as i32);
    cost = cellCost(model, below, passed, offset, cost + insertion);
    backward[to + cell] = cost;
    best = min(best, cost);
    diagonal = below;
  }
  return best;
}

/** The LLR of the bit that is sent from `row`, given the next row's backward costs at `from`. */
function driftLlr(model: DriftModel, work: DriftWork, row: i32, from: i32): i32 {
  const table = model.format.corrections;
  const forward = work.forward;
  const backward = work.backward;
  const signs = work.signs;
  const sums = work.sums;
  const start: i32 = driftRowStart(model, work, row);
  const shift: i32 = rowShift(model, work, row);
  const low: i32 = (work.first[row + 1] as i32) + shift;
  const high: i32 = (work.last[row + 1] as i32) + shift;
  const own: i32 = Math.imul(row, driftWidth(model));
  const first: i32 = max(low - 1, work.first[row] as i32);
  let deleted: i32 = UNREACHED;
  for (let sign: i32 = 0; sign < 3; sign++) sums[sign] = UNREACHED;
  for (let cell: i32 = min(high, work.last[row] as i32); cell >= first; cell--) {
    const cost = forward[own + cell] as i32;
    const next: i32 = from + cell - shift;
    const sign = signs[start + cell + 1] as i32;
    if (cell >= low) deleted = addPaths(model, deleted, cost, backward[next] as i32);
    if (cell < high) sums[sign] = addPaths(model, sums[sign] as i32, cost, backward[next + 1] as i32);
  }
  const unseen: i32 = eitherCost(table, deleted + model.deletion, (sums[1] as i32) + model.erased);
  const asZero: i32 = eitherCost(table, (sums[2] as i32) + model.kept, (sums[0] as i32) + model.flipped);
  const asOne: i32 = eitherCost(table, (sums[0] as i32) + model.kept, (sums[2] as i32) + model.flipped);
  return llrOfCost(model.format, eitherCost(table, unseen, asOne) - eitherCost(table, unseen, asZero));
}

/** Each bit's LLR, from the loaded samples and the extrinsic LLRs of all the other bits. */
export function resynchronise(
  model: DriftModel,
  work: DriftWork,
  extrinsic: Int16Array,
  llr: Int8Array,
): void {
  const width: i32 = driftWidth(model);
  driftForward(model, work, extrinsic, model.bits);
  beginDriftBack(model, work);
  let best: i32 = 0;
  for (let row: i32 = model.bits - 1, from: i32 = 0; row >= 0; row--, from = width - from) {
    llr[row] = driftLlr(model, work, row, from);
    weighPasses(model, work, extrinsic[row] as i32);
    best = stepDriftBack(model, work, row, from, width - from, best, model.insertion);
  }
}
