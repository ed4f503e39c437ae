import type { i32 } from "../fixed/intrinsics.ts";
import { getBit } from "./bits.kernel.ts";

// Register and polynomial sit at the top of the word, so the loop does not need the width.

/** The CRC, `crcBytes` wide, of the first `count` bits. It starts from all ones and takes the top bit first. */
export function crcOfBits(polynomial: i32, crcBytes: i32, bytes: Uint8Array, count: i32): i32 {
  let crc: i32 = crcBytes === 0 ? 0 : -1 << (32 - (crcBytes << 3));
  for (let index: i32 = 0; index < count; index++) {
    crc = (crc << 1) ^ (polynomial & ((crc ^ (getBit(bytes, index) << 31)) >> 31));
  }
  return crc;
}

/** Byte `index` of such a CRC, as it is sent. */
export function crcByte(crc: i32, index: i32): i32 {
  return (crc >> (24 - (index << 3))) & 0xff;
}
