import { intRange } from "../../../math/numeric/arrays.ts";
import { beginReception, offerSymbol, type Reception, slotOfSource } from "../erasure/reception.kernel.ts";
import { createReception, type FountainGraph, slotCount } from "../erasure/reception.ts";
import { Slab } from "../erasure/slab.ts";
import { SymbolStore } from "../erasure/store.ts";
import { FROM_DOUBLE, FROM_SLOT, solveColumns } from "../erasure/substitute.kernel.ts";
import type { BlockReceiver, Rateless } from "../rateless.ts";
import type { RaptorqShape } from "./rows.kernel.ts";
import { RAPTORQ_INDEXES, RAPTORQ_MOST_DEGREE, raptorqGraph, raptorqShape } from "./shape.ts";

/** The largest block has about 500 inactive columns. Symbols picked to give more than this wait for further ones. */
const MOST_INACTIVE = 4096;

/** The equations of some symbols, and their solution. */
class Solver {
  readonly reception: Reception;
  private readonly graph: FountainGraph;
  private slab = new Slab(new Int32Array(0), 0);
  private symbols: readonly Int32Array[] = [];

  constructor(graph: FountainGraph, indexes: Iterable<number>) {
    const inactive = Math.min(graph.columns, MOST_INACTIVE);
    const symbols = graph.sources + inactive;
    const edges = RAPTORQ_MOST_DEGREE * (symbols + graph.fixedRows) + 3 * graph.columns;
    this.graph = graph;
    this.reception = createReception(
      graph,
      { symbols, edges, inactive },
      0,
      (_, terms) => (slot, from, count) => {
        if (from === FROM_DOUBLE) this.slab.double(slot);
        else if (from !== FROM_SLOT) this.slab.set(slot, from < 0 ? undefined : this.symbols[from]);
        this.slab.add(slot, terms, count);
      },
    );
    beginReception(this.reception);
    for (const index of indexes) offerSymbol(this.reception, index);
  }

  /** The slots, from the symbols in the order that they were kept. */
  solve(symbols: readonly Int32Array[], width: number): Int32Array {
    const { substitution } = this.reception;
    const words = new Int32Array(slotCount(this.graph, substitution.dense.rank) * width);
    this.slab = new Slab(words, width);
    this.symbols = symbols;
    solveColumns(substitution);
    return words;
  }
}

class RaptorqReceiver implements BlockReceiver {
  private readonly block: RaptorqBlock;
  /** The symbols that are kept, by index, with their order of arrival. */
  private readonly kept = new Map<number, number>();
  private readonly values: SymbolStore;
  private sourcesKept = 0;
  private solver: Solver | undefined;

  constructor(block: RaptorqBlock) {
    this.block = block;
    this.values = new SymbolStore(block.symbolBytes, block.sources);
  }

  get needed(): number {
    return this.solver?.reception.needed ?? this.block.sources - this.kept.size;
  }

  add(index: number, symbol: Uint8Array): void {
    const { sources, shape } = this.block;
    if (this.needed === 0 || this.kept.has(index) || index >= RAPTORQ_INDEXES) return;
    if (this.solver !== undefined && offerSymbol(this.solver.reception, index) < 0) return;
    this.kept.set(index, this.kept.size);
    this.values.add(symbol);
    if (index < sources) this.sourcesKept++;
    if (this.kept.size === sources && this.sourcesKept < sources)
      this.solver = new Solver(raptorqGraph(shape), this.kept.keys());
  }

  source(): Uint8Array | undefined {
    if (this.needed > 0) return undefined;
    const { sources, symbolBytes } = this.block;
    const { width } = this.values;
    const symbols = this.values.views();
    const words = this.solver?.solve(symbols, width) as Int32Array;
    const solved = (index: number): Int32Array =>
      words.subarray(width * slotOfSource((this.solver as Solver).reception, index));
    const source = new Uint8Array(sources * symbolBytes);
    for (let index = 0; index < sources; index++) {
      const arrival = this.kept.get(index);
      const { buffer, byteOffset } = arrival === undefined ? solved(index) : (symbols[arrival] as Int32Array);
      source.set(new Uint8Array(buffer, byteOffset, symbolBytes), index * symbolBytes);
    }
    return source;
  }
}

/** One source block of RFC 6330, with no sub-blocks. An index is an encoding symbol id. */
export class RaptorqBlock implements Rateless {
  readonly sources: number;
  readonly symbolBytes: number;
  readonly symbolBits: number;
  readonly indexLimit = RAPTORQ_INDEXES;
  readonly shape: RaptorqShape;

  constructor(sources: number, symbolBytes: number) {
    this.sources = sources;
    this.symbolBytes = symbolBytes;
    this.symbolBits = 8 * symbolBytes;
    this.shape = raptorqShape(sources);
  }

  /** The intermediate symbols are what a receiver of the source symbols would solve for. */
  sender(source: Uint8Array): (index: number) => Uint8Array {
    const { sources, symbolBytes } = this;
    const graph = raptorqGraph(this.shape);
    const values = new SymbolStore(symbolBytes, sources);
    for (let index = 0; index < sources; index++)
      values.add(source.subarray(index * symbolBytes, (index + 1) * symbolBytes));
    return symbolsOf(
      graph,
      new Solver(graph, intRange(0, sources)).solve(values.views(), values.width),
      symbolBytes,
    );
  }

  receiver(): BlockReceiver {
    return new RaptorqReceiver(this);
  }
}

/** It stands apart so that it holds on to the columns alone. */
function symbolsOf(
  graph: FountainGraph,
  words: Int32Array,
  symbolBytes: number,
): (index: number) => Uint8Array {
  const width = Math.ceil(symbolBytes / 4);
  const slab = new Slab(words, width);
  const spare = new Uint8Array(words.buffer, 4 * width * graph.columns, symbolBytes);
  return (index) => {
    slab.set(graph.columns, undefined);
    slab.add(graph.columns, graph.listed, graph.listSymbol(index));
    return spare.slice();
  };
}
