import type { Scheme } from "../scheme.ts";
import { Blocks, fileId, MAX_BLOCK_BYTES, schemeId } from "./blocks.ts";
import { sendingOrder } from "./order.ts";
import { type Transfer, writePacket } from "./packet.ts";

/** Makes any packet of a file. */
export class FileSender {
  readonly transfer: Transfer;
  readonly blocks: Blocks;
  private readonly columns: readonly Uint8Array[];

  constructor(file: Uint8Array, scheme: Scheme, symbolBytes: number, blockSymbols: number) {
    this.transfer = {
      scheme: schemeId(scheme),
      id: fileId([file]),
      length: file.length,
      symbolBytes,
      blockSymbols: Math.min(blockSymbols, Math.floor(MAX_BLOCK_BYTES / symbolBytes)),
    };
    this.blocks = new Blocks(this.transfer, scheme);
    this.columns = Array.from({ length: this.blocks.count }, (_, block) => {
      const { start, end } = this.blocks.span(block);
      return this.blocks.fountain(block).expand(file.subarray(start, end));
    });
  }

  /** Packets `first` up to `end`, in the order of sending. */
  *packets(first: number, end: number): Generator<Uint8Array> {
    for (const number of sendingOrder(this.blocks.count, first, end)) yield this.packet(number);
  }

  packet(number: number): Uint8Array {
    const { block, index } = this.blocks.placeOf(number);
    const symbol = new Uint8Array(this.transfer.symbolBytes);
    this.blocks.fountain(block).addSymbols(this.columns[block] as Uint8Array, index, 1, symbol);
    return writePacket({ transfer: this.transfer, number, symbol });
  }
}
