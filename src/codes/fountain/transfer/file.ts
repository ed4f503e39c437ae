import type { BlockReceiver } from "../rateless.ts";
import type { Blocks } from "./blocks.ts";

/** One file on its way. It takes memory in proportion to what has arrived, whatever the packets claim. */
export class ArrivingFile {
  /** The least number of further packets that could be enough. */
  needed: number;
  private readonly blocks: Blocks;
  /** For each block that has begun: its decoder, and in the end its bytes. */
  private readonly begun = new Map<number, BlockReceiver | Uint8Array>();

  constructor(blocks: Blocks) {
    this.blocks = blocks;
    this.needed = blocks.symbols;
  }

  add(number: number, symbol: Uint8Array): void {
    const { block, index } = this.blocks.placeOf(number);
    const decoder = this.begun.get(block) ?? this.blocks.fountain(block).receiver();
    if (decoder instanceof Uint8Array) return;
    this.needed -= decoder.needed;
    decoder.add(index, symbol);
    this.needed += decoder.needed;
    const { start, end } = this.blocks.span(block);
    this.begun.set(block, decoder.source()?.subarray(0, end - start) ?? decoder);
  }

  /** The file, a block at a time. Call it once no packet is needed. */
  pieces(): Uint8Array[] {
    return Array.from({ length: this.blocks.count }, (_, block) => this.begun.get(block) as Uint8Array);
  }
}
