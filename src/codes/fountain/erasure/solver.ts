import { BitMatrix, wordBit, xorWords } from "../../../math/algebra/bit-matrix.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { type Triangulation, triangulate } from "../../../math/matrix/triangulate.ts";
import { Slab } from "./slab.ts";

function xorInto(to: Int32Array, from: Int32Array, start: number): void {
  xorWords(to, 0, from, start, to.length);
}

/** An equation on the inactive columns alone, in echelon form. */
interface DenseRow {
  readonly equation: number;
  readonly bits: Int32Array;
  readonly pivot: number;
  /** The earlier dense rows that were added to it. */
  readonly added: Int32Array;
}

/**
 * Solves sparse equations over GF(2) by peeling. Where peeling stalls, a column is made inactive: it is carried
 * as an unknown, and a small dense system settles all those at the end (Shokrollahi and Luby 2011, ch. 3).
 * The work is first done on the graph alone, so symbols are touched only once a solution is certain.
 */
export class InactivationSolver {
  private readonly equations: Int32Array[];
  private readonly order: Triangulation;
  /** Row c: which inactive columns sum into column c. */
  private readonly dependence: BitMatrix;
  private readonly dense: DenseRow[] = [];

  /** Each equation lists distinct columns. */
  constructor(columns: number, equations: readonly Int32Array[]) {
    this.equations = [...equations];
    this.order = triangulate(ParityCheckMatrix.fromRows(columns, equations), new Uint8Array(columns).fill(1));
    this.dependence = new BitMatrix(columns, this.inactive);
    for (const [place, column] of this.order.gapColumns.entries()) this.dependence.flip(column, place);
    this.substitute(new Slab(this.dependence.words, this.dependence.stride), []);
    for (const equation of this.order.gapRows) this.reduce(equation);
  }

  get inactive(): number {
    return this.order.gapColumns.length;
  }

  /** The columns less the rank: each further equation lowers it by one at most. */
  get deficit(): number {
    return this.inactive - this.dense.length;
  }

  /** Takes one more equation, unless it follows from the others. Returns whether it did. */
  add(equation: Int32Array): boolean {
    const useful = this.reduce(this.equations.push(equation) - 1);
    if (!useful) this.equations.pop();
    return useful;
  }

  /**
   * The columns, `width` words each. `values[e]` is the sum of equation e, or undefined for zero.
   * With a deficit, it is one of the solutions.
   */
  solve(values: readonly (Int32Array | undefined)[], width: number): Int32Array {
    const columns = this.dependence.rows;
    // The dense rows' sums follow the columns.
    const words = new Int32Array((columns + this.dense.length) * width);
    const slab = new Slab(words, width);
    if (this.dense.length > 0) {
      this.substitute(slab, values);
      this.solveInactive(slab, values);
    }
    this.substitute(slab, values);
    return words.subarray(0, columns * width);
  }

  /** Works out the peeled columns, in order, from the inactive ones. */
  private substitute(slab: Slab, values: readonly (Int32Array | undefined)[]): void {
    const { rows, columns } = this.order;
    for (let step = 0; step < rows.length; step++) {
      const equation = rows[step] as number;
      slab.set(columns[step] as number, values[equation]);
      slab.add(columns[step] as number, this.equations[equation] as Int32Array);
    }
  }

  private reduce(equation: number): boolean {
    if (this.deficit === 0) return false;
    const { words, stride } = this.dependence;
    const bits = new Int32Array(stride);
    for (const column of this.equations[equation] as Int32Array) xorInto(bits, words, column * stride);
    const added: number[] = [];
    for (let index = 0; index < this.dense.length; index++) {
      const row = this.dense[index] as DenseRow;
      if (!wordBit(bits, row.pivot)) continue;
      xorInto(bits, row.bits, 0);
      added.push(index);
    }
    const word = bits.findIndex((value) => value !== 0);
    if (word < 0) return false;
    this.dense.push({
      equation,
      bits,
      pivot: 32 * word + Math.clz32(bits[word] as number),
      added: new Int32Array(added),
    });
    return true;
  }

  /** The slab holds the columns as they would be with every inactive one zero. */
  private solveInactive(slab: Slab, values: readonly (Int32Array | undefined)[]): void {
    const first = this.dependence.rows;
    for (const [index, { equation, added }] of this.dense.entries()) {
      slab.set(first + index, values[equation]);
      slab.add(first + index, this.equations[equation] as Int32Array);
      slab.add(
        first + index,
        added.map((row) => first + row),
      );
    }
    const solved: { readonly pivot: number; readonly column: number }[] = [];
    for (let index = this.dense.length - 1; index >= 0; index--) {
      const { pivot, bits } = this.dense[index] as DenseRow;
      const column = this.order.gapColumns[pivot] as number;
      const terms = solved.filter((later) => wordBit(bits, later.pivot)).map((later) => later.column);
      slab.add(column, new Int32Array([first + index, ...terms]));
      solved.push({ pivot, column });
    }
  }
}
