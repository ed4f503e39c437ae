import { Blocks } from "../../codes/fountain/transfer/blocks.ts";
import { ArrivingFile } from "../../codes/fountain/transfer/file.ts";
import { type Packet, packetLength, readPacket } from "../../codes/fountain/transfer/packet.ts";
import { schemeOf } from "../../codes/fountain/transfer/scheme.ts";
import { FileSender } from "../../codes/fountain/transfer/sender.ts";
import { PacketSplitter } from "../../codes/fountain/transfer/stream.ts";
import { InputError, UnmetError } from "../../input/errors.ts";
import type { Range } from "../../input/numbers.ts";
import { ByteQueue, bigEndian, type Piece, readBigEndian, type Stage } from "./stage.ts";

// A compressed file as Raptor packets. It is cut into parts, so that neither end holds all of it, and each part
// is one block of `fountain send`. A part starts with twice its number, plus one for the last.

export const SPARE_RANGE: Range = { min: 0, max: 90 };
export const PACKET_RANGE: Range = { min: 64, max: 32768, integer: true };

const PART_SYMBOLS = 8192;
const MOST_PART_BYTES = 2 ** 23;
const PART_HEAD_BYTES = 4;
const USUAL_SYMBOL_BYTES = 1024;
/** The parts that a reader holds while it waits for an earlier one. */
const MOST_HELD_PARTS = 4;

const RAPTOR = schemeOf("raptor");

/** Raptor needs more than this less than once in a thousand times. */
function packetsNeeded(symbols: number): number {
  return symbols + 14 + Math.sqrt(symbols) / 2;
}

export class SpareWriter implements Stage {
  private readonly queue = new ByteQueue();
  private readonly loss: number;
  private symbolBytes: number | undefined;
  private parts = 0;

  constructor(percent: number, packetBytes: number | undefined) {
    this.loss = percent / 100;
    this.symbolBytes = packetBytes === undefined ? undefined : packetBytes - packetLength(0);
  }

  *push(chunk: Uint8Array): Generator<Piece> {
    const room =
      Math.min(MOST_PART_BYTES, PART_SYMBOLS * (this.symbolBytes ?? USUAL_SYMBOL_BYTES)) - PART_HEAD_BYTES;
    this.queue.add(chunk);
    while (this.queue.length > room) yield* this.part(this.queue.take(room), false);
  }

  finish(): Generator<Piece> {
    return this.part(this.queue.take(), true);
  }

  private *part(bytes: Uint8Array, last: boolean): Generator<Piece> {
    const part = new Uint8Array(PART_HEAD_BYTES + bytes.length);
    part.set(bigEndian(2 * this.parts + Number(last), PART_HEAD_BYTES));
    part.set(bytes, PART_HEAD_BYTES);
    // In a short file, this balances the packets' headers against the extra packets.
    this.symbolBytes ??= Math.min(USUAL_SYMBOL_BYTES, 32 * Math.ceil(Math.sqrt(part.length) / 20));
    const sender = new FileSender(part, RAPTOR, this.symbolBytes, PART_SYMBOLS);
    const needed = packetsNeeded(sender.blocks.symbols);
    // Losses do not fall evenly on several parts, so each has three standard deviations more.
    const uneven = last && this.parts === 0 ? 0 : 3 * Math.sqrt(needed * this.loss);
    this.parts++;
    for (let number = 0; number * (1 - this.loss) < needed + uneven; number++) yield sender.packet(number);
  }
}

export class SpareReader implements Stage {
  private hasPackets = false;
  private readonly splitter = new PacketSplitter();
  /** By what their packets say of them. */
  private readonly arriving = new Map<string, ArrivingFile>();
  private readonly finished = new Set<string>();
  /** By number. */
  private readonly waiting = new Map<number, Uint8Array>();
  private next = 0;
  private ended = false;

  push(chunk: Uint8Array): Generator<Piece> {
    return this.take(this.splitter.push(chunk));
  }

  *finish(): Generator<Piece> {
    yield* this.take(this.splitter.push(new Uint8Array(0), true));
    if (!this.hasPackets)
      throw new InputError("this is not a file that `parityforge compress` wrote, or its start is damaged.");
    if (!this.ended) throw this.shortage();
  }

  private *take(arrivals: Iterable<Uint8Array | undefined>): Generator<Piece> {
    for (const bytes of arrivals) {
      const packet = bytes === undefined ? "damaged" : readPacket(bytes);
      if (packet === "other version")
        throw new InputError("the packets are of a later format. Update parityforge.");
      if (packet !== "damaged") this.add(packet);
      for (let part = this.waiting.get(this.next); part !== undefined; part = this.waiting.get(this.next)) {
        this.waiting.delete(this.next++);
        this.ended = (part[PART_HEAD_BYTES - 1] as number) % 2 === 1;
        yield part.subarray(PART_HEAD_BYTES);
      }
    }
  }

  private add({ transfer, number, symbol }: Packet): void {
    const key = Object.values(transfer).join(" ");
    if (this.finished.has(key)) return;
    const { scheme, length, symbolBytes, blockSymbols } = transfer;
    const fits = length <= Math.min(MOST_PART_BYTES, symbolBytes * Math.min(PART_SYMBOLS, blockSymbols));
    if (scheme !== RAPTOR.id || length < PART_HEAD_BYTES || !fits)
      throw new InputError(
        "these packets are not from `parityforge compress`. Try `parityforge fountain receive`.",
      );
    if (this.ended) throw new InputError("the packets are of more than one file. Part them.");
    this.hasPackets = true;
    if (!this.arriving.has(key) && this.arriving.size + this.waiting.size >= MOST_HELD_PARTS)
      throw this.shortage();
    const file = this.arriving.get(key) ?? new ArrivingFile(new Blocks(transfer, RAPTOR));
    this.arriving.set(key, file);
    file.add(number, symbol);
    if (file.needed > 0) return;
    const [part] = file.pieces() as [Uint8Array];
    const index = readBigEndian(part.subarray(0, PART_HEAD_BYTES)) >>> 1;
    if (index < this.next || this.waiting.has(index))
      throw new InputError("the packets are of more than one file. Part them.");
    this.arriving.delete(key);
    this.finished.add(key);
    this.waiting.set(index, part);
  }

  private shortage(): UnmetError {
    const needed = [...this.arriving.values()].reduce((sum, file) => sum + file.needed, 0);
    const lack = needed === 0 ? `none of part ${this.next + 1} came` : `at least ${needed} more must come`;
    return new UnmetError(`too many packets are lost: ${lack}.`);
  }
}
