import { flagged } from "../numeric/arrays.ts";
import type { ParityCheckMatrix } from "./matrix.ts";

/**
 * An order in which rows of H solve unknown columns one at a time, once the gap columns are given
 * (Richardson and Urbanke 2001). Row `rows[i]` solves column `columns[i]`.
 */
export interface Triangulation {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly gapColumns: Int32Array;
  /** The rows left over. They fix the gap columns. */
  readonly gapRows: Int32Array;
}

/** A queue by small integer key, whose entries may go stale: `take` skips those. */
class Buckets {
  private readonly items: number[][] = [];

  add(key: number, item: number): void {
    this.items[key] ??= [];
    this.items[key].push(item);
  }

  take(key: number, keys: Int32Array): number | undefined {
    const bucket = this.items[key];
    let item = bucket?.pop();
    while (item !== undefined && keys[item] !== key) item = bucket?.pop();
    return item;
  }

  get top(): number {
    return this.items.length - 1;
  }
}

/** Peels `unknown`, a flag a column. The gap is small, not least: only speed and size depend on it. */
export function triangulate(matrix: ParityCheckMatrix, unknown: Uint8Array): Triangulation {
  const { n, m, rowStart, edgeColumn } = matrix;
  const { start, rows: edgeRow } = matrix.columns;
  const open = unknown.slice();
  const used = new Uint8Array(m);
  const degree = new Int32Array(m);
  /** How many rows with two open columns hold each column: giving it starts that many chains. */
  const pairs = new Int32Array(n);
  const byDegree = new Buckets();
  const byPairs = new Buckets();
  const [rows, columns, gapColumns]: [number[], number[], number[]] = [[], [], []];

  const countPair = (row: number, change: number): void => {
    for (let edge = rowStart[row] as number; edge < (rowStart[row + 1] as number); edge++) {
      const column = edgeColumn[edge] as number;
      if (open[column] === 0) continue;
      pairs[column] = (pairs[column] as number) + change;
      if (change > 0) byPairs.add(pairs[column], column);
    }
  };
  const setDegree = (row: number, value: number): void => {
    if (degree[row] === 2) countPair(row, -1);
    degree[row] = value;
    if (value === 2) countPair(row, 1);
    if (value > 0) byDegree.add(value, row);
  };
  const close = (column: number): void => {
    open[column] = 0;
    pairs[column] = -1;
    for (let place = start[column] as number; place < (start[column + 1] as number); place++) {
      const row = edgeRow[place] as number;
      if (used[row] === 0) setDegree(row, (degree[row] as number) - 1);
    }
  };
  const openColumn = (row: number): number => matrix.row(row).find((column) => open[column] === 1) as number;
  const chooseGap = (): number | undefined => {
    for (let key = byPairs.top; key > 0; key--) {
      const column = byPairs.take(key, pairs);
      if (column !== undefined) return column;
    }
    for (let key = 2; key <= byDegree.top; key++) {
      const row = byDegree.take(key, degree);
      if (row !== undefined) return openColumn(row);
    }
    return undefined;
  };

  const last = peelLoneColumns(matrix, open, used);
  for (let row = m - 1; row >= 0; row--) {
    let count = 0;
    for (let edge = rowStart[row] as number; edge < (rowStart[row + 1] as number); edge++)
      count += open[edgeColumn[edge] as number] as number;
    if (used[row] === 0) setDegree(row, count);
  }
  for (;;) {
    const row = byDegree.take(1, degree);
    const column = row === undefined ? chooseGap() : openColumn(row);
    if (column === undefined) break;
    close(column);
    if (row === undefined) gapColumns.push(column);
    else {
      used[row] = 1;
      rows.push(row);
      columns.push(column);
    }
  }
  return {
    rows: Int32Array.from(rows.concat(last.rows.reverse())),
    columns: Int32Array.from(columns.concat(last.columns.reverse())),
    gapColumns: Int32Array.from(gapColumns.concat([...flagged(open, 1)])).sort(),
    gapRows: flagged(used, 0),
  };
}

/** A column in one remaining row can be solved by it after all else. Takes those out, the last first. */
function peelLoneColumns(
  matrix: ParityCheckMatrix,
  open: Uint8Array,
  used: Uint8Array,
): { rows: number[]; columns: number[] } {
  const { start } = matrix.columns;
  const weight = Int32Array.from(
    open,
    (_, column) => (start[column + 1] as number) - (start[column] as number),
  );
  const waiting = [...flagged(open, 1)].filter((column) => weight[column] === 1);
  const [rows, columns]: [number[], number[]] = [[], []];
  for (let column = waiting.pop(); column !== undefined; column = waiting.pop()) {
    const row = matrix.column(column).find((candidate) => used[candidate] === 0);
    if (row === undefined) continue;
    used[row] = 1;
    open[column] = 0;
    rows.push(row);
    columns.push(column);
    for (const other of matrix.row(row)) {
      weight[other] = (weight[other] as number) - 1;
      if (weight[other] === 1 && open[other] === 1) waiting.push(other);
    }
  }
  return { rows, columns };
}
