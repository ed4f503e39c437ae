import { BitMatrix } from "../../math/algebra/bit-matrix.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import type { Check } from "./polytope.ts";

/** Sums of checks in which each doubtful column stands alone, as far as the rank of H allows. */
export interface Echelon {
  readonly checks: readonly Check[];
  /** For each, the column that no other holds. */
  readonly pivots: readonly number[];
}

/** Eliminates on the columns that lie nearest 1/2, and among equals on those of least cost. */
export function echelonAt(checks: readonly Check[], point: Float64Array, costs: Float64Array): Echelon {
  const sureness = point.map(
    (value, column) => Math.round(1e3 * Math.abs(value - 0.5)) + Math.abs(costs[column] as number) / 2e4,
  );
  const order = upTo(point.length).sort((a, b) => (sureness[a] as number) - (sureness[b] as number));
  const matrix = BitMatrix.fromSupports(checks, order);
  const places = matrix.reduce();
  return {
    checks: places.map((_, row) => new Int32Array(order.filter((_, place) => matrix.get(row, place) === 1))),
    pivots: places.map((place) => order[place] as number),
  };
}

/**
 * A cheap codeword near the point, by ordered statistics (Fossorier and Lin 1995): the sure columns are rounded,
 * at most one of them is then flipped, and the pivots follow.
 */
export function nearbyCodeword(
  { checks, pivots }: Echelon,
  point: Float64Array,
  costs: Float64Array,
): Float64Array {
  const word = point.map(Math.round);
  const flipCost = (column: number): number => (1 - 2 * (word[column] as number)) * (costs[column] as number);
  const settle = (): void => {
    for (const [row, check] of checks.entries()) {
      const pivot = pivots[row] as number;
      word[pivot] = check.reduce((sum, column) => sum ^ (word[column] as number), word[pivot] as number);
    }
  };
  settle();
  const changes = word.map((_, column) => flipCost(column));
  for (const [row, check] of checks.entries()) {
    const change = flipCost(pivots[row] as number);
    for (const column of check) changes[column] = (changes[column] as number) + change;
  }
  for (const pivot of pivots) changes[pivot] = 0;
  const best = changes.indexOf(Math.min(...changes));
  if ((changes[best] as number) < 0) word[best] = 1 - (word[best] as number);
  settle();
  return word;
}
