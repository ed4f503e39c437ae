import { Blocks, fileId, MAX_BLOCK_BYTES } from "./blocks.ts";
import { sendingOrder } from "./order.ts";
import { type Transfer, writePacket } from "./packet.ts";
import type { FileScheme } from "./scheme.ts";

/** Makes any packet of a file. */
export class FileSender {
  readonly transfer: Transfer;
  readonly blocks: Blocks;
  private readonly senders: readonly ((index: number) => Uint8Array)[];

  constructor(file: Uint8Array, scheme: FileScheme, symbolBytes: number, blockSymbols: number) {
    this.transfer = {
      scheme: scheme.id,
      id: fileId([file]),
      length: file.length,
      symbolBytes,
      blockSymbols: Math.min(blockSymbols, scheme.mostSources, Math.floor(MAX_BLOCK_BYTES / symbolBytes)),
    };
    this.blocks = new Blocks(this.transfer, scheme);
    this.senders = Array.from({ length: this.blocks.count }, (_, block) => {
      const { start, end } = this.blocks.span(block);
      return this.blocks.fountain(block).sender(file.subarray(start, end));
    });
  }

  /** Packets `first` up to `end`, in the order of sending. */
  *packets(first: number, end: number): Generator<Uint8Array> {
    for (const number of sendingOrder(this.blocks.count, first, end)) yield this.packet(number);
  }

  packet(number: number): Uint8Array {
    const { block, index } = this.blocks.placeOf(number);
    const symbol = this.senders[block]?.(index) as Uint8Array;
    return writePacket({ transfer: this.transfer, number, symbol });
  }
}
