import { getBits, xorBits } from "../../math/algebra/bits.kernel.ts";
import { divide, type i32, min, within } from "../../math/fixed/intrinsics.ts";

/** How a message becomes symbols: each group of bits is a number, written in base q from its lowest digit. */
export interface MessageDigits {
  readonly order: i32;
  readonly groupBits: i32;
  readonly groupDigits: i32;
  readonly messageBits: i32;
  /** The column of each digit. */
  readonly positions: Int32Array;
}

export function spreadDigits(digits: MessageDigits, message: Uint8Array, symbols: Uint8Array): void {
  let value: i32 = 0;
  for (let digit: i32 = 0, bit: i32 = 0, left: i32 = 0; digit < digits.positions.length; digit++) {
    if (digits.groupDigits === 1 || left === 0) {
      const count: i32 = min(digits.groupBits, digits.messageBits - bit);
      value = within(getBits(message, bit, count), 0, (-1 >>> (32 - digits.groupBits)) | 0);
      bit += digits.groupBits;
      left = digits.groupDigits;
    }
    left--;
    symbols[digits.positions[digit] as i32] = value % digits.order;
    value = divide(value, digits.order);
  }
}

/** False where a group is too large for its bits, as no sender's is. */
export function gatherDigits(digits: MessageDigits, symbols: Uint8Array, message: Uint8Array): boolean {
  let fits = true;
  message.fill(0);
  for (let first: i32 = 0, bit: i32 = 0; first < digits.positions.length; first += digits.groupDigits) {
    let value: i32 = 0;
    for (
      let digit: i32 = min(first + digits.groupDigits, digits.positions.length) - 1;
      digit >= first;
      digit--
    )
      value = Math.imul(value, digits.order) + (symbols[digits.positions[digit] as i32] as i32);
    const count: i32 = min(digits.groupBits, digits.messageBits - bit);
    xorBits(message, bit, count, value);
    bit += count;
    if (value >> count !== 0) fits = false;
  }
  return fits;
}
