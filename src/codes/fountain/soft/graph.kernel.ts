import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { checkRow, type FountainRow, type FountainShape, symbolRow } from "../rows.kernel.ts";

/** The precode's checks, and then a row for each symbol that has arrived. Arrays may have room for more. */
export interface FountainGraph {
  rows: i32;
  readonly checks: i32;
  /** The first edge of each row, and the end of the last. */
  readonly rowStart: Int32Array;
  /** The column of each edge. */
  readonly edgeColumn: Int32Array;
}

export function appendGraphRow(graph: FountainGraph, columns: Int32Array, count: i32): void {
  const first = graph.rowStart[graph.rows] as i32;
  for (let index: i32 = 0; index < count; index++) graph.edgeColumn[first + index] = columns[index] as i32;
  graph.rows++;
  graph.rowStart[graph.rows] = first + count;
}

/** Fills an empty graph with the checks and the first `count` symbols. */
export function buildFountainGraph(
  shape: FountainShape,
  row: FountainRow,
  graph: FountainGraph,
  count: i32,
): void {
  for (let check: i32 = 0; check < shape.checks; check++) {
    appendGraphRow(graph, row.columns, checkRow(shape, check, row));
  }
  for (let index: i32 = 0; index < count; index++)
    appendGraphRow(graph, row.columns, symbolRow(shape, index, row));
}

/** The XOR of `values` over a row's columns. */
export function sumOfRow(graph: FountainGraph, values: Int32Array, row: i32): i32 {
  const end = graph.rowStart[row + 1] as i32;
  let sum: i32 = 0;
  for (let edge = graph.rowStart[row] as i32; edge < end; edge++)
    sum ^= values[graph.edgeColumn[edge] as i32] as i32;
  return sum;
}
