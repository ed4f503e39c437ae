import type { FountainBlock } from "../../../../src/codes/fountain/block.ts";
import { listCheckRow, listSymbolRow } from "../../../../src/codes/fountain/erasure/graph.kernel.ts";
import type { Reception } from "../../../../src/codes/fountain/erasure/reception.kernel.ts";
import type { FountainGraph } from "../../../../src/codes/fountain/erasure/reception.ts";
import { RaptorqCode } from "../../../../src/codes/fountain/raptorq/code.ts";
import type { RaptorqShape } from "../../../../src/codes/fountain/raptorq/rows.kernel.ts";
import { RAPTORQ_MOST_DEGREE, raptorqGraph } from "../../../../src/codes/fountain/raptorq/shape.ts";
import { DEGREE_SOLITON } from "../../../../src/codes/fountain/rows.kernel.ts";
import type { AnyFountainCode } from "../../../../src/library/fountain.ts";
import { bound, type Callable } from "../../../compile/program.ts";

/** A fountain's graph, and the kernels behind its functions. */
export interface Rows {
  readonly title: string;
  readonly graph: FountainGraph;
  /** The most columns in a symbol's row. */
  readonly mostDegree: number;
  readonly kernels: Readonly<Partial<Record<"listFixed" | "listSymbol" | "checksAt", Callable>>>;
}

function raptorqRows(shape: RaptorqShape): Rows {
  const graph = raptorqGraph(shape);
  const kernels = {
    listFixed: bound("listRaptorqFixed", shape, graph.listed),
    listSymbol: bound("listRaptorqSymbol", shape, graph.listed),
    checksAt: bound("raptorqChecksAt", shape),
  };
  return { title: "RaptorQ", graph, mostDegree: RAPTORQ_MOST_DEGREE, kernels };
}

function drawnRows(title: string, block: FountainBlock): Rows {
  const { isSystematic } = block;
  const shape = Object.freeze({ ...block.shape });
  const { sources, columns, checks, degrees } = shape;
  const row = { counter: 0, columns: new Int32Array(columns) };
  const graph: FountainGraph = {
    sources,
    systematic: isSystematic,
    columns,
    peelable: columns,
    fixedRows: checks,
    checks: 0,
    listed: row.columns,
    listFixed: (check) => listCheckRow(shape, row, check),
    listSymbol: (index) => listSymbolRow(shape, row, index | 0),
    checksAt: () => 0,
  };
  return {
    title,
    graph,
    mostDegree: isSystematic || degrees.includes(DEGREE_SOLITON) ? columns : Math.max(...degrees),
    kernels: { listFixed: bound("listCheckRow", shape, row), listSymbol: bound("listSymbolRow", shape, row) },
  };
}

export function rowsOf(code: AnyFountainCode): Rows {
  return code instanceof RaptorqCode
    ? raptorqRows(code.rateless.shape)
    : drawnRows(code.scheme.title, code.block);
}

/** The state as the compiler takes it, with kernels in place of closures. */
export function withKernels(
  reception: Reception,
  { kernels }: Rows,
  sum: Callable,
): { readonly substitution: object } {
  const { checksAt, ...lists } = kernels;
  const { substitution } = reception;
  return {
    ...reception,
    ...lists,
    substitution: { ...substitution, dense: { ...substitution.dense, checksAt }, sum },
  };
}
