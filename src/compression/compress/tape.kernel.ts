import { getBit, setBit } from "../../math/algebra/bits.kernel.ts";
import { clz, type i32 } from "../../math/fixed/intrinsics.ts";

/**
 * Bits on their way to or from a file. One routine serves both directions: each function here writes the value
 * that it is given, or ignores it and reads one, and returns the value that is on the tape.
 */
export interface Tape {
  readonly bytes: Uint8Array;
  writing: boolean;
  /** In bits. It may pass `end`, where nothing is stored and zeros are read. */
  at: i32;
  end: i32;
}

export function passBit(tape: Tape, bit: i32): i32 {
  const at: i32 = tape.at++;
  if (at >= tape.end) return tape.writing ? bit : 0;
  if (tape.writing) setBit(tape.bytes, at, bit);
  return getBit(tape.bytes, at);
}

export function passBits(tape: Tape, value: i32, count: i32): i32 {
  let passed: i32 = 0;
  for (let place: i32 = count - 1; place >= 0; place--)
    passed = (passed << 1) | passBit(tape, (value >> place) & 1);
  return passed;
}

/** A value from 0 to `most`, in as many bits as `most` has. What is read may be larger. */
export function passUpTo(tape: Tape, value: i32, most: i32): i32 {
  return passBits(tape, value, 32 - clz(most));
}
