import { OCTET_BITS } from "./dense.kernel.ts";
import { beginReception, offerSymbol, type Reception } from "./reception.kernel.ts";

/** The rows of a fountain, as its erasure decoder needs them. */
export interface FountainGraph
  extends Pick<Reception, "sources" | "systematic" | "listed" | "listFixed" | "listSymbol"> {
  readonly columns: number;
  /** The columns that are not inactive from the start. */
  readonly peelable: number;
  readonly fixedRows: number;
  /** RaptorQ's checks over GF(256). */
  readonly checks: number;
  readonly checksAt: (column: number) => number;
}

/** What a decoder has room for. */
export interface Room {
  readonly symbols: number;
  readonly edges: number;
  readonly inactive: number;
}

export function slotCount({ columns, checks }: FountainGraph, inactive: number): number {
  return columns + inactive + checks + 1;
}

/** Fresh state, with `slotWords` for each slot. Its `sum` does nothing, until the owner of the symbols gives one. */
export function createReception(
  graph: FountainGraph,
  { symbols, edges, inactive }: Room,
  slotWords: number = 0,
): Reception {
  const {
    sources,
    systematic,
    listed,
    listFixed,
    listSymbol,
    columns,
    peelable,
    fixedRows,
    checks,
    checksAt,
  } = graph;
  const rows = fixedRows + symbols;
  const stride = Math.ceil(inactive / 32);
  const list = (length: number): Int32Array => new Int32Array(length);
  const words = list(Math.max(edges, columns * stride, slotCount(graph, inactive) * slotWords));
  const terms = list(Math.max(listed.length, inactive + checks));
  const sparse = {
    columns,
    peelable,
    starts: list(rows + 1),
    edges: list(edges),
    degrees: list(rows),
    ripple: list(rows),
    states: new Uint8Array(columns),
    firsts: list(columns + 1),
    parents: list(columns),
    peeledColumns: list(columns),
    peeledRows: list(columns),
    inactiveColumns: list(inactive),
    words,
    rows: 0,
    waiting: 0,
    searched: 0,
    peeled: 0,
    inactive: 0,
  };
  const dense = {
    sparse,
    checks,
    checksAt,
    bits: list(2 * stride * (OCTET_BITS * checks + inactive)),
    origins: list(inactive),
    pivots: list(inactive),
    unsolved: list(checks),
    octets: new Uint8Array(2 * checks * checks),
    stride: 0,
    rank: 0,
  };
  return {
    substitution: { dense, fixedRows, terms, sum: () => undefined },
    sources,
    systematic,
    listed,
    listFixed,
    listSymbol,
    indexes: list(symbols),
    byIndex: list(2 ** Math.ceil(Math.log2(1.25 * symbols + 1))),
    kept: 0,
    ordered: false,
    needed: sources,
  };
}

/** Starts afresh, and offers these symbols. */
export function receive(reception: Reception, indexes: Iterable<number>): Reception {
  beginReception(reception);
  for (const index of indexes) offerSymbol(reception, index);
  return reception;
}
