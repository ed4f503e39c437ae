import { divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { PROBABILITY_ONE } from "../../math/fixed/logarithm.kernel.ts";
import type { PiecewiseModel } from "../models.kernel.ts";

/** The contrast of a block with no neighbour on one side. */
const NO_CONTRAST: i32 = -0x40000000;

export interface ChangeSearch {
  /** The sum of the chances of a flip before each bit. It may wrap, since only its differences count. */
  readonly errorSums: Int32Array;
  /** By block of the first length: 1 where a change was found in it or beside it. */
  readonly closed: Uint8Array;
  /** Those found, ascending. */
  readonly changes: Int32Array;
}

/** The cost of describing `count` bits that hold `errors` flips, with 16 fraction bits. */
function describingCost(model: PiecewiseModel, errors: i32, count: i32): i32 {
  const flip: i32 = min(PROBABILITY_ONE, divide(errors + (count >> 1), count));
  const rarer: i32 = min(flip, PROBABILITY_ONE - flip);
  const low = model.entropies[rarer >> 7] as i32;
  const high = model.entropies[(rarer >> 7) + 1] as i32;
  return Math.imul(count, low + ((Math.imul(high - low, rarer & 127) + 64) >> 7));
}

/**
 * How much better the two sides of a block are described apart than together: his metric, for any lengths.
 * Short blocks hold too few errors to compare, so every level looks as far each way as the first.
 */
function contrast(model: PiecewiseModel, sums: Int32Array, start: i32, length: i32): i32 {
  const reach = model.levels[0] as i32;
  const from: i32 = max(0, start - reach);
  const end: i32 = start + length;
  const to: i32 = min(model.bits, end + reach);
  const before: i32 = (start - from) >> model.countShift;
  const after: i32 = (to - end) >> model.countShift;
  if (before <= 0 || after <= 0) return NO_CONTRAST;
  const early: i32 = ((sums[start] as i32) - (sums[from] as i32)) | 0;
  const late: i32 = ((sums[to] as i32) - (sums[end] as i32)) | 0;
  const together: i32 = describingCost(model, early + late, before + after);
  return together - describingCost(model, early, before) - describingCost(model, late, after);
}

/** Searches a block of the first length, and its neighbours, in blocks of each later length. */
function placeChange(model: PiecewiseModel, sums: Int32Array, found: i32): i32 {
  let start: i32 = found;
  let length = model.levels[0] as i32;
  for (let level: i32 = 1; level < model.levels.length; level++) {
    const finer = model.levels[level] as i32;
    const end: i32 = min(model.bits, start + (length << 1));
    let most: i32 = NO_CONTRAST;
    for (let place: i32 = max(0, start - length); place < end; place += finer) {
      const own: i32 = contrast(model, sums, place, finer);
      if (own > most) {
        most = own;
        start = place;
      }
    }
    length = finer;
  }
  return start + (length >> 1);
}

/** Adds to the `count` changes, in order, and returns how many there are then. */
function addChange(changes: Int32Array, count: i32, change: i32): i32 {
  let place: i32 = 0;
  while (place < count && (changes[place] as i32) < change) place++;
  if (place < count && (changes[place] as i32) === change) return count;
  for (let later: i32 = count; later > place; later--) changes[later] = changes[later - 1] as i32;
  changes[place] = change;
  return count + 1;
}

/**
 * Recursive decision (Ndzana 2009, section 3.1.7). The blocks of the first length whose two neighbours differ
 * most are taken to hold a change. Returns how many it found.
 */
export function findChanges(model: PiecewiseModel, search: ChangeSearch): i32 {
  const closed = search.closed;
  const length = model.levels[0] as i32;
  let count: i32 = 0;
  closed.fill(0);
  for (let tried: i32 = 0; tried < model.mostChanges; tried++) {
    let best: i32 = -1;
    let most: i32 = NO_CONTRAST;
    for (let block: i32 = 0; block < closed.length; block++) {
      const own: i32 =
        (closed[block] as i32) === 0
          ? contrast(model, search.errorSums, Math.imul(block, length), length)
          : NO_CONTRAST;
      if (own > most) {
        most = own;
        best = block;
      }
    }
    if (best < 0) break;
    closed.fill(1, max(0, best - 1), min(closed.length, best + 2));
    const change: i32 = placeChange(model, search.errorSums, Math.imul(best, length));
    if (change > 0 && change < model.bits) count = addChange(search.changes, count, change);
  }
  return count;
}
