import { byteLength, clearPadding, getBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** What a placement gives for a bit that is not one of its input's. */
export const KNOWN_ZERO: i32 = -1;
export const KNOWN_ONE: i32 = -2;

/** The belief in such a bit. */
export const CERTAIN: i32 = 32767;

/** The bit that a placement sends. */
export function placedBit(frame: Uint8Array, place: i32): i32 {
  return place >= 0 ? getBit(frame, place) : KNOWN_ZERO - place;
}

/** Adds zeros to the first `bits`, up to `total`. */
export function padFrame(frame: Uint8Array, bits: i32, total: i32): void {
  clearPadding(frame, bits);
  for (let index: i32 = byteLength(bits); index < byteLength(total); index++) frame[index] = 0;
}

/** Hard decisions, packed. */
export function sliceLlrs(llr: Int8Array, bits: i32, frame: Uint8Array): void {
  for (let index: i32 = 0; index < bits; index++) {
    const before: i32 = (index & 7) === 0 ? 0 : (frame[index >> 3] as i32);
    frame[index >> 3] = (llr[index] as i32) < 0 ? before | (0x80 >> (index & 7)) : before;
  }
}

/** How many of the LLRs are not erasures. */
export function countHeard(llr: Int8Array, bits: i32): i32 {
  let heard: i32 = 0;
  for (let index: i32 = 0; index < bits; index++) {
    if ((llr[index] as i32) !== 0) heard++;
  }
  return heard;
}
