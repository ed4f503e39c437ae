import { sumOfRow } from "../../codes/fountain/soft/graph.kernel.ts";
import { setBit } from "../../math/algebra/bits.kernel.ts";
import { crcByte } from "../../math/algebra/crc.kernel.ts";
import { abs, clz, type i32 } from "../../math/fixed/intrinsics.ts";
import { fitsStream, type StreamDecoder } from "./decoder.kernel.ts";
import { crcOfReading } from "./stream.kernel.ts";

// A column that no symbol has reached is held only by a few bits of the side information. A long reading has
// many such, and more symbols seldom help, so the CRC chooses among them.

export const WEAK_COLUMNS: i32 = 16;
/** With this many of them turned there are 2,517 guesses, of which a wrong one passes a CRC-32 6 times in 10^7. */
const MOST_TURNED: i32 = 4;

export interface WeakSearch {
  /** The least sure columns, the weakest first. Empty where the CRC is too short to choose. */
  readonly columns: Int32Array;
  /** What turning each does to the CRC. */
  readonly changes: Int32Array;
}

/** Sets the reading from the plan's columns. Returns how its CRC differs from the one received. */
function readColumns(decoder: StreamDecoder, received: Uint8Array): i32 {
  const plan = decoder.plan;
  for (let row: i32 = 0; row < plan.bits; row++)
    setBit(decoder.reading, row, sumOfRow(plan.graph, plan.columns, row));
  const crc: i32 = crcOfReading(plan, decoder.reading);
  let difference: i32 = 0;
  for (let index: i32 = 0; index < plan.crcBytes; index++)
    difference = (difference << 8) | ((received[index] as i32) ^ crcByte(crc, index));
  return difference;
}

function findWeakest(weak: Int32Array, posteriors: Int32Array, bits: i32): void {
  for (let column: i32 = 0; column < bits; column++) {
    const size: i32 = abs(posteriors[column] as i32);
    let place: i32 = column < weak.length ? column : weak.length;
    for (; place > 0 && abs(posteriors[weak[place - 1] as i32] as i32) > size; place--) {
      if (place < weak.length) weak[place] = weak[place - 1] as i32;
    }
    if (place < weak.length) weak[place] = column;
  }
}

function turnColumn(columns: Int32Array, column: i32): void {
  columns[column] = (columns[column] as i32) ^ 1;
}

/** The set of at most MOST_TURNED changes that sum to `difference`, as a mask, or -1. */
function findTurns(changes: Int32Array, difference: i32): i32 {
  let mask: i32 = 0;
  let turned: i32 = 0;
  let left: i32 = difference;
  let next: i32 = 0;
  while (left !== 0) {
    if (turned === MOST_TURNED || next === changes.length) {
      if (turned === 0) return -1;
      next = 31 - clz(mask);
      turned--;
    } else turned++;
    mask ^= 1 << next;
    left ^= changes[next++] as i32;
  }
  return mask;
}

/** Tries the columns as sum-product left them, with a few of the weakest turned. Overwrites the reading. */
export function searchWeak(search: WeakSearch, decoder: StreamDecoder, received: Uint8Array): boolean {
  const weak = search.columns;
  const columns = decoder.plan.columns;
  if (weak.length === 0) return false;
  findWeakest(weak, decoder.plane.posteriors, decoder.plan.bits);
  for (let column: i32 = 0; column < decoder.plan.bits; column++)
    columns[column] = (decoder.plane.posteriors[column] as i32) >>> 31;
  const difference: i32 = readColumns(decoder, received);
  for (let place: i32 = 0; place < weak.length; place++) {
    turnColumn(columns, weak[place] as i32);
    search.changes[place] = readColumns(decoder, received) ^ difference;
    turnColumn(columns, weak[place] as i32);
  }
  const turns: i32 = findTurns(search.changes, difference);
  if (turns < 0) return false;
  for (let place: i32 = 0; place < weak.length; place++) {
    if (((turns >> place) & 1) !== 0) turnColumn(columns, weak[place] as i32);
  }
  readColumns(decoder, received);
  return fitsStream(decoder, received);
}
