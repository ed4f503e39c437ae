import { getBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** The check that follows a code, such as a CRC. With no bits, it always holds. */
export interface MessageCheck {
  readonly bits: i32;
  /** What each message bit adds to the check, where it is 1. */
  readonly columns: Int32Array;
  readonly target: i32;
}

export function passesCheck(check: MessageCheck, message: Uint8Array): boolean {
  let sum: i32 = check.target;
  for (let bit: i32 = 0; bit < check.columns.length; bit++)
    sum ^= (check.columns[bit] as i32) & (0 - getBit(message, bit));
  return sum === 0;
}
