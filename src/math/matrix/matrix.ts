import { sha256 } from "@noble/hashes/sha2.js";
import { toHex } from "../algebra/bits.ts";

/**
 * A sparse binary matrix H, which is also its Tanner graph. The ones are numbered row by row, and called
 * edges: row r owns edges rowStart[r] up to rowStart[r + 1], and edge e lies in column edgeColumn[e].
 */
export class ParityCheckMatrix {
  /** Columns. */
  readonly n: number;
  /** Rows. */
  readonly m: number;
  readonly rowStart: Int32Array;
  /** Ascending within each row, with no repeats. */
  readonly edgeColumn: Int32Array;
  private byColumn: ColumnView | undefined;

  constructor(n: number, rowStart: Int32Array, edgeColumn: Int32Array) {
    this.n = n;
    this.m = rowStart.length - 1;
    this.rowStart = rowStart;
    this.edgeColumn = edgeColumn;
  }

  /** Each row lists its columns in any order. A column listed twice cancels, as over GF(2). */
  static fromRows(n: number, rows: readonly ArrayLike<number>[]): ParityCheckMatrix {
    const rowStart = new Int32Array(rows.length + 1);
    const edgeColumn = new Int32Array(rows.reduce((sum, row) => sum + row.length, 0));
    let edges = 0;
    rows.forEach((row, index) => {
      const first = edges;
      edgeColumn.set(row, first);
      for (const column of edgeColumn.subarray(first, first + row.length).sort()) {
        if (column < 0 || column >= n) throw new RangeError(`row ${index} names column ${column} of ${n}`);
        if (edges > first && edgeColumn[edges - 1] === column) edges--;
        else edgeColumn[edges++] = column;
      }
      rowStart[index + 1] = edges;
    });
    return new ParityCheckMatrix(n, rowStart, edgeColumn.slice(0, edges));
  }

  /** From the row and column of each one, in any order. The caller rules out repeats: see `repeatedEntry`. */
  static fromEntries(n: number, m: number, rows: Int32Array, columns: Int32Array): ParityCheckMatrix {
    const { start, place } = groupByNode(rows, m);
    const edgeColumn = new Int32Array(rows.length);
    for (let entry = 0; entry < rows.length; entry++)
      edgeColumn[place[entry] as number] = columns[entry] as number;
    const matrix = new ParityCheckMatrix(n, start, edgeColumn);
    for (let row = 0; row < m; row++)
      if ((start[row + 1] as number) - (start[row] as number) > 1) matrix.row(row).sort();
    return matrix;
  }

  get ones(): number {
    return this.edgeColumn.length;
  }

  row(index: number): Int32Array {
    return this.edgeColumn.subarray(this.rowStart[index], this.rowStart[index + 1]);
  }

  /** The rows that hold a one in this column, ascending. */
  column(index: number): Int32Array {
    const { start, rows } = this.columns;
    return rows.subarray(start[index], start[index + 1]);
  }

  get columns(): ColumnView {
    this.byColumn ??= indexByColumn(this);
    return this.byColumn;
  }

  /** The edge at this row and column, or -1. */
  edgeAt(row: number, column: number): number {
    let low = this.rowStart[row] as number;
    let high = this.rowStart[row + 1] as number;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.edgeColumn[middle] === column) return middle;
      if ((this.edgeColumn[middle] as number) < column) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** A place that a row lists twice, which a sound matrix does not have. */
  repeatedEntry(): { readonly row: number; readonly column: number } | undefined {
    const { rowStart, edgeColumn } = this;
    for (let row = 0; row < this.m; row++) {
      for (let edge = (rowStart[row] as number) + 1; edge < (rowStart[row + 1] as number); edge++) {
        if (edgeColumn[edge] === edgeColumn[edge - 1]) return { row, column: edgeColumn[edge] as number };
      }
    }
    return undefined;
  }

  transposed(): ParityCheckMatrix {
    return new ParityCheckMatrix(this.m, this.columns.start, this.columns.rows);
  }

  /** Whether H x = 0, for a word of one 0 or 1 an element. */
  accepts(word: ArrayLike<number>): boolean {
    for (let row = 0; row < this.m; row++) {
      if (this.row(row).reduce((sum, column) => sum ^ (word[column] as number), 0) !== 0) return false;
    }
    return true;
  }

  /** SHA-256 of one line a row: its columns, from 0, joined by spaces. */
  sha256(): string {
    const lines = Array.from({ length: this.m }, (_, row) => `${this.row(row).join(" ")}\n`);
    return toHex(sha256(new TextEncoder().encode(lines.join(""))));
  }
}

/** The same ones by column: column c owns places start[c] up to start[c + 1] of `rows` and `edges`. */
export interface ColumnView {
  readonly start: Int32Array;
  readonly rows: Int32Array;
  readonly edges: Int32Array;
}

function indexByColumn({ n, m, rowStart, edgeColumn, ones }: ParityCheckMatrix): ColumnView {
  const { start, place } = groupByNode(edgeColumn, n);
  const rows = new Int32Array(ones);
  const edges = new Int32Array(ones);
  for (let row = 0; row < m; row++) {
    for (let edge = rowStart[row] as number; edge < (rowStart[row + 1] as number); edge++) {
      rows[place[edge] as number] = row;
      edges[place[edge] as number] = edge;
    }
  }
  return { start, rows, edges };
}

/** The length of each list, where list i runs from start[i] up to start[i + 1]. */
export function listLengths(start: Int32Array): Int32Array {
  return start.subarray(1).map((end, list) => end - (start[list] as number));
}

export function longestList(start: Int32Array): number {
  return listLengths(start).reduce((most, length) => Math.max(most, length), 0);
}

/** How many lists have each length. */
export function lengthCounts(start: Int32Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (const length of listLengths(start)) counts.set(length, (counts.get(length) ?? 0) + 1);
  return counts;
}

/** Places of the edges of each node: node i owns start[i] up to start[i + 1]. */
export function groupByNode(nodeOfEdge: Int32Array, nodes: number): { start: Int32Array; place: Int32Array } {
  const start = new Int32Array(nodes + 1);
  for (const node of nodeOfEdge) start[node + 1] = (start[node + 1] as number) + 1;
  for (let node = 0; node < nodes; node++)
    start[node + 1] = (start[node + 1] as number) + (start[node] as number);
  const next = start.slice();
  const place = nodeOfEdge.map((node) => {
    next[node] = (next[node] as number) + 1;
    return (next[node] as number) - 1;
  });
  return { start, place };
}
