import type { FountainGraph } from "../codes/fountain/soft/graph.kernel.ts";
import type { BitPlane } from "../codes/fountain/soft/sum-product.kernel.ts";

// Kernels do not allocate, so a graph that they build is given its room beforehand.

export function emptyGraph(rows: number, edges: number): FountainGraph {
  return { rows: 0, checks: 0, rowStart: new Int32Array(rows + 1), edgeColumn: new Int32Array(edges) };
}

export function emptyPlane(rows: number, edges: number, columns: number): BitPlane {
  return {
    channel: new Int8Array(rows),
    extrinsic: new Int16Array(rows),
    messages: new Int16Array(edges),
    posteriors: new Int32Array(columns),
    shares: new Int32Array(columns),
  };
}
