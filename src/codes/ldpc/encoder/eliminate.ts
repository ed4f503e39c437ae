import { InputError } from "../../../input/errors.ts";
import { BitMatrix } from "../../../math/algebra/bit-matrix.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { type Triangulation, triangulate } from "../../../math/matrix/triangulate.ts";

/** The most that one dense matrix may take. Reducing a square one of this size takes about a minute. */
const ELIMINATION_LIMIT_BYTES = 64 * 2 ** 20;

/** H is sound, but finding its rank or its encoder would pass the limit. */
export class EliminationLimitError extends InputError {}

export function limitedMatrix({ m, n }: ParityCheckMatrix, rows: number, columns: number): BitMatrix {
  const bytes = rows * Math.ceil(columns / 32) * 4;
  if (bytes <= ELIMINATION_LIMIT_BYTES) return new BitMatrix(rows, columns);
  throw new EliminationLimitError(
    `solving this ${m} by ${n} matrix needs a dense block of ${Math.ceil(bytes / 2 ** 20)} MB, and the limit is ` +
      `${ELIMINATION_LIMIT_BYTES / 2 ** 20} MB. Use a shorter code, or one whose last columns are a staircase.`,
  );
}

/** A triangulation with its dense remainder solved. */
export interface Elimination extends Triangulation {
  /**
   * [S | T] in reduced echelon form, with a row for each gap column. Flipping the gap columns in a row of T
   * flips the gap rows' checks in that row of S.
   */
  readonly solved: BitMatrix;
  /** The column of `solved` where T starts, a multiple of 32. */
  readonly split: number;
  /** For each leading row of `solved`, its pivot: an index into `gapRows`. */
  readonly pivots: readonly number[];
}

/** Solves the triangulated columns of 32 words at once, one in each bit of `values`. */
export function substitute(
  matrix: ParityCheckMatrix,
  { rows, columns }: Triangulation,
  values: Int32Array,
): void {
  const { rowStart, edgeColumn } = matrix;
  for (let step = 0; step < rows.length; step++) {
    const row = rows[step] as number;
    const column = columns[step] as number;
    let sum = values[column] as number;
    for (let edge = rowStart[row] as number; edge < (rowStart[row + 1] as number); edge++)
      sum ^= values[edgeColumn[edge] as number] as number;
    values[column] = sum;
  }
}

/**
 * 32 sums of gap rows at once, each with the triangulated columns cancelled. `weights` says which sums hold
 * each gap row, and the result which hold each column.
 */
export function combineGapRows(
  { n, rowStart, edgeColumn }: ParityCheckMatrix,
  { rows, columns, gapRows }: Triangulation,
  weights: (gapRow: number) => number,
): Int32Array {
  const sums = new Int32Array(n);
  const add = (row: number, lanes: number): void => {
    if (lanes === 0) return;
    for (let edge = rowStart[row] as number; edge < (rowStart[row + 1] as number); edge++) {
      const column = edgeColumn[edge] as number;
      sums[column] = (sums[column] as number) ^ lanes;
    }
  };
  for (let index = 0; index < gapRows.length; index++) add(gapRows[index] as number, weights(index));
  for (let step = rows.length - 1; step >= 0; step--)
    add(rows[step] as number, sums[columns[step] as number] as number);
  return sums;
}

export function eliminate(matrix: ParityCheckMatrix, unknown: Uint8Array): Elimination {
  const order = triangulate(matrix, unknown);
  const { gapColumns, gapRows } = order;
  const split = 32 * Math.ceil(gapRows.length / 32);
  const solved = limitedMatrix(matrix, gapColumns.length, split + gapColumns.length);
  for (let word = 0; word < split / 32 && gapColumns.length > 0; word++) {
    const sums = combineGapRows(matrix, order, (index) =>
      index >> 5 === word ? 1 << (31 - (index & 31)) : 0,
    );
    for (const [index, column] of gapColumns.entries())
      solved.words[index * solved.stride + word] = sums[column] as number;
  }
  for (const index of gapColumns.keys()) solved.flip(index, split + index);
  return { ...order, solved, split, pivots: solved.reduce(gapRows.length) };
}
