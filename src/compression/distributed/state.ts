import { appendGraphRow } from "../../codes/fountain/soft/graph.kernel.ts";
import { weightTables } from "../../codes/fountain/soft/tables.ts";
import type { TriangularPlan } from "../../codes/ldpc/encoder/triangular.kernel.ts";
import { planTriangular } from "../../codes/ldpc/encoder/triangular.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { intRange } from "../../math/numeric/arrays.ts";
import { emptyGraph, emptyPlane } from "../room.ts";
import { PRIOR_SCALE } from "../symbols.kernel.ts";
import type { OrderedSearch } from "./ordered.kernel.ts";
import type { Rows } from "./schemes.ts";
import type { BlindDecoder } from "./server.kernel.ts";
import type { StreamPlan } from "./stream.kernel.ts";
import { WEAK_COLUMNS } from "./weak.kernel.ts";

export type StreamShape = Pick<StreamPlan, "crcBytes" | "crcPolynomial" | "bytes">;

export function planStream({ sources, terms, ranges }: Rows, shape: StreamShape): StreamPlan {
  const rows = [...sources, ...terms];
  const graph = emptyGraph(
    rows.length,
    rows.reduce((sum, row) => sum + row.length, 0),
  );
  for (const row of rows) appendGraphRow(graph, Int32Array.from(row), row.length);
  return {
    ...shape,
    bits: sources.length,
    graph,
    firsts: Int32Array.from(ranges, ([first]) => first),
    ends: Int32Array.from(ranges, ([, end]) => end),
    columns: new Int32Array(sources.length),
  };
}

/** Solving is encoding, with the terms as the message and the reading as the parity that is sent. */
export function planSolver({ sources, terms }: Rows): TriangularPlan {
  const firstColumn = terms.length + sources.length;
  const matrix = ParityCheckMatrix.fromRows(
    firstColumn + sources.length,
    [...terms, ...sources].map((row, own) => [own, ...Array.from(row, (column) => firstColumn + column)]),
  );
  return planTriangular({
    matrix,
    constraints: matrix,
    quasiCyclic: undefined,
    messageColumns: intRange(0, terms.length),
    shortenedColumns: new Int32Array(0),
    sentColumns: intRange(terms.length, firstColumn),
  });
}

/** Past this the search takes longer than sum-product, and saves little. */
const MOST_SEARCHED_BITS = 1024;

/** Each search puts a wrong guess to the CRC, which 16 bits would let pass too often. */
function emptySearch({ bits, crcBytes, ends }: StreamPlan): OrderedSearch {
  const searches = bits <= MOST_SEARCHED_BITS && crcBytes === 4;
  const [length, words] = searches ? [bits, Math.ceil(ends.length / 32)] : [0, 0];
  return {
    beliefs: new Int32Array(length),
    order: new Int32Array(length),
    vectors: new Int32Array((length + 3) * words),
    solved: new Int32Array(32 * words),
    costs: new Int32Array(1024 * words),
    flipCosts: new Int32Array(length),
    words: 0,
  };
}

export interface ServerKeys {
  /** The bits of a sample. Each place in it has its own chance of differing. */
  readonly word: number;
  readonly step: number;
}

export function createBlindDecoder(
  plan: StreamPlan,
  solver: TriangularPlan,
  { word, step }: ServerKeys,
  iterations: number,
): BlindDecoder {
  const { bits, graph, ends } = plan;
  const weak = plan.crcBytes === 4 ? Math.min(bits, WEAK_COLUMNS) : 0;
  return {
    decoder: {
      plan,
      graph: emptyGraph(graph.rows, graph.edgeColumn.length),
      plane: emptyPlane(graph.rows, graph.edgeColumn.length, bits),
      tables: weightTables(PRIOR_SCALE),
      solver,
      sums: new Uint8Array(ends.length + 1),
      terms: new Uint8Array(byteLength(ends.length)),
      odd: new Uint8Array(bits),
      reading: new Uint8Array(byteLength(bits)),
    },
    search: emptySearch(plan),
    weak: { columns: new Int32Array(weak), changes: new Int32Array(weak) },
    iterations,
    step,
    flips: new Int32Array(word),
    agreement: new Int32Array(bits),
    estimates: new Int32Array(bits),
    zeros: new Uint8Array(byteLength(bits)),
    stream: new Uint8Array(plan.bytes),
  };
}
