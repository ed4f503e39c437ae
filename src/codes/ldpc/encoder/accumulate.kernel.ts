import { byteLength, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";

/**
 * For H = [A | staircase]: each parity bit is the one before it plus a row of message bits. The rows repeat,
 * each time `stride` bits further round within groups of `group` message bits, so only the first are stored.
 */
export interface AccumulatePlan {
  /** A multiple of 8. */
  readonly messageBits: i32;
  readonly sentBits: i32;
  /** The message bits, and then any shortened ones that a row may name. */
  readonly columns: i32;
  /** Each a count and then so many columns. */
  readonly rows: Int32Array;
  readonly stride: i32;
  readonly group: i32;
}

export function encodeAccumulate(plan: AccumulatePlan, message: Uint8Array, codeword: Uint8Array): void {
  const rows = plan.rows;
  const group = plan.group;
  for (let index: i32 = 0; index < byteLength(plan.sentBits); index++)
    codeword[index] = index << 3 < plan.messageBits ? (message[index] as i32) : 0;
  let parity: i32 = 0;
  let at: i32 = 0;
  let turn: i32 = 0;
  for (let sent: i32 = plan.messageBits; sent < plan.sentBits; sent++) {
    const end = at + (rows[at] as i32) + 1;
    for (at++; at < end; at++) {
      const first = rows[at] as i32;
      const bit = first + turn - ((first % group) + turn < group ? 0 : group);
      if (bit < plan.messageBits) parity ^= getBit(message, bit);
    }
    xorBit(codeword, sent, parity);
    if (at === rows.length) {
      at = 0;
      turn += plan.stride;
    }
  }
}
