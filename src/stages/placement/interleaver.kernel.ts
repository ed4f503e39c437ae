import type { i32 } from "../../math/fixed/intrinsics.ts";

/** Steps through its input by a stride. Past the end it goes back by the whole length, or to the next column. */
export interface Interleaver {
  /** In bits, like the two below. */
  readonly stride: i32;
  /** How far right each pass starts from the one before: a symbol for a block interleaver, else 0. */
  readonly columnStep: i32;
  /** Bits that stay together. A power of two. */
  readonly symbolBits: i32;
  /** The frame's length where it never varies, else 0. */
  readonly fixedBits: i32;
  bits: i32;
  place: i32;
}

export function beginInterleaver(interleaver: Interleaver, bits: i32): void {
  if (interleaver.fixedBits === 0) interleaver.bits = bits;
  interleaver.place = 0;
}

export function nextInterleaved(interleaver: Interleaver): i32 {
  const bits: i32 = interleaver.fixedBits === 0 ? interleaver.bits : interleaver.fixedBits;
  const place: i32 = interleaver.place;
  let next: i32 = place + 1;
  if ((next & (interleaver.symbolBits - 1)) === 0) {
    next += interleaver.stride - interleaver.symbolBits;
    if (next >= bits) next -= bits - interleaver.columnStep;
  }
  interleaver.place = next;
  return place;
}

/** Takes each byte from its lowest bit. */
export interface BitOrder {
  index: i32;
}

export function beginBitOrder(order: BitOrder): void {
  order.index = 0;
}

export function nextLowFirst(order: BitOrder): i32 {
  const place: i32 = order.index ^ 7;
  order.index++;
  return place;
}
