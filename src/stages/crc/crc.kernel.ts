import { getBit, reverseByte, setBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** Any CRC of up to 32 bits, in the terms of Williams 1993. The register takes its top bit first. */
export interface Crc {
  readonly width: i32;
  readonly mask: i32;
  readonly polynomial: i32;
  readonly start: i32;
  /** Whether each byte goes in lowest bit first, and the result is turned round. */
  readonly reflected: boolean;
  /** What is XORed into the register at the end. */
  readonly finalXor: i32;
  /** Whether the register's bytes are sent from its low end. */
  readonly lowFirst: boolean;
  /** Zeros that it covers after the data, and that are not sent. */
  readonly zeros: i32;
  /** Whether the data and the CRC are whole bytes. */
  readonly wholeBytes: boolean;
  readonly isCcitt: boolean;
  /** The bits that one step of the table takes: 4 or 8, or 1 where there is no table. */
  readonly stepBits: i32;
  /** What the bits that leave the register put back into it. A table of 1,024 also has that 1, 2 and 3 bytes later. */
  readonly steps: Int32Array;
}

export function shiftCrc(crc: Crc, remainder: i32, bit: i32): i32 {
  const shifted: i32 = (remainder << 1) & crc.mask;
  return (((remainder >> (crc.width - 1)) ^ bit) & 1) !== 0 ? shifted ^ crc.polynomial : shifted;
}

function stepCrc(crc: Crc, remainder: i32): i32 {
  if (crc.stepBits === 1) return shiftCrc(crc, remainder, 0);
  const leaving: i32 = (remainder >> (crc.width - crc.stepBits)) & ((1 << crc.stepBits) - 1);
  return ((remainder << crc.stepBits) ^ (crc.steps[leaving] as i32)) & crc.mask;
}

function byteFor(crc: Crc, frame: Uint8Array, index: i32): i32 {
  return crc.reflected ? reverseByte(frame[index] as i32) : (frame[index] as i32);
}

export function crcOf(crc: Crc, frame: Uint8Array, bits: i32): i32 {
  let remainder: i32 = crc.start;
  if (crc.wholeBytes) {
    const wordBytes: i32 = crc.steps.length > 256 ? (bits >> 3) & ~3 : 0;
    if (crc.steps.length > 256) {
      for (let index: i32 = 0; index < wordBytes; index += 4) {
        const top: i32 = remainder << (32 - crc.width);
        remainder = crc.steps[768 + ((top >>> 24) ^ byteFor(crc, frame, index))] as i32;
        remainder ^= crc.steps[512 + (((top >>> 16) & 0xff) ^ byteFor(crc, frame, index + 1))] as i32;
        remainder ^= crc.steps[256 + (((top >>> 8) & 0xff) ^ byteFor(crc, frame, index + 2))] as i32;
        remainder ^= crc.steps[(top & 0xff) ^ byteFor(crc, frame, index + 3)] as i32;
      }
    }
    for (let index: i32 = wordBytes; index < bits >> 3; index++) {
      const byte: i32 = byteFor(crc, frame, index);
      if (crc.isCcitt) {
        // x^16 + x^12 + x^5 + 1 has so few terms that a byte needs no table.
        const leaving: i32 = (remainder >> 8) ^ byte;
        const quotient: i32 = leaving ^ (leaving >> 4);
        remainder = ((remainder << 8) ^ (quotient << 12) ^ (quotient << 5) ^ quotient) & 0xffff;
      } else {
        remainder ^= byte << (crc.width - 8);
        for (let taken: i32 = 0; taken < 8; taken += crc.stepBits) remainder = stepCrc(crc, remainder);
      }
    }
  } else {
    for (let index: i32 = 0; index < bits; index++)
      remainder = shiftCrc(crc, remainder, getBit(frame, index));
  }
  if (crc.zeros > 0) {
    for (let index: i32 = 0; index < crc.zeros; index++) remainder = shiftCrc(crc, remainder, 0);
  }
  return remainder ^ crc.finalXor;
}

function crcByteAt(crc: Crc, remainder: i32, index: i32): i32 {
  const byte: i32 = (remainder >> (crc.lowFirst ? index << 3 : crc.width - 8 - (index << 3))) & 0xff;
  return crc.reflected ? reverseByte(byte) : byte;
}

/** Writes the CRC of the first `bits` after them. */
export function appendCrc(crc: Crc, frame: Uint8Array, bits: i32): void {
  const remainder: i32 = crcOf(crc, frame, bits);
  if (crc.wholeBytes) {
    for (let index: i32 = 0; index < crc.width >> 3; index++)
      frame[(bits >> 3) + index] = crcByteAt(crc, remainder, index);
  } else {
    for (let index: i32 = 0; index < crc.width; index++)
      setBit(frame, bits + index, (remainder >> (crc.width - 1 - index)) & 1);
  }
}

/** Whether the first `bits` are followed by their CRC. */
export function crcHolds(crc: Crc, frame: Uint8Array, bits: i32): boolean {
  const remainder: i32 = crcOf(crc, frame, bits);
  let wrong: i32 = 0;
  if (crc.wholeBytes) {
    for (let index: i32 = 0; index < crc.width >> 3; index++)
      wrong |= (frame[(bits >> 3) + index] as i32) ^ crcByteAt(crc, remainder, index);
  } else {
    for (let index: i32 = 0; index < crc.width; index++)
      wrong |= getBit(frame, bits + index) ^ ((remainder >> (crc.width - 1 - index)) & 1);
  }
  return wrong === 0;
}
