import { InputError } from "../../input/errors.ts";
import type { GaloisField } from "../../math/algebra/field.ts";
import type { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { triangulate } from "../../math/matrix/triangulate.ts";
import { type FieldEncoding, solveTargets, weightedSum } from "./encode.kernel.ts";

/** The dense remainder takes time as its cube. */
const MOST_GAP = 1500;

/** H over GF(q): where its entries are, and one nonzero weight for each edge. */
export interface FieldMatrix {
  readonly field: GaloisField;
  readonly matrix: ParityCheckMatrix;
  readonly weights: Uint8Array;
}

/** Vectors in reduced echelon form. Only the first `width` elements can lead; the rest ride along. */
class Echelon {
  readonly rows = new Map<number, Uint8Array>();
  private readonly field: GaloisField;
  private readonly width: number;

  constructor(field: GaloisField, width: number) {
    this.field = field;
    this.width = width;
  }

  /** Reduces `vector` in place, and keeps it unless it depends on the others. */
  add(vector: Uint8Array): boolean {
    for (const [lead, row] of this.rows) this.cancel(vector, row, lead);
    const lead = vector.subarray(0, this.width).findIndex((element) => element !== 0);
    if (lead < 0) return false;
    const scale = this.field.inverse(vector[lead] as number);
    const unit = vector.map((element) => this.field.multiply(element, scale));
    for (const row of this.rows.values()) this.cancel(row, unit, lead);
    this.rows.set(lead, unit);
    return true;
  }

  private cancel(vector: Uint8Array, row: Uint8Array, lead: number): void {
    const { field } = this;
    const factor = field.negate(vector[lead] as number);
    for (let at = lead; factor !== 0 && at < vector.length; at++)
      vector[at] = field.add(vector[at] as number, field.multiply(factor, row[at] as number));
  }
}

/** The sums that solve what they can of the `unknown` columns, with no corrections yet. */
function substitute({ field, matrix, weights }: FieldMatrix, unknown: Uint8Array): FieldEncoding {
  const { rows, columns: targets, gapColumns, gapRows } = triangulate(matrix, unknown);
  if (gapRows.length > MOST_GAP) {
    throw new InputError(
      `encoding this matrix needs a dense remainder of ${gapRows.length} symbols, over the limit of ${MOST_GAP}. Take a shorter code, or more columns of weight 2.`,
    );
  }
  const [lengths, columns, scaled]: [number[], number[], number[]] = [[], [], []];
  for (const [step, row] of [...rows, ...gapRows].entries()) {
    const [first, target] = [columns.length, targets[step]];
    const pivot = target === undefined ? 1 : field.negate(weights[matrix.edgeAt(row, target)] as number);
    for (const [place, column] of matrix.row(row).entries()) {
      if (column === target) continue;
      columns.push(column);
      scaled.push(field.divide(weights[(matrix.rowStart[row] as number) + place] as number, pivot));
    }
    lengths.push(columns.length - first);
  }
  return {
    field,
    lengths: Int32Array.from(lengths),
    term: 0,
    columns: Int32Array.from(columns),
    weights: Uint8Array.from(scaled),
    targets,
    gapColumns,
    corrections: new Uint8Array(0),
    gap: new Uint8Array(gapColumns.length),
  };
}

function spareChecks({ lengths, targets }: FieldEncoding): number {
  return lengths.length - targets.length;
}

/** What a 1 in a free column adds to each spare check, and then the word that it gives. */
function responseOf(plan: FieldEncoding, n: number, column: number): { sums: Uint8Array; word: Uint8Array } {
  const word = new Uint8Array(n);
  word[column] = 1;
  solveTargets(plan, word);
  const sums = new Uint8Array(spareChecks(plan)).map((_, check) =>
    weightedSum(plan, plan.targets.length + check, word),
  );
  return { sums, word };
}

/**
 * Flags the parity columns: from the right, each that is independent of those before. The rule rests on H alone,
 * so that a better triangulation can never change a codeword.
 */
export function findParity(h: FieldMatrix): Uint8Array {
  const { n, m } = h.matrix;
  const split = Math.max(0, n - m);
  const parity = new Uint8Array(n).fill(1, split);
  const plan = substitute(h, parity);
  const checks = spareChecks(plan);
  const basis = new Echelon(h.field, checks);
  // The codewords that lie within the last m columns. The first symbol of each is a message position.
  const codewords = new Echelon(h.field, n);
  const independent = new Echelon(h.field, checks);
  const gapWords: Uint8Array[] = [];
  for (const [index, column] of plan.gapColumns.entries()) {
    const { sums, word } = responseOf(plan, n, column);
    const tagged = new Uint8Array(checks + plan.gapColumns.length);
    tagged.set(sums);
    tagged[checks + index] = 1;
    gapWords.push(word);
    if (basis.add(tagged)) continue;
    const mix = tagged.subarray(checks);
    codewords.add(
      word.map((_, at) =>
        gapWords.reduce(
          (sum, other, gap) => h.field.add(sum, h.field.multiply(mix[gap] as number, other[at] as number)),
          0,
        ),
      ),
    );
  }
  for (const lead of codewords.rows.keys()) parity[lead] = 0;
  for (const [lead, row] of basis.rows) independent.rows.set(lead, row.slice(0, checks));
  for (let column = split - 1; column >= 0 && independent.rows.size < checks; column--)
    parity[column] = Number(independent.add(responseOf(plan, n, column).sums));
  return parity;
}

export function planFieldEncoding(h: FieldMatrix, parity: Uint8Array): FieldEncoding {
  const plan = substitute(h, parity);
  const [checks, gaps] = [spareChecks(plan), plan.gapColumns.length];
  const basis = new Echelon(h.field, checks);
  for (const [index, column] of plan.gapColumns.entries()) {
    const tagged = new Uint8Array(checks + gaps);
    tagged.set(responseOf(plan, h.matrix.n, column).sums);
    tagged[checks + index] = h.field.negate(1);
    basis.add(tagged);
  }
  const corrections = new Uint8Array(checks * gaps);
  for (const [check, row] of basis.rows) corrections.set(row.subarray(checks), check * gaps);
  return { ...plan, corrections };
}
