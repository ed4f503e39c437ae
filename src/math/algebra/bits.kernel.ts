import type { i32 } from "../fixed/intrinsics.ts";

/** Bit 0 is the top bit of the first byte. */
export function getBit(bytes: Uint8Array, index: i32): i32 {
  return ((bytes[index >> 3] as i32) >> (7 - (index & 7))) & 1;
}

/** XORs `bit`, 0 or 1, into place. On a cleared buffer that sets it. */
export function xorBit(bytes: Uint8Array, index: i32, bit: i32): void {
  bytes[index >> 3] = (bytes[index >> 3] as i32) ^ (bit << (7 - (index & 7)));
}

export function setBit(bytes: Uint8Array, index: i32, bit: i32): void {
  xorBit(bytes, index, getBit(bytes, index) ^ bit);
}

/** Up to 31 bits from `first` on, as a number whose top bit is the first. */
export function getBits(bytes: Uint8Array, first: i32, count: i32): i32 {
  let value: i32 = 0;
  for (let index: i32 = 0; index < count; index++) value = (value << 1) | getBit(bytes, first + index);
  return value;
}

/** XORs the low `count` bits of `value` into place, the top one at `first`. */
export function xorBits(bytes: Uint8Array, first: i32, count: i32, value: i32): void {
  for (let index: i32 = 0; index < count; index++)
    xorBit(bytes, first + index, (value >> (count - 1 - index)) & 1);
}

export function byteLength(bits: i32): i32 {
  return (bits + 7) >> 3;
}

/** Zeroes the pad bits after the first `bits` bits. */
export function clearPadding(bytes: Uint8Array, bits: i32): void {
  if ((bits & 7) !== 0) bytes[bits >> 3] = (bytes[bits >> 3] as i32) & (0xff00 >> (bits & 7));
}

/** Hard decisions as LLRs: `size` for a 0 and `-size` for a 1. */
export function bitsToLlrs(bytes: Uint8Array, size: i32, llr: Int8Array): void {
  for (let index: i32 = 0; index < llr.length; index++)
    llr[index] = getBit(bytes, index) !== 0 ? -size : size;
}

/** A hard decision as an LLR. */
export function llrOfBit(bytes: Uint8Array, index: i32, size: i32): i32 {
  return getBit(bytes, index) !== 0 ? -size : size;
}

/** The same byte, lowest bit first. */
export function reverseByte(byte: i32): i32 {
  const nibbles: i32 = ((byte & 0x0f) << 4) | ((byte >> 4) & 0x0f);
  const pairs: i32 = ((nibbles & 0x33) << 2) | ((nibbles >> 2) & 0x33);
  return ((pairs & 0x55) << 1) | ((pairs >> 1) & 0x55);
}
