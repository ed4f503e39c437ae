import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { sum } from "../../../math/numeric/arrays.ts";
import type { Random } from "../../../math/random.ts";
import { anyPartner, repairGraph, SocketGraph } from "./socket-graph.ts";

export interface GraphRequest {
  /** Of the columns that are placed at random. */
  readonly columnDegrees: Int32Array;
  /** The rows of each further column, placed as given to the right of those. */
  readonly fixedColumns: readonly (readonly number[])[];
  /** The ones of each row that lie in the random columns. */
  readonly rowDegrees: Int32Array;
  readonly girth: number;
}

function pairs(degrees: Int32Array): number {
  return degrees.reduce((total, degree) => total + (degree * (degree - 1)) / 2, 0);
}

/** Joins the sockets of columns and rows at random, then trades edges to reach the girth. Undefined where it cannot. */
export function randomGraph(request: GraphRequest, random: Random): ParityCheckMatrix | undefined {
  const { columnDegrees, fixedColumns, rowDegrees, girth } = request;
  const [n, m] = [columnDegrees.length + fixedColumns.length, rowDegrees.length];
  // Without 4-cycles, no two columns share a pair of rows, and no two rows a pair of columns.
  if (girth > 4 && (pairs(columnDegrees) > (m * (m - 1)) / 2 || pairs(rowDegrees) > (n * (n - 1)) / 2))
    return undefined;
  const fixed = sum(fixedColumns.map((rows) => rows.length));
  const edges = fixed + sum(columnDegrees);
  const [edgeRow, edgeColumn] = [new Int32Array(edges), new Int32Array(edges)];
  let edge = 0;
  for (const [index, rows] of fixedColumns.entries()) {
    edgeRow.set(rows, edge);
    edgeColumn.fill(columnDegrees.length + index, edge, edge + rows.length);
    edge += rows.length;
  }
  for (const [sockets, degrees] of [
    [edgeRow, rowDegrees],
    [edgeColumn, columnDegrees],
  ] as const) {
    edge = fixed;
    for (const [node, degree] of degrees.entries()) {
      sockets.fill(node, edge, edge + degree);
      edge += degree;
    }
  }
  random.shuffle(edgeColumn.subarray(fixed));
  const graph = new SocketGraph(n, m, edgeRow, edgeColumn);
  return repairGraph(graph, girth, fixed, anyPartner(random, fixed, edges)) ? graph.toMatrix() : undefined;
}
