import { reverseByte } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** XORs in a sequence that starts afresh in each frame. */
export interface Scrambler {
  /** One period of the sequence. Where this is empty, the shift register makes it. */
  readonly sequence: Uint8Array;
  /** Whether a frame may be longer than `sequence`. */
  readonly repeats: boolean;
  /** The register's polynomial in Galois form: its lowest bit is the sequence. */
  readonly taps: i32;
  readonly seed: i32;
  /** Whether the register fills each byte from its lowest bit. */
  readonly lowFirst: boolean;
  /** The register, or the place in `sequence`. */
  next: i32;
  /** For a receiver: the bits left of this byte, from bit 8 down, and then a 1. */
  pending: i32;
}

export function beginScrambling(scrambler: Scrambler): void {
  scrambler.next = scrambler.sequence.length > 0 ? 0 : scrambler.seed;
}

export function scrambleByte(scrambler: Scrambler, byte: i32): i32 {
  let mask: i32 = 0;
  let next: i32 = scrambler.next;
  if (scrambler.sequence.length > 0) {
    mask = scrambler.sequence[next] as i32;
    next++;
    if (scrambler.repeats && next === scrambler.sequence.length) next = 0;
  } else {
    for (let bit: i32 = 0; bit < 8; bit++) {
      mask = ((mask << 1) | (next & 1)) & 0xff;
      next = (next & 1) !== 0 ? (next >> 1) ^ scrambler.taps : next >> 1;
    }
    if (scrambler.lowFirst) mask = reverseByte(mask);
  }
  scrambler.next = next;
  return byte ^ mask;
}

export function beginDescrambling(scrambler: Scrambler): void {
  beginScrambling(scrambler);
  if (scrambler.sequence.length > 0 || scrambler.lowFirst) scrambler.pending = 0;
}

export function descrambleLlr(scrambler: Scrambler, llr: i32): i32 {
  if (scrambler.sequence.length === 0 && !scrambler.lowFirst) {
    const next: i32 = scrambler.next;
    scrambler.next = (next & 1) !== 0 ? (next >> 1) ^ scrambler.taps : next >> 1;
    return (next & 1) !== 0 ? -llr : llr;
  }
  const pending: i32 =
    (scrambler.pending & 0xff) === 0 ? (scrambleByte(scrambler, 0) << 1) | 1 : scrambler.pending;
  scrambler.pending = (pending & 0xff) << 1;
  return (pending & 0x100) !== 0 ? -llr : llr;
}
