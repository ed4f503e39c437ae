import { getBit, setBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

export const HDLC_FLAG: i32 = 0x7e;
/** A 0 follows so many 1s of data. */
const MOST_ONES: i32 = 5;

/** Flags around the bytes, which go lowest bit first, with a 0 after any five 1s. */
export interface Hdlc {
  readonly openingFlags: i32;
  /** The sizes, in bits and rising, that flags fill a frame to. With none, they fill its last byte. */
  readonly sizes: Int32Array;
  /** The bounds of the data, in bits. */
  readonly least: i32;
  readonly most: i32;
}

/** Flags from bit `first` up to `end`. */
function putFlags(to: Uint8Array, first: i32, end: i32): void {
  for (let at: i32 = first; at < end; at++) setBit(to, at, (HDLC_FLAG >> ((at - first) & 7)) & 1);
}

/** The bits written, or -1 where no size holds them. */
export function stuffFrame(hdlc: Hdlc, from: Uint8Array, bits: i32, to: Uint8Array): i32 {
  const limited: boolean = hdlc.sizes.length > 0;
  let at: i32 = hdlc.openingFlags << 3;
  let ones: i32 = 0;
  putFlags(to, 0, at);
  for (let index: i32 = 0; index < bits; index++) {
    if (limited && at + 8 >= (hdlc.sizes[hdlc.sizes.length - 1] as i32)) return -1;
    const bit: i32 = getBit(from, index ^ 7);
    setBit(to, at, bit);
    at++;
    ones = bit !== 0 ? ones + 1 : 0;
    if (ones === MOST_ONES) {
      setBit(to, at, 0);
      at++;
      ones = 0;
    }
  }
  let end: i32 = limited ? -1 : (at + 15) & ~7;
  for (let size: i32 = hdlc.sizes.length - 1; size >= 0; size--) {
    if ((hdlc.sizes[size] as i32) >= at + 8) end = hdlc.sizes[size] as i32;
  }
  putFlags(to, at, end);
  return end;
}

/** Moves the first frame between flags to the start of the buffer. Returns its bits, or -1. */
export function unstuffFrame(hdlc: Hdlc, frame: Uint8Array, bits: i32): i32 {
  let recent: i32 = 0;
  let byte: i32 = 0;
  // Bits taken since the last flag, or -1 outside a frame.
  let count: i32 = -1;
  for (let index: i32 = 0; index < bits; index++) {
    const bit: i32 = getBit(frame, index);
    recent = ((recent << 1) | bit) & 0xff;
    if (recent === HDLC_FLAG) {
      // Seven bits of this flag were taken as data.
      if ((count & 7) === 7 && count - 7 >= hdlc.least) return count - 7;
      count = 0;
    } else if ((recent & 0x7f) === 0x7f || count > hdlc.most + 6) {
      count = -1;
    } else if (count >= 0 && (recent & 0x3f) !== 0x3e) {
      byte = (byte >> 1) | (bit << 7);
      if ((count & 7) === 7) frame[count >> 3] = byte;
      count++;
    }
  }
  return -1;
}
