import { byteLength, clearPadding, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { type i32, min } from "../../../math/fixed/intrinsics.ts";

/** Divides each of `depth` interleaved words by a generator polynomial, `stepBits` bits at a time. */
export interface Divider {
  readonly stepBits: i32;
  /** For one word. */
  readonly steps: i32;
  readonly parityBits: i32;
  readonly depth: i32;
  /** What each bit that leaves the register feeds back into it, first bit first. */
  readonly rows: Uint8Array;
  /** Packed, with three bytes of zeros after it for a shift to draw on. */
  readonly register: Uint8Array;
}

function divideStep(divider: Divider, message: Uint8Array, first: i32): void {
  const register = divider.register;
  const stepBits = divider.stepBits;
  const bytes = byteLength(divider.parityBits);
  let feedback: i32 = 0;
  for (let bit: i32 = 0; bit < stepBits; bit++)
    feedback |= (getBit(message, first + bit) ^ getBit(register, bit)) << bit;
  for (let byte: i32 = 0; byte < bytes; byte++) {
    const from = byte + (stepBits >> 3);
    register[byte] = (((register[from] as i32) << 8) | (register[from + 1] as i32)) >> (8 - (stepBits & 7));
  }
  for (let row: i32 = 0; feedback !== 0; row += bytes) {
    if ((feedback & 1) !== 0) {
      for (let byte: i32 = 0; byte < bytes; byte++)
        register[byte] = (register[byte] as i32) ^ (divider.rows[row + byte] as i32);
    }
    feedback >>= 1;
  }
}

/** The message as it is, then the remainders, interleaved as the message was. */
export function encodeByDivision(divider: Divider, message: Uint8Array, codeword: Uint8Array): void {
  const stepBits = divider.stepBits;
  const stride = Math.imul(stepBits, divider.depth);
  const messageBits = Math.imul(stride, divider.steps);
  codeword.fill(0);
  for (let byte: i32 = 0; byte < byteLength(messageBits); byte++) codeword[byte] = message[byte] as i32;
  clearPadding(codeword, messageBits);
  for (let lane: i32 = 0; lane < stride; lane += stepBits) {
    divider.register.fill(0);
    for (let first: i32 = lane; first < messageBits; first += stride) divideStep(divider, message, first);
    for (let first: i32 = 0; first < divider.parityBits; first += stepBits) {
      const place = messageBits + lane + Math.imul(first, divider.depth);
      for (let bit: i32 = 0; bit < min(stepBits, divider.parityBits - first); bit++)
        xorBit(codeword, place + bit, getBit(divider.register, first + bit));
    }
  }
}
