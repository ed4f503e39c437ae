import { getBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { type FrameShape, joinFrame } from "./shape.kernel.ts";

/** The generator matrix: the tail is the sum of one column for each message bit that is set. */
export interface ColumnsPlan {
  readonly shape: FrameShape;
  /** Each as many words as `sum`, with the first bit on top. */
  readonly columns: Int32Array;
  /** Scratch. */
  readonly sum: Int32Array;
  /** Scratch. */
  readonly tail: Uint8Array;
}

export function encodeColumns(plan: ColumnsPlan, message: Uint8Array, codeword: Uint8Array): void {
  const sum = plan.sum;
  const columns = plan.columns;
  const words = sum.length;
  sum.fill(0);
  for (let bit: i32 = 0; bit < plan.shape.messageBits; bit++) {
    if (getBit(message, bit) === 0) continue;
    const column = Math.imul(bit, words);
    for (let index: i32 = 0; index < words; index++)
      sum[index] = (sum[index] as i32) ^ (columns[column + index] as i32);
  }
  for (let index: i32 = 0; index < plan.tail.length; index++)
    plan.tail[index] = (sum[index >> 2] as i32) >> (24 - ((index & 3) << 3));
  joinFrame(plan.shape, message, plan.tail, codeword);
}
