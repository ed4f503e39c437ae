import { byteLength } from "../../../math/algebra/bits.kernel.ts";
import type { FountainBlock } from "../block.ts";
import { xorSymbol } from "../encode.kernel.ts";
import { InactivationSolver } from "./solver.ts";
import { SymbolStore } from "./store.ts";

/** Takes symbols one at a time, in any order, and succeeds as soon as they determine the block. */
export class ErasureDecoder {
  private readonly block: FountainBlock;
  private readonly seen = new Set<number>();
  /** The symbols that are kept. Once the solver runs, only those that it has a use for are added. */
  private readonly values: SymbolStore;
  private solver: InactivationSolver | undefined;

  constructor(block: FountainBlock) {
    this.block = block;
    this.values = new SymbolStore(block.symbolBytes, block.shape.sources);
  }

  /** The least number of further symbols that could be enough; 0 once the block is determined. */
  get needed(): number {
    const short = this.block.shape.sources - this.seen.size;
    return short > 0 ? short : this.started().deficit;
  }

  /** Copies the symbol. It does nothing where that index came before. */
  add(index: number, symbol: Uint8Array): void {
    if (this.seen.has(index)) return;
    this.seen.add(index);
    if (this.solver?.add(this.block.neighbours(index)) === false) return;
    this.values.add(symbol);
  }

  /** The columns, packed. While symbols are still needed, it is one of the blocks that fit. */
  columns(): Uint8Array {
    const { shape, symbolBits, symbolBytes } = this.block;
    const sums = [...new Array<undefined>(shape.checks), ...this.values.views()];
    const words = this.started().solve(sums, this.values.width);
    const padded = new Uint8Array(words.buffer, 0, words.byteLength);
    if (symbolBits % 32 === 0) return padded;
    const packed = new Uint8Array(byteLength(shape.columns * symbolBits));
    for (let column = 0; column < shape.columns; column++) {
      const start = 4 * this.values.width * column;
      xorSymbol(packed, column, padded.subarray(start, start + symbolBytes), 0, symbolBits);
    }
    return packed;
  }

  /** The source symbols, or undefined while more are needed. */
  source(): Uint8Array | undefined {
    return this.needed > 0 ? undefined : this.block.contract(this.columns());
  }

  private started(): InactivationSolver {
    this.solver ??= new InactivationSolver(this.block.shape.columns, [
      ...this.block.checks(),
      ...Array.from(this.seen, (index) => this.block.neighbours(index)),
    ]);
    return this.solver;
  }
}
