import type { FountainBlock } from "./block.ts";
import { ErasureDecoder } from "./erasure/decoder.ts";
import type { Scheme } from "./scheme.ts";

/** Takes symbols one at a time, in any order, and succeeds as soon as they determine the block. */
export interface BlockReceiver {
  /** The least number of further symbols that could be enough; 0 once the block is determined. */
  readonly needed: number;
  /** Copies the symbol. It does nothing where that index came before. */
  add(index: number, symbol: Uint8Array): void;
  /** The source symbols, or undefined while more are needed. */
  source(): Uint8Array | undefined;
}

/** One block of any fountain, on a link that only loses symbols. */
export interface Rateless {
  /** Equal where two codes give the same symbols for blocks of one size. */
  readonly text: string;
  /** Whether the first symbols are the source. */
  readonly systematic: boolean;
  readonly sources: number;
  readonly symbolBits: number;
  /** Every index lies below this. */
  readonly indexLimit: number;
  /** Gives the symbol at any index. A short source is filled with zeros. */
  sender(source: Uint8Array): (index: number) => Uint8Array;
  receiver(): BlockReceiver;
}

export function ratelessOf(scheme: Scheme, block: FountainBlock): Rateless {
  return {
    text: scheme.text,
    systematic: block.isSystematic,
    sources: block.shape.sources,
    symbolBits: block.symbolBits,
    indexLimit: block.indexLimit,
    sender(source) {
      const columns = block.expand(source);
      return (index) => {
        const symbol = new Uint8Array(block.symbolBytes);
        block.addSymbols(columns, index, 1, symbol);
        return symbol;
      };
    },
    receiver: () => new ErasureDecoder(block),
  };
}
