import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { asQuasiCyclic, type QuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import type { DecoderGraph } from "./graph.kernel.ts";

/** The DVB standards repeat their address tables over groups of this many message bits. */
const DVB_GROUP = 360;

/**
 * A code of the DVB kind: row i + q j of H is row j of block row i in `message`, and beside it stands a
 * staircase, in which row r holds parity bits r - 1 and r. Here q is the number of block rows.
 */
export interface Staircase {
  readonly message: QuasiCyclic;
}

export interface Graph extends DecoderGraph {
  readonly columns: number;
  /** The most edges in one row. */
  readonly maxDegree: number;
  /** Where present, rows are updated by block rows of this, and not in the order of H. */
  readonly staircase: Staircase | undefined;
}

function byBlockRows(m: number): number[] {
  const q = m / DVB_GROUP;
  return Array.from({ length: m }, (_, place) => Math.floor(place / DVB_GROUP) + q * (place % DVB_GROUP));
}

function findStaircase(matrix: ParityCheckMatrix): Staircase | undefined {
  const k = matrix.n - matrix.m;
  if (k <= 0 || matrix.m === 0 || k % DVB_GROUP !== 0 || matrix.m % DVB_GROUP !== 0) return undefined;
  const rows: Int32Array[] = [];
  for (const index of byBlockRows(matrix.m)) {
    const row = matrix.row(index);
    const split = row.length - (index === 0 ? 1 : 2);
    if (row.at(-1) !== k + index || row[split] !== k + Math.max(0, index - 1)) return undefined;
    if ((row[split - 1] ?? 0) >= k) return undefined;
    rows.push(row.subarray(0, split));
  }
  const message = asQuasiCyclic(ParityCheckMatrix.fromRows(k, rows), DVB_GROUP);
  return message === undefined ? undefined : { message };
}

function buildGraph(layout: LdpcLayout): Graph {
  const { matrix, sentColumns, messageColumns, shortenedColumns } = layout;
  const staircase = layout.quasiCyclic === undefined ? findStaircase(matrix) : undefined;
  const order = staircase === undefined ? undefined : byBlockRows(matrix.m);
  const known = new Uint8Array(matrix.n);
  for (const column of shortenedColumns) known[column] = 1;
  const rowStart = new Int32Array(matrix.m + 1);
  const kept = new Int32Array(matrix.ones);
  let edges = 0;
  let maxDegree = 0;
  for (let place = 0; place < matrix.m; place++) {
    for (const column of matrix.row(order?.[place] ?? place)) if (known[column] === 0) kept[edges++] = column;
    rowStart[place + 1] = edges;
    maxDegree = Math.max(maxDegree, edges - (rowStart[place] as number));
  }
  const edgeColumn = kept.subarray(0, edges);
  const columns = matrix.n;
  return {
    rowStart,
    edgeColumn,
    sentColumns,
    messageColumns,
    shortenedColumns,
    columns,
    maxDegree,
    staircase,
  };
}

const graphs = new WeakMap<LdpcLayout, Graph>();

/** What every decoder of a code walks. Shortened bits are certain, so they are left out of the checks. */
export function decoderGraph(layout: LdpcLayout): Graph {
  const graph = graphs.get(layout) ?? buildGraph(layout);
  graphs.set(layout, graph);
  return graph;
}

/** The same checks, cut into equal layers that are updated in this order. */
export function inLayerOrder(graph: Graph, order: readonly number[] | undefined): Graph {
  if (order === undefined) return graph;
  const height = (graph.rowStart.length - 1) / order.length;
  const rowStart = new Int32Array(graph.rowStart.length);
  const edgeColumn = new Int32Array(graph.edgeColumn.length);
  for (let place = 0; place < rowStart.length - 1; place++) {
    const row = (order[Math.floor(place / height)] as number) * height + (place % height);
    const columns = graph.edgeColumn.subarray(graph.rowStart[row], graph.rowStart[row + 1]);
    edgeColumn.set(columns, rowStart[place]);
    rowStart[place + 1] = (rowStart[place] as number) + columns.length;
  }
  return { ...graph, rowStart, edgeColumn, staircase: undefined };
}
