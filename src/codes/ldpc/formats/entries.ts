import { IntList } from "../../../input/text/int-list.ts";
import { fault, placeIn } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize, LIMITS } from "../../../math/matrix/limits.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { type Circulant, expandQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { missingLift, type Source } from "./source.ts";

/** Lifts rows of circulants. Shifts are taken mod z. */
export function liftBlocks(
  source: Source,
  z: number,
  blockColumns: number,
  rows: readonly (readonly Circulant[])[],
): CodeDefinition {
  const circulants = rows.reduce((sum, row) => sum + row.length, 0);
  checkMatrixSize(source.name, blockColumns * z, rows.length * z, circulants * z);
  const blockRows = rows.map((row) =>
    row.map(({ blockColumn, shift }) => ({ blockColumn, shift: shift % z })),
  );
  const quasiCyclic = { z, blockColumns, blockRows };
  const matrix = expandQuasiCyclic(quasiCyclic);
  return z > 1 ? { matrix, quasiCyclic } : { matrix };
}

/** Gathers a table's nonzero entries in any order. It grows with what the file holds, not with what it promises. */
export class Entries {
  private readonly source: Source;
  private readonly m: number;
  private readonly n: number;
  private readonly rows = new IntList();
  private readonly columns = new IntList();
  private readonly values = new IntList();
  private notBinary: { readonly value: number; readonly line: number | undefined } | undefined;

  constructor(source: Source, m: number, n: number, line?: number) {
    checkMatrixSize(placeIn(source, line), n, m);
    if (m < 1 || n < 1) throw fault(source, line, `a matrix of ${m} rows and ${n} columns is empty.`);
    this.source = source;
    this.m = m;
    this.n = n;
  }

  /** Rows and columns count from 0. */
  add(row: number, column: number, value: number, line?: number): void {
    if (!(row >= 0 && row < this.m && column >= 0 && column < this.n)) {
      const size = `${this.m} rows and ${this.n} columns, counted from 1`;
      throw fault(this.source, line, `row ${row + 1}, column ${column + 1} lies outside the ${size}.`);
    }
    if (value === 0) return;
    if (value !== (value | 0)) {
      throw fault(
        this.source,
        line,
        `row ${row + 1}, column ${column + 1} holds ${value}, not a whole number.`,
      );
    }
    if (value !== 1) this.notBinary ??= { value, line };
    if (this.rows.length === LIMITS.ones) checkMatrixSize(this.source.name, this.n, this.m, LIMITS.ones + 1);
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  /** For a format that lists its entries, which must be ones. */
  sparse(): CodeDefinition {
    const { source, notBinary } = this;
    if (notBinary !== undefined) {
      throw fault(
        source,
        notBinary.line,
        `it holds ${notBinary.value}, so the matrix is not binary. A matrix over GF(q) is read from an alist only.`,
      );
    }
    const matrix = ParityCheckMatrix.fromEntries(this.n, this.m, this.rows.view(), this.columns.view());
    const twice = matrix.repeatedEntry();
    if (twice === undefined) return { matrix };
    const place = `row ${twice.row + 1}, column ${twice.column + 1} (counted from 1)`;
    throw fault(
      source,
      undefined,
      `${place} is listed twice, which could mean 1 or 0. List it once or not at all.`,
    );
  }

  /** For a format that gives every cell: bits, or the shifts of a base matrix. */
  full(): CodeDefinition {
    const { source, notBinary } = this;
    if (source.lift === undefined) {
      if (notBinary === undefined) return this.sparse();
      throw missingLift(
        source,
        notBinary.line,
        `it holds ${notBinary.value}, so it is not a binary H. It may be a base matrix`,
      );
    }
    if (notBinary === undefined) {
      throw fault(
        source,
        undefined,
        "it holds only 0 and 1, which could be bits or shifts. For bits, leave out --lift. " +
          `For shifts, put the line "${this.n} ${this.m} ${source.lift}" above them.`,
      );
    }
    return this.shifts(source.lift);
  }

  /** A base matrix, where a negative number is an empty block. */
  shifts(z: number): CodeDefinition {
    const { source, m, n } = this;
    const [rows, columns, values] = [this.rows.view(), this.columns.view(), this.values.view()];
    const empty = values.reduce((count, value) => count + (value < 0 ? 1 : 0), 0);
    checkMatrixSize(source.name, n * z, m * z, (m * n - empty) * z);
    const grid = new Int32Array(m * n);
    for (const [index, value] of values.entries())
      grid[(rows[index] as number) * n + (columns[index] as number)] = value;
    const blockRows = Array.from({ length: m }, (_, row) =>
      Array.from(grid.subarray(row * n, (row + 1) * n), (shift, blockColumn) => ({
        blockColumn,
        shift,
      })).filter(({ shift }) => shift >= 0),
    );
    const large = values.find((shift) => shift >= z);
    const notes =
      large === undefined ? [] : [`shifts such as ${large} are taken modulo the circulant size, ${z}.`];
    return { ...liftBlocks(source, z, n, blockRows), notes };
  }
}
