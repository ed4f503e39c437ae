import { clz } from "../../../math/fixed/intrinsics.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { flagged } from "../../../math/numeric/arrays.ts";
import {
  combineGapRows,
  type Elimination,
  EliminationLimitError,
  eliminate,
  limitedMatrix,
  substitute,
} from "./eliminate.ts";

/** Sweeps of H that correct the guess may take this many steps in all: some tens of seconds. */
const MOST_SWEEP_STEPS = 1_000_000_000;

/**
 * The k columns that carry the message, ascending. The rule is frozen: a column carries a message bit exactly
 * when it is a sum of columns to its right. So they are the first k wherever that is possible.
 * Throws EliminationLimitError where H is too large to solve.
 */
export function findMessagePositions(matrix: ParityCheckMatrix): Int32Array {
  const parity = likelyParity(matrix);
  const elimination = eliminate(matrix, parity);
  const missing = missingColumns(matrix, elimination, flagged(parity, 0).reverse());
  for (const column of dependentColumns(matrix, elimination, flagged(parity, 1))) parity[column] = 0;
  for (const column of missing) parity[column] = 1;
  return flagged(parity, 0);
}

/** Each row's last column, which is surely parity, and the rightmost others, to make m. Few need correcting. */
function likelyParity({ n, m, rowStart, edgeColumn, columns }: ParityCheckMatrix): Uint8Array {
  const parity = new Uint8Array(n);
  let wanted = 0;
  for (let row = 0; row < m; row++) {
    if (rowStart[row] === rowStart[row + 1]) continue;
    const column = edgeColumn[(rowStart[row + 1] as number) - 1] as number;
    wanted += parity[column] as number;
    parity[column] = 1;
  }
  for (let column = n - 1; column >= 0 && wanted > 0; column--) {
    if (parity[column] === 1 || columns.start[column] === columns.start[column + 1]) continue;
    parity[column] = 1;
    wanted--;
  }
  return parity;
}

/** The guessed columns that are sums of later ones: the first ones of the codewords that lie within the guess. */
function dependentColumns(matrix: ParityCheckMatrix, elimination: Elimination, guess: Int32Array): number[] {
  const { solved, split, pivots, gapColumns } = elimination;
  const count = gapColumns.length - pivots.length;
  return leadingColumns(matrix, count, guess, (first, lanes) => {
    const values = new Int32Array(matrix.n);
    for (const [index, column] of gapColumns.entries())
      values[column] = laneWord(lanes, (lane) => solved.get(pivots.length + first + lane, split + index));
    substitute(matrix, elimination, values);
    return values;
  });
}

/** The other columns that add rank: the last ones of the sums of rows that vanish on the guess. */
function missingColumns(matrix: ParityCheckMatrix, elimination: Elimination, others: Int32Array): number[] {
  const { solved, pivots, gapRows } = elimination;
  const pivoted = new Set(pivots);
  const free = [...gapRows.keys()].filter(
    (index) => !pivoted.has(index) && matrix.row(gapRows[index] as number).length > 0,
  );
  return leadingColumns(matrix, free.length, others, (first, lanes) => {
    const weights = new Int32Array(gapRows.length);
    for (let lane = 0; lane < lanes; lane++) weights[free[first + lane] as number] = 1 << (31 - lane);
    for (const [row, pivot] of pivots.entries())
      weights[pivot] = laneWord(lanes, (lane) => solved.get(row, free[first + lane] as number));
    return combineGapRows(matrix, elimination, (index) => weights[index] as number);
  });
}

function laneWord(lanes: number, bit: (lane: number) => number): number {
  let word = 0;
  for (let lane = 0; lane < lanes; lane++) word |= bit(lane) << (31 - lane);
  return word;
}

/** Where the vectors of a space can start, reading `columns` in order. `batch` gives 32 of its spanning set. */
function leadingColumns(
  matrix: ParityCheckMatrix,
  count: number,
  columns: Int32Array,
  batch: (first: number, lanes: number) => Int32Array,
): number[] {
  if ((count / 32) * (matrix.n + matrix.ones) > MOST_SWEEP_STEPS) {
    throw new EliminationLimitError(
      `the last columns of this ${matrix.m} by ${matrix.n} matrix are ${count} short of its rows in rank, which ` +
        "would take too long to settle. Remove redundant rows, or put the parity columns last.",
    );
  }
  // Redundant rows give vectors of zeros, and most columns are zero in every vector: neither takes room.
  const live = new Uint8Array(matrix.n);
  const batches: { first: number; lanes: number }[] = [];
  for (let first = 0; first < count; first += 32) {
    const lanes = Math.min(32, count - first);
    const values = batch(first, lanes);
    const held = columns.filter((column) => values[column] !== 0);
    for (const column of held) live[column] = 1;
    if (held.length > 0) batches.push({ first, lanes });
  }
  const kept = columns.filter((column) => live[column] === 1);
  const space = limitedMatrix(matrix, 32 * batches.length, kept.length);
  for (const [index, { first, lanes }] of batches.entries()) {
    const values = batch(first, lanes);
    for (let place = 0; place < kept.length; place++) {
      for (let word = values[kept[place] as number] as number; word !== 0; word &= word - 1)
        space.flip(32 * index + clz(word & -word), place);
    }
  }
  return space.reduce().map((place) => kept[place] as number);
}
