import { numberLists } from "../../../input/text/number-lists.ts";
import { primeFrom } from "../../../math/algebra/field.ts";
import type { FountainGraph } from "../erasure/reception.ts";
import { listRaptorqFixed, listRaptorqSymbol, type RaptorqShape, raptorqChecksAt } from "./rows.kernel.ts";
import { DEGREE_BOUNDS, RANDOM_WORDS, SYSTEMATIC_INDICES } from "./tables.ts";

export const RAPTORQ_MOST_SOURCES = 56403;
/** An encoding symbol id has 24 bits. */
export const RAPTORQ_INDEXES = 2 ** 24;
/** Of a symbol: 30 LT columns and 2 more. */
export const RAPTORQ_MOST_DEGREE = 32;

let tables: (Pick<RaptorqShape, "randomWords" | "degreeBounds"> & { indices: number[][] }) | undefined;

export function raptorqShape(sources: number): RaptorqShape {
  tables ??= {
    randomWords: Int32Array.from(numberLists(RANDOM_WORDS).flat()),
    degreeBounds: Int32Array.from(numberLists(DEGREE_BOUNDS).flat()),
    indices: numberLists(SYSTEMATIC_INDICES),
  };
  const { randomWords, degreeBounds, indices } = tables;
  const [padded = 0, index = 0, ldpcChecks = 0, hdpcChecks = 0, ltColumns = 0] =
    indices.find(([most = 0]) => most >= sources) ?? [];
  const piColumns = padded + ldpcChecks + hdpcChecks - ltColumns;
  return {
    sources,
    padded,
    ldpcChecks,
    hdpcChecks,
    ltColumns,
    piColumns,
    lastColumn: ltColumns + piColumns - 1,
    piPrime: primeFrom(piColumns),
    tupleFactor: (53591 + 997 * index) | 1,
    tupleOffset: 10267 * (index + 1),
    randomWords,
    degreeBounds,
  };
}

export function raptorqGraph(shape: RaptorqShape): FountainGraph {
  const { sources, padded, ldpcChecks, hdpcChecks, ltColumns, piColumns } = shape;
  const listed = new Int32Array(Math.max(RAPTORQ_MOST_DEGREE, 3 * Math.ceil(ltColumns / ldpcChecks)));
  return {
    sources,
    systematic: true,
    columns: ltColumns + piColumns,
    peelable: ltColumns,
    fixedRows: ldpcChecks + padded - sources,
    checks: hdpcChecks,
    listed,
    listFixed: (row) => listRaptorqFixed(shape, listed, row),
    listSymbol: (index) => listRaptorqSymbol(shape, listed, index),
    checksAt: (column) => raptorqChecksAt(shape, column),
  };
}
