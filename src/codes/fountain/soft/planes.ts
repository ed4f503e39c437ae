import { InputError } from "../../../input/errors.ts";
import type { FountainBlock } from "../block.ts";
import { appendGraphRow, type FountainGraph } from "./graph.kernel.ts";
import { type BitPlane, clearBitPlane } from "./sum-product.kernel.ts";

/** The most messages that a soft decoder may hold. */
const MAX_MESSAGES = 2 ** 28;

export function checkMessageCount(count: number): void {
  if (count <= MAX_MESSAGES) return;
  throw new InputError(
    `this decoder would hold ${count.toLocaleString("en-US")} messages, over the limit of ` +
      `${MAX_MESSAGES.toLocaleString("en-US")}. Take fewer or shorter symbols, or the erasure decoder.`,
  );
}

function resized<T extends Int8Array | Int16Array | Int32Array>(old: T, length: number): T {
  const grown = new (old.constructor as new (length: number) => T)(length);
  grown.set(old);
  return grown;
}

/** The graph of the checks and the first `count` symbols. */
export function graphOf(block: FountainBlock, count: number): FountainGraph {
  const rows = [...block.checks(), ...Array.from({ length: count }, (_, index) => block.neighbours(index))];
  const graph: FountainGraph = {
    rows: 0,
    checks: block.shape.checks,
    rowStart: new Int32Array(rows.length + 1),
    edgeColumn: new Int32Array(rows.reduce((sum, row) => sum + row.length, 0)),
  };
  for (const row of rows) appendGraphRow(graph, row, row.length);
  return graph;
}

/** Binary decoders that share one graph, which may grow without their losing what they have learnt. */
export class BitPlanes {
  graph: FountainGraph;
  planes: BitPlane[];
  /** Those of every plane, one plane after another. */
  readonly posteriors: Int32Array;

  constructor(graph: FountainGraph, columns: number, count: number) {
    checkMessageCount(count * (graph.edgeColumn.length + columns));
    this.graph = graph;
    this.posteriors = new Int32Array(count * columns);
    const shares = new Int32Array(columns);
    this.planes = Array.from({ length: count }, (_, index) => ({
      channel: new Int8Array(graph.rows),
      extrinsic: new Int16Array(graph.rows),
      messages: new Int16Array(graph.edgeColumn.length),
      posteriors: this.posteriors.subarray(index * columns, (index + 1) * columns),
      shares,
    }));
  }

  clear(): void {
    for (const plane of this.planes) clearBitPlane(plane);
  }

  /** Adds a row of distinct columns, as yet erased, and returns its number. */
  addRow(columns: Int32Array): number {
    const { rows, rowStart, edgeColumn } = this.graph;
    const edges = (rowStart[rows] as number) + columns.length;
    if (rows + 1 >= rowStart.length || edges > edgeColumn.length) {
      this.grow(2 * rows + 1, Math.max(edgeColumn.length, 2 * edges));
    }
    appendGraphRow(this.graph, columns, columns.length);
    return rows;
  }

  private grow(rows: number, edges: number): void {
    checkMessageCount(this.planes.length * edges);
    const { rowStart, edgeColumn } = this.graph;
    const room = Math.max(rows, rowStart.length);
    this.graph = {
      ...this.graph,
      rowStart: resized(rowStart, room + 1),
      edgeColumn: resized(edgeColumn, edges),
    };
    this.planes = this.planes.map((plane) => ({
      ...plane,
      channel: resized(plane.channel, room),
      extrinsic: resized(plane.extrinsic, room),
      messages: resized(plane.messages, edges),
    }));
  }
}
