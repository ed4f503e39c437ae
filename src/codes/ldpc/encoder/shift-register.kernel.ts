import { byteLength, clearPadding, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";

/** A cyclic code (Gallager 1960, ch. V): bit i + k is the sum of the bits i + tap. */
export interface ShiftRegisterPlan {
  readonly messageBits: i32;
  readonly sentBits: i32;
  readonly taps: Int32Array;
}

export function encodeShiftRegister(
  plan: ShiftRegisterPlan,
  message: Uint8Array,
  codeword: Uint8Array,
): void {
  const k = plan.messageBits;
  for (let index: i32 = 0; index < byteLength(plan.sentBits); index++)
    codeword[index] = index < byteLength(k) ? (message[index] as i32) : 0;
  clearPadding(codeword, k);
  for (let bit: i32 = k; bit < plan.sentBits; bit++) {
    for (let tap: i32 = 0; tap < plan.taps.length; tap++)
      xorBit(codeword, bit, getBit(codeword, bit - k + (plan.taps[tap] as i32)));
  }
}
