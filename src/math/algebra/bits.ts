import { popcnt } from "../fixed/intrinsics.ts";
import { byteLength, getBit, xorBit } from "./bits.kernel.ts";

/** From one 0 or 1 an element to packed bytes. */
export function packBits(bits: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(byteLength(bits.length));
  for (let index = 0; index < bits.length; index++) xorBit(bytes, index, (bits[index] as number) & 1);
  return bytes;
}

/** Hard decisions: a 1 for each negative value. */
export function packSigns(values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(byteLength(values.length));
  for (let index = 0; index < values.length; index++)
    xorBit(bytes, index, Number((values[index] as number) < 0));
  return bytes;
}

export function unpackBits(bytes: Uint8Array, count: number): Uint8Array {
  const bits = new Uint8Array(count);
  for (let index = 0; index < count; index++) bits[index] = getBit(bytes, index);
  return bits;
}

/** Between most and least significant bit first. */
export function reverseEachByte(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes).map((byte) => {
    const pairs = ((byte & 0x55) << 1) | ((byte >> 1) & 0x55);
    const halves = ((pairs & 0x33) << 2) | ((pairs >> 2) & 0x33);
    return (halves << 4) | (halves >> 4);
  });
}

/** How many bits differ between two buffers of one length. */
export function hammingDistance(a: Uint8Array, b: Uint8Array): number {
  let distance = 0;
  for (let index = 0; index < a.length; index++)
    distance += popcnt((a[index] as number) ^ (b[index] as number));
  return distance;
}

export { bytesToHex as toHex, hexToBytes as fromHex } from "@noble/hashes/utils.js";
