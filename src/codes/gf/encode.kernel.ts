import { type FieldTables, fieldAdd, fieldMultiply } from "../../math/algebra/field.kernel.ts";
import { type i32, within } from "../../math/fixed/intrinsics.ts";

/** Back-substitution with a dense remainder (Richardson and Urbanke 2001), over GF(q). */
export interface FieldEncoding {
  readonly field: FieldTables;
  /** The terms in each weighted sum: one that gives each target in turn, and then one for each spare check. */
  readonly lengths: Int32Array;
  /** The symbol in each term. */
  readonly columns: Int32Array;
  /** The factor in each term. */
  readonly weights: Uint8Array;
  /** The symbol that each sum gives. */
  readonly targets: Int32Array;
  /** The symbols that no single check solves. */
  readonly gapColumns: Int32Array;
  /** For each spare check, what its sum adds to each of those. */
  readonly corrections: Uint8Array;
  /** Scratch, one element a gap column. */
  readonly gap: Uint8Array;
  /** Where the next sum starts. */
  term: i32;
}

function addProduct(field: FieldTables, sum: i32, a: i32, b: i32): i32 {
  return within(fieldAdd(field, sum, fieldMultiply(field, a, b)), 0, field.order - 1);
}

/** The rows must come in their order. */
export function weightedSum(plan: FieldEncoding, row: i32, symbols: Uint8Array): i32 {
  const first: i32 = plan.term;
  const end: i32 = within(first + (plan.lengths[row] as i32), 0, plan.columns.length);
  plan.term = end;
  let sum: i32 = 0;
  for (let term: i32 = first; term < end; term++) {
    const symbol = symbols[plan.columns[term] as i32] as i32;
    sum = addProduct(plan.field, sum, plan.weights[term] as i32, symbol);
  }
  return sum;
}

export function solveTargets(plan: FieldEncoding, symbols: Uint8Array): void {
  plan.term = 0;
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
  for (let row: i32 = plan.targets.length, at: i32 = 0; row < plan.lengths.length; row++) {
    const sum: i32 = weightedSum(plan, row, symbols);
    for (let index: i32 = 0; index < gap.length; index++, at++)
      gap[index] = addProduct(plan.field, gap[index] as i32, plan.corrections[at] as i32, sum);
  }
  for (let index: i32 = 0; index < gap.length; index++)
    symbols[plan.gapColumns[index] as i32] = gap[index] as i32;
  solveTargets(plan, symbols);
}
