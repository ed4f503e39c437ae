import { byteLength, clearPadding } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";

/** A codeword is a head, whole bytes that are copied from the message, and a tail, which a plan computes. */
export interface FrameShape {
  readonly messageBits: i32;
  readonly sentBits: i32;
  /** The message byte at which the head starts. */
  readonly headStart: i32;
  readonly headBytes: i32;
  /** At least 1. */
  readonly tailBytes: i32;
}

/** Writes the head, then the start of `tail`. */
export function joinFrame(
  shape: FrameShape,
  message: Uint8Array,
  tail: Uint8Array,
  codeword: Uint8Array,
): void {
  const headBytes = shape.headBytes;
  for (let index: i32 = 0; index < headBytes; index++)
    codeword[index] = message[shape.headStart + index] as i32;
  for (let index: i32 = headBytes; index < byteLength(shape.sentBits); index++)
    codeword[index] = tail[index - headBytes] as i32;
  clearPadding(codeword, shape.sentBits);
}
