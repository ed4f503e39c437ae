import { byteLength, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { FILL, type LdpcLayout } from "../../../math/matrix/layout.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { type Elimination, eliminate } from "./eliminate.ts";
import { frameShape, perLayout, tailColumns } from "./shape.ts";
import type { TriangularPlan } from "./triangular.kernel.ts";

const NO_VARIABLE = -1;

/** The steps that the `needed` columns depend on, in order. Flags the columns that those steps read. */
function stepsFor(matrix: ParityCheckMatrix, { rows, columns }: Elimination, needed: Uint8Array): number[] {
  const steps: number[] = [];
  for (let step = rows.length - 1; step >= 0; step--) {
    if (needed[columns[step] as number] === 0) continue;
    steps.push(step);
    for (const column of matrix.row(rows[step] as number)) needed[column] = 1;
  }
  return steps.reverse();
}

function packCorrections({ solved, split, pivots, gapColumns }: Elimination): Uint8Array {
  const bytes = byteLength(gapColumns.length);
  const corrections = new Uint8Array(pivots.length * bytes);
  for (const row of pivots.keys()) {
    for (let index = 0; index < gapColumns.length; index++)
      xorBit(corrections, 8 * bytes * row + index, solved.get(row, split + index));
  }
  return corrections;
}

/** Works for any H. Rows that no sent bit depends on are left out. */
export const planTriangular: (layout: LdpcLayout) => TriangularPlan = perLayout((layout) => {
  const { constraints: matrix, messageColumns, shortenedColumns } = layout;
  const shape = frameShape(layout);
  const firstUnknown = 8 * byteLength(shape.messageBits);
  const unknown = new Uint8Array(matrix.n).fill(1);
  const variables = new Int32Array(matrix.n).fill(NO_VARIABLE);
  for (const column of shortenedColumns) unknown[column] = 0;
  for (const [bit, column] of messageColumns.entries()) {
    unknown[column] = 0;
    variables[column] = bit;
  }

  // A parity bit is solved where it is first sent. Any other bit of the tail is a copy.
  const copies: number[] = [];
  const tail = tailColumns(layout, shape);
  for (const [bit, column] of tail.entries()) {
    if (column === FILL) continue;
    if (variables[column] === NO_VARIABLE) variables[column] = firstUnknown + bit;
    else copies.push(2, firstUnknown + bit, variables[column] as number);
  }
  let workBits = tail.length;
  const variableOf = (column: number): number => {
    if (variables[column] === NO_VARIABLE) variables[column] = firstUnknown + workBits++;
    return variables[column] as number;
  };
  const addSum = (sums: number[], row: number, solves: number = FILL): void => {
    const count = sums.push(0) - 1;
    if (solves !== FILL) sums.push(variableOf(solves));
    for (const column of matrix.row(row)) {
      const shortened = unknown[column] === 0 && variables[column] === NO_VARIABLE;
      if (column !== solves && !shortened) sums.push(variableOf(column));
    }
    sums[count] = sums.length - count - 1;
  };

  const elimination = eliminate(matrix, unknown);
  const needed = new Uint8Array(matrix.n);
  const checks: number[] = [];
  for (const pivot of elimination.pivots) {
    const row = elimination.gapRows[pivot] as number;
    addSum(checks, row);
    for (const column of matrix.row(row)) needed[column] = 1;
  }
  const rows: number[] = [];
  const addStep = (step: number): void =>
    addSum(rows, elimination.rows[step] as number, elimination.columns[step]);
  const trial = new Set(stepsFor(matrix, elimination, needed));
  trial.forEach(addStep);
  const trialLength = rows.length;
  for (const column of tail) if (column !== FILL) needed[column] = 1;
  for (const step of stepsFor(matrix, elimination, needed)) if (!trial.has(step)) addStep(step);
  const gapVariables = elimination.gapColumns.map(variableOf);
  return {
    shape,
    firstUnknown,
    rows: Int32Array.from(rows.concat(copies)),
    trialLength,
    checks: Int32Array.from(checks),
    gapVariables,
    corrections: packCorrections(elimination),
    work: new Uint8Array(byteLength(workBits)),
    gap: new Uint8Array(byteLength(gapVariables.length)),
  };
});
