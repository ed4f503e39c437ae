import { FAILED } from "../../../core/code.ts";
import { iterateUntilDecoded } from "../../../core/decoding/stepped.ts";
import { costsToFormLlrs } from "../../../math/algebra/symbol-transform.kernel.ts";
import { sumOfRow } from "../soft/graph.kernel.ts";
import { BitPlanes } from "../soft/planes.ts";
import { type BitPlane, clearBitPlane, iterateBitPlane, WEIGHT_ONE } from "../soft/sum-product.kernel.ts";
import { weightTables } from "../soft/tables.ts";
import { decideColumns, doubtOfPlane, isPlaneDecoded } from "../soft/verdict.kernel.ts";
import { inputOf, type SymbolMethod, type SymbolProblem } from "./method.ts";

/**
 * Decodes the top bit of every symbol, then the next given the first, and so on (Ndzana 2009, section 2.3).
 * The iterations are those of the slowest level.
 */
export function multilevelMethod({ block, graph, settings, q }: SymbolProblem): SymbolMethod {
  const { shape } = block;
  const plane = new BitPlanes(graph, shape.columns, 1).planes[0] as BitPlane;
  const tables = weightTables(settings.llrScale);
  const forms = new Int32Array(q);
  return (heard, accept) => {
    const values = new Int32Array(shape.columns);
    let [doubt, slowest] = [0, 0];
    for (let open = q; open > 1; open >>= 1) {
      for (let row = graph.checks; row < graph.rows; row++) {
        const first = (row - graph.checks) * q + sumOfRow(graph, values, row) * open;
        forms.set(heard.subarray(first, first + open));
        costsToFormLlrs(forms, open);
        plane.channel[row] = inputOf(settings, forms[open >> 1] as number);
      }
      clearBitPlane(plane);
      const status = iterateUntilDecoded(settings, {
        iterate: () => iterateBitPlane(graph, tables, plane),
        isDecoded: () => isPlaneDecoded(shape, graph, tables, plane),
      });
      slowest = Math.max(slowest, status === FAILED ? settings.iterations : status);
      const weight = doubtOfPlane(shape, tables, plane);
      doubt = Math.max(doubt, weight < 0 ? Infinity : weight / (2 * WEIGHT_ONE));
      decideColumns(shape, graph, plane);
      values.set(values.map((value, column) => 2 * value + (plane.shares[column] as number)));
    }
    return accept({ values, doubt }) ? slowest : FAILED;
  };
}
