import { sha256 } from "@noble/hashes/sha2.js";
import { toHex } from "../../../math/algebra/bits.ts";
import type { Rateless } from "../rateless.ts";
import { ID_BYTES, PACKET_NUMBERS, type Transfer } from "./packet.ts";
import type { FileScheme } from "./scheme.ts";

/** The most bytes in a block, so that the kernels can count its bits. */
export const MAX_BLOCK_BYTES = 2 ** 26;

export function fileId(pieces: Iterable<Uint8Array>): string {
  const hash = sha256.create();
  for (const piece of pieces) hash.update(piece);
  return toHex(hash.digest().subarray(0, ID_BYTES));
}

/** A file in blocks whose counts of symbols differ by one at most, the longer first. Packet numbers go round them in turn. */
export class Blocks {
  readonly symbols: number;
  readonly count: number;
  private readonly transfer: Transfer;
  private readonly scheme: FileScheme;
  private readonly bySources = new Map<number, Rateless>();

  constructor(transfer: Transfer, scheme: FileScheme) {
    this.transfer = transfer;
    this.scheme = scheme;
    this.symbols = Math.max(1, Math.ceil(transfer.length / transfer.symbolBytes));
    this.count = Math.ceil(this.symbols / transfer.blockSymbols);
  }

  /** Enough to lose a fifth at random. The code's own excess and the spread of the losses both grow as √k. */
  get usualPackets(): number {
    const sources = this.sources(0);
    return this.count * Math.ceil(1.25 * (sources + 3 * Math.sqrt(sources) + 24));
  }

  /** Every packet's number lies below this. */
  get numberLimit(): number {
    return Math.min(PACKET_NUMBERS, this.count * this.fountain(0).indexLimit);
  }

  placeOf(number: number): { block: number; index: number } {
    return { block: number % this.count, index: Math.floor(number / this.count) };
  }

  sources(block: number): number {
    return this.firstSymbol(block + 1) - this.firstSymbol(block);
  }

  /** Where the block lies in the file. */
  span(block: number): { start: number; end: number } {
    const { symbolBytes, length } = this.transfer;
    return {
      start: this.firstSymbol(block) * symbolBytes,
      end: Math.min(length, this.firstSymbol(block + 1) * symbolBytes),
    };
  }

  fountain(block: number): Rateless {
    const sources = this.sources(block);
    const fountain = this.bySources.get(sources) ?? this.scheme.block(sources, this.transfer.symbolBytes);
    this.bySources.set(sources, fountain);
    return fountain;
  }

  private firstSymbol(block: number): number {
    return block * Math.floor(this.symbols / this.count) + Math.min(block, this.symbols % this.count);
  }
}
