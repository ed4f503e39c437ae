import { abs, ctz, type i32, min } from "../../math/fixed/intrinsics.ts";
import type { MessageCheck } from "../judge/check.kernel.ts";
import type { Beliefs } from "./beliefs.kernel.ts";

/**
 * H, solved for its least reliable bits: the pivots. The other bits are the most reliable basis (Fossorier and Lin
 * 1995), and may be chosen freely. A place is a column's rank, the least reliable first.
 */
export interface Basis {
  readonly messageColumns: Int32Array;
  /** The 32-bit words of a column. The rows of the check that follows the code come before those of H. */
  readonly words: i32;
  /** For the sort: the next place of each reliability. */
  readonly starts: Uint16Array;
  readonly placeOf: Uint16Array;
  readonly columnAt: Uint16Array;
  /**
   * By place, and last the syndrome of the beliefs' signs. Once solved, a free bit's column holds the pivots that
   * flip with it, and the syndrome holds those that must flip when no free bit does.
   */
  readonly matrix: Int32Array;
  /** By place: its pivot's row, or -1 for a free bit. */
  readonly rowAt: Int16Array;
  /** The rows that have a pivot. */
  readonly taken: Int32Array;
  readonly pivot: Int32Array;
}

function reliabilityOf(basis: Basis, sum: i32): i32 {
  return min(abs(sum) >> 2, basis.starts.length - 1);
}

/** A counting sort, which keeps equals in the order of their columns. */
function rankColumns(basis: Basis, sums: Int32Array): void {
  const starts = basis.starts;
  starts.fill(0);
  for (let column: i32 = 0; column < sums.length; column++) {
    const reliability: i32 = reliabilityOf(basis, sums[column] as i32);
    starts[reliability] = (starts[reliability] as i32) + 1;
  }
  let below: i32 = 0;
  for (let reliability: i32 = 0; reliability < starts.length; reliability++) {
    const count = starts[reliability] as i32;
    starts[reliability] = below;
    below += count;
  }
  for (let column: i32 = 0; column < sums.length; column++) {
    const reliability: i32 = reliabilityOf(basis, sums[column] as i32);
    const place = starts[reliability] as i32;
    starts[reliability] = place + 1;
    basis.placeOf[column] = place;
    basis.columnAt[place] = column;
  }
}

/** Adds `rows` to a word of a column, and to the syndrome where the column is believed to be 1. */
function addRows(basis: Basis, sums: Int32Array, column: i32, word: i32, rows: i32): void {
  const own: i32 = Math.imul(basis.placeOf[column] as i32, basis.words) + word;
  const syndrome: i32 = Math.imul(sums.length, basis.words) + word;
  basis.matrix[own] = (basis.matrix[own] as i32) ^ rows;
  basis.matrix[syndrome] = (basis.matrix[syndrome] as i32) ^ (rows & ((sums[column] as i32) >> 31));
}

function layOutColumns(basis: Basis, beliefs: Beliefs, check: MessageCheck, spent: i32): void {
  const sums = beliefs.sums;
  basis.matrix.fill(0);
  basis.matrix[Math.imul(sums.length, basis.words)] = check.target & spent;
  for (let bit: i32 = 0; bit < check.columns.length; bit++)
    addRows(basis, sums, basis.messageColumns[bit] as i32, 0, (check.columns[bit] as i32) & spent);
  for (let index: i32 = 0; index < beliefs.rowStart.length - 1; index++) {
    const row: i32 = check.bits + index;
    for (let edge = beliefs.rowStart[index] as i32; edge < (beliefs.rowStart[index + 1] as i32); edge++)
      addRows(basis, sums, beliefs.edgeColumn[edge] as i32, row >> 5, 1 << (row & 31));
  }
}

/** The first row of the column at `first` that has no pivot yet, or -1. */
function openRow(basis: Basis, first: i32): i32 {
  for (let word: i32 = 0; word < basis.words; word++) {
    const open: i32 = (basis.matrix[first + word] as i32) & ~(basis.taken[word] as i32);
    if (open !== 0) return (word << 5) + ctz(open);
  }
  return -1;
}

/** Adds the pivot's row to the other rows of its column. Earlier columns have no one in that row. */
function takePivot(basis: Basis, first: i32, row: i32): void {
  const matrix = basis.matrix;
  const pivot = basis.pivot;
  const home: i32 = row >> 5;
  const shift: i32 = row & 31;
  for (let word: i32 = 0; word < basis.words; word++) pivot[word] = matrix[first + word] as i32;
  pivot[home] = (pivot[home] as i32) ^ (1 << shift);
  basis.taken[home] = (basis.taken[home] as i32) | (1 << shift);
  for (let later: i32 = first + basis.words; later < matrix.length; later += basis.words) {
    // A mask, since no processor can predict this branch.
    const holds: i32 = 0 - (((matrix[later + home] as i32) >> shift) & 1);
    for (let word: i32 = 0; word < basis.words; word++)
      matrix[later + word] = (matrix[later + word] as i32) ^ ((pivot[word] as i32) & holds);
  }
}

/** Gaussian elimination, from the least reliable column on. H may have dependent rows. `spent` marks the bits of the check that join them. */
export function findBasis(basis: Basis, beliefs: Beliefs, check: MessageCheck, spent: i32): void {
  rankColumns(basis, beliefs.sums);
  layOutColumns(basis, beliefs, check, spent);
  basis.taken.fill(0);
  for (let place: i32 = 0; place < basis.rowAt.length; place++) {
    const first: i32 = Math.imul(place, basis.words);
    const row: i32 = openRow(basis, first);
    basis.rowAt[place] = row;
    if (row >= 0) takePivot(basis, first, row);
  }
}
