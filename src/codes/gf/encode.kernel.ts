import { type FieldTables, fieldAdd, fieldMultiply } from "../../math/algebra/field.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** Back-substitution with a dense remainder (Richardson and Urbanke 2001), over GF(q). */
export interface FieldEncoding {
  readonly field: FieldTables;
  /** Weighted sums of symbols: one that gives each target in turn, and then one for each spare check. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Uint8Array;
  readonly targets: Int32Array;
  /** The symbols that no single check solves, and for each spare check what its sum adds to each of them. */
  readonly gapColumns: Int32Array;
  readonly corrections: Uint8Array;
  /** Scratch, one element a gap column. */
  readonly gap: Uint8Array;
}

export function weightedSum(plan: FieldEncoding, row: i32, symbols: Uint8Array): i32 {
  const end = plan.starts[row + 1] as i32;
  let sum: i32 = 0;
  for (let term = plan.starts[row] as i32; term < end; term++) {
    const symbol = symbols[plan.columns[term] as i32] as i32;
    sum = fieldAdd(plan.field, sum, fieldMultiply(plan.field, plan.weights[term] as i32, symbol));
  }
  return sum;
}

export function solveTargets(plan: FieldEncoding, symbols: Uint8Array): void {
  for (let row: i32 = 0; row < plan.targets.length; row++)
    symbols[plan.targets[row] as i32] = weightedSum(plan, row, symbols);
}

/** Completes a codeword whose message symbols are in place. */
export function completeSymbols(plan: FieldEncoding, symbols: Uint8Array): void {
  const gap = plan.gap;
  gap.fill(0);
  for (let index: i32 = 0; index < gap.length; index++) symbols[plan.gapColumns[index] as i32] = 0;
  solveTargets(plan, symbols);
  if (gap.length === 0) return;
  for (let row: i32 = plan.targets.length, at: i32 = 0; row < plan.starts.length - 1; row++) {
    const sum: i32 = weightedSum(plan, row, symbols);
    for (let index: i32 = 0; index < gap.length; index++, at++)
      gap[index] = fieldAdd(
        plan.field,
        gap[index] as i32,
        fieldMultiply(plan.field, plan.corrections[at] as i32, sum),
      );
  }
  for (let index: i32 = 0; index < gap.length; index++)
    symbols[plan.gapColumns[index] as i32] = gap[index] as i32;
  solveTargets(plan, symbols);
}
