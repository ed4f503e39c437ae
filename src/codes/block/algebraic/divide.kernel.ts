import { byteLength, clearPadding, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { divide, type i32, min } from "../../../math/fixed/intrinsics.ts";

/** Divides each of `depth` interleaved words by a generator polynomial, `stepBits` bits at a time. */
export interface Divider {
  readonly stepBits: i32;
  /** Of one word: those of its remainder, and the first of them that are sent. */
  readonly parityBits: i32;
  readonly sentParityBits: i32;
  readonly depth: i32;
  /** 1 where the complement of the message is divided, and the complement of its remainder sent. */
  readonly inverted: i32;
  /** What each bit that leaves the register feeds back into it, first bit first. */
  readonly rows: Uint8Array;
  /** Packed, with three bytes of zeros after it for a shift to draw on. */
  readonly register: Uint8Array;
}

/** Bits before the message's first are zeros, which change no remainder. */
function divideStep(divider: Divider, message: Uint8Array, first: i32): void {
  const register = divider.register;
  const stepBits = divider.stepBits;
  const bytes = byteLength(divider.parityBits);
  let feedback: i32 = 0;
  for (let bit: i32 = 0; bit < stepBits; bit++) {
    const input: i32 = first + bit < 0 ? 0 : getBit(message, first + bit) ^ divider.inverted;
    feedback |= (input ^ getBit(register, bit)) << bit;
  }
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

/** The message as it is, then the remainders, interleaved as the message was. A short message shortens the code. */
export function encodeByDivision(
  divider: Divider,
  message: Uint8Array,
  messageBits: i32,
  codeword: Uint8Array,
): void {
  const stepBits = divider.stepBits;
  const stride = Math.imul(stepBits, divider.depth);
  const start = messageBits - Math.imul(stride, divide(messageBits + stride - 1, stride));
  for (let byte: i32 = 0; byte < byteLength(messageBits); byte++) codeword[byte] = message[byte] as i32;
  clearPadding(codeword, messageBits);
  codeword.fill(
    0,
    byteLength(messageBits),
    byteLength(messageBits + Math.imul(divider.sentParityBits, divider.depth)),
  );
  for (let lane: i32 = 0; lane < stride; lane += stepBits) {
    divider.register.fill(0);
    for (let first: i32 = start + lane; first < messageBits; first += stride)
      divideStep(divider, message, first);
    for (let first: i32 = 0; first < divider.sentParityBits; first += stepBits) {
      const place = messageBits + lane + Math.imul(first, divider.depth);
      for (let bit: i32 = 0; bit < min(stepBits, divider.sentParityBits - first); bit++)
        xorBit(codeword, place + bit, getBit(divider.register, first + bit) ^ divider.inverted);
    }
  }
}
