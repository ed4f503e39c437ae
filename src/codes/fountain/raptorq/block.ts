import { intRange } from "../../../math/numeric/arrays.ts";
import { solveInPieces } from "../erasure/pieces.ts";
import { offerSymbol, type Reception } from "../erasure/reception.kernel.ts";
import { createReception, type FountainGraph, receive } from "../erasure/reception.ts";
import { Slab } from "../erasure/slab.ts";
import { SymbolStore } from "../erasure/store.ts";
import type { BlockReceiver, Rateless } from "../rateless.ts";
import type { RaptorqShape } from "./rows.kernel.ts";
import { RAPTORQ_INDEXES, RAPTORQ_MOST_DEGREE, raptorqGraph, raptorqShape } from "./shape.ts";

/** Frozen: code ids and packets rest on it. */
export const RAPTORQ_TEXT = "RaptorQ";

/** The largest block has about 500 inactive columns. Symbols picked to give more than this wait for further ones. */
const MOST_INACTIVE = 4096;

function receptionOf(graph: FountainGraph, indexes: Iterable<number>): Reception {
  const inactive = Math.min(graph.columns, MOST_INACTIVE);
  const symbols = graph.sources + inactive;
  const edges = RAPTORQ_MOST_DEGREE * (symbols + graph.fixedRows) + 3 * graph.columns;
  return receive(createReception(graph, { symbols, edges, inactive }), indexes);
}

/** The equations of the source symbols, which always determine the columns (RFC 6330, section 5.3.3.4). */
export function sourceReception(graph: FountainGraph): Reception {
  return receptionOf(graph, intRange(0, graph.sources));
}

class RaptorqReceiver implements BlockReceiver {
  private readonly block: RaptorqBlock;
  /** The symbols that are kept, by index, with their order of arrival. */
  private readonly kept = new Map<number, number>();
  private readonly values: SymbolStore;
  private sourcesKept = 0;
  private reception: Reception | undefined;

  constructor(block: RaptorqBlock) {
    this.block = block;
    this.values = new SymbolStore(block.symbolBytes, block.sources);
  }

  get needed(): number {
    return this.reception?.needed ?? this.block.sources - this.kept.size;
  }

  add(index: number, symbol: Uint8Array): void {
    const { sources, shape } = this.block;
    if (this.needed === 0 || this.kept.has(index) || index >= RAPTORQ_INDEXES) return;
    if (this.reception !== undefined && offerSymbol(this.reception, index) < 0) return;
    this.kept.set(index, this.kept.size);
    this.values.add(symbol);
    if (index < sources) this.sourcesKept++;
    if (this.kept.size === sources && this.sourcesKept < sources)
      this.reception = receptionOf(raptorqGraph(shape), this.kept.keys());
  }

  source(): Uint8Array | undefined {
    if (this.needed > 0) return undefined;
    const { sources, symbolBytes } = this.block;
    const symbols = this.values.views();
    const source = new Uint8Array(sources * symbolBytes);
    const place = ({ buffer, byteOffset, byteLength }: Int32Array, index: number, first: number): void =>
      source.set(
        new Uint8Array(buffer, byteOffset, Math.min(byteLength, symbolBytes - first)),
        index * symbolBytes + first,
      );
    for (const [index, arrival] of this.kept)
      if (index < sources) place(symbols[arrival] as Int32Array, index, 0);
    const lost = intRange(0, sources).filter((index) => !this.kept.has(index));
    for (const piece of this.reception === undefined ? [] : solveInPieces(this.reception, symbols))
      for (const index of lost) place(piece.source(index), index, 4 * piece.firstWord);
    return source;
  }
}

/** One source block of RFC 6330, with no sub-blocks. An index is an encoding symbol id. */
export class RaptorqBlock implements Rateless {
  readonly text = RAPTORQ_TEXT;
  readonly systematic = true;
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
    const words = new Int32Array((graph.columns + 1) * values.width);
    for (const piece of solveInPieces(sourceReception(graph), values.views())) {
      for (let column = 0; column < graph.columns; column++)
        words.set(piece.column(column), column * values.width + piece.firstWord);
    }
    return symbolsOf(graph, words, symbolBytes);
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
