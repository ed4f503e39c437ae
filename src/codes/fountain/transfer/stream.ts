import { concatBytes } from "@noble/hashes/utils.js";
import { claimedLength, HEADER_BYTES, isIntact, MAGIC } from "./packet.ts";

/** Cuts a stream into packets, and finds its place again after damage. */
export class PacketSplitter {
  private held: Uint8Array = new Uint8Array(0);
  /** The bytes passed over since the last packet, and that packet's length. */
  private skipped = 0;
  private lastLength = Infinity;

  /** Gives each intact packet, and undefined for each that was lost. `last` marks the stream's end. */
  *push(chunk: Uint8Array, last: boolean = false): Generator<Uint8Array | undefined> {
    const bytes = concatBytes(this.held, chunk);
    let at = 0;
    while (at < bytes.length) {
      const left = bytes.length - at;
      const starts = bytes[at] === MAGIC[0] && (left === 1 || bytes[at + 1] === MAGIC[1]);
      const length = starts && left >= HEADER_BYTES ? claimedLength(bytes.subarray(at)) : HEADER_BYTES;
      if (starts && length > left && !last) break;
      if (starts && length <= left && isIntact(bytes.subarray(at, at + length))) {
        this.lastLength = length;
        yield* this.lost();
        yield bytes.subarray(at, at + length);
        at += length;
      } else {
        this.skipped++;
        at++;
      }
    }
    this.held = bytes.subarray(at);
    if (last) yield* this.lost();
  }

  /** A damaged stretch counts as the packets that would fill it. */
  private *lost(): Generator<undefined> {
    const count = this.skipped === 0 ? 0 : Math.max(1, Math.round(this.skipped / this.lastLength));
    this.skipped = 0;
    for (let packet = 0; packet < count; packet++) yield undefined;
  }
}
