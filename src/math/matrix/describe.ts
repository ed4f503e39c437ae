import type { JsonObject } from "../../input/json.ts";
import { findShortCycles } from "./cycles.ts";
import type { ParityCheckMatrix } from "./matrix.ts";
import { lengthCounts } from "./matrix.ts";
import type { QuasiCyclic } from "./quasi-cyclic.ts";

/** Stands for a figure that would take too long or too much memory. */
export const NOT_COMPUTED = "not computed";

/** What `inspect` says of the Tanner graph: everything that needs no elimination. */
export function describeGraph(matrix: ParityCheckMatrix, quasiCyclic?: QuasiCyclic): JsonObject {
  const { girth = NOT_COMPUTED, counts } = findShortCycles(matrix, quasiCyclic?.z);
  const acyclic = girth === Number.POSITIVE_INFINITY;
  return {
    girth: acyclic ? null : girth,
    shortCycles: acyclic || counts.size > 0 ? Object.fromEntries(counts) : NOT_COMPUTED,
    columnDegrees: Object.fromEntries(lengthCounts(matrix.columns.start)),
    rowDegrees: Object.fromEntries(lengthCounts(matrix.rowStart)),
    quasiCyclic:
      quasiCyclic === undefined
        ? null
        : {
            z: quasiCyclic.z,
            blockRows: quasiCyclic.blockRows.length,
            blockColumns: quasiCyclic.blockColumns,
          },
    sha256: matrix.sha256(),
  };
}
