import { IntList } from "../../../input/text/int-list.ts";
import { fault, placeIn } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize, LIMITS } from "../../../math/matrix/limits.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { liftGrid } from "./shifts.ts";
import { FIRST_SUM, missingLift, type Source } from "./source.ts";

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
    if (source.holds === "counts") return this.counts();
    if (source.lift === undefined) {
      if (notBinary === undefined && source.format !== "base-matrix") return this.sparse();
      if (notBinary === undefined) throw missingLift(source, undefined, "it is a base matrix");
      if (source.sums?.[notBinary.value - FIRST_SUM])
        throw missingLift(source, notBinary.line, "it holds sums of circulants");
      throw missingLift(
        source,
        notBinary.line,
        `it holds ${notBinary.value}, so it is not a binary H. It may be a base matrix`,
      );
    }
    if (notBinary === undefined && source.empty === undefined && source.format !== "base-matrix") {
      throw fault(
        source,
        undefined,
        "it holds only 0 and 1, which could be bits or shifts. For bits, leave out --lift. " +
          `For shifts, put the line "${this.n} ${this.m} ${source.lift}" above them.`,
      );
    }
    return this.shifts(source.lift, false);
  }

  /** A base matrix, where a negative number is an empty block. */
  shifts(z: number, zeroIsShift: boolean): CodeDefinition {
    const { source, m, n } = this;
    const empty = this.values.view().filter((value) => value < 0 || value === source.empty).length;
    const circulants = (source.empty === 0 ? this.values.length : m * n) - empty;
    checkMatrixSize(source.name, n * z, m * z, circulants * z);
    return liftGrid(source, this.grid(), n, z, zeroIsShift);
  }

  private grid(): Int32Array {
    const { source, m, n } = this;
    if (m * n > LIMITS.ones)
      throw fault(source, undefined, `a base matrix of ${m} by ${n} is over the limit.`);
    const [rows, columns] = [this.rows.view(), this.columns.view()];
    const grid = new Int32Array(m * n);
    for (const [index, value] of this.values.view().entries())
      grid[(rows[index] as number) * n + (columns[index] as number)] = value;
    return grid;
  }

  private counts(): CodeDefinition {
    const matrix = ParityCheckMatrix.fromEntries(this.n, this.m, this.rows.view(), this.columns.view());
    return { matrix, field: { order: 0, values: this.grid().filter((count) => count !== 0) } };
  }
}
