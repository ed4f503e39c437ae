// Frames of a code that is shortened at run time.

import { InputError } from "../input/errors.ts";
import { byteLength } from "../math/algebra/bits.kernel.ts";
import type { Code } from "./code.ts";

/** A frame whose length is to be judged: a message or a codeword, counted in bits, or in bytes that may end in pad bits. */
export interface FrameLength {
  readonly of: "message" | "codeword";
  readonly unit: "bits" | "bytes";
  readonly count: number;
}

/** Of the frame's message. Throws where the code has no frame of that length. `what` opens the error. */
export function messageBitsOf(code: Code, what: string, { of, unit, count }: FrameLength): number {
  const { messageBits, sentBits, lengths } = code;
  const stepBits = lengths?.stepBits ?? messageBits;
  const parityBits = of === "codeword" ? sentBits - messageBits : 0;
  const inBytes = unit === "bytes";
  if (inBytes && count === byteLength(messageBits + parityBits)) return messageBits;
  const bits = inBytes ? 8 * (count - byteLength(parityBits)) : count - parityBits;
  if (bits > 0 && bits <= messageBits && bits % stepBits === 0) return bits;
  let least = stepBits;
  while (inBytes && least % 8 !== 0) least += stepBits;
  const size = (total: number): number => (inBytes ? byteLength(total) : total);
  const steps = size(least) > 1 ? `, in steps of ${size(least)}` : "";
  throw new InputError(
    `${what} has the wrong length: ${count} ${unit}, where a ${of} takes ${size(least + parityBits)} to ` +
      `${size(messageBits + parityBits)}${steps}.`,
  );
}

/** Few enough to bound the memory, and enough for every length of a word of bytes. */
const MOST_KEPT = 256;

/** `make` of the code shortened to each length, kept for the next frame of that length. */
export function byLength<T>(
  code: Code,
  make: (shortened: Code) => T,
): (what: string, frame: FrameLength) => T {
  const made = new Map<number, T>();
  return (what, frame) => {
    const bits = messageBitsOf(code, what, frame);
    if (made.size > MOST_KEPT) made.clear();
    const value = made.get(bits) ?? make(code.lengths?.shortenedTo(bits) ?? code);
    made.set(bits, value);
    return value;
  };
}
