import { type i32, within } from "../../src/math/fixed/intrinsics.ts";

/** The bits that an encoder has made and not yet sent. It makes them in steps, and pads the end with zeros. */
export interface BitQueue {
  readonly steps: i32;
  readonly stepBits: i32;
  /** The bits of one step, of which there are at most 24. */
  readonly advance: (step: i32) => i32;
  step: i32;
  held: i32;
  heldBits: i32;
}

export function beginQueue(queue: BitQueue): void {
  queue.step = 0;
  queue.held = 0;
  queue.heldBits = 0;
}

export function nextQueuedByte(queue: BitQueue): i32 {
  // Where whole steps make a byte, nothing is held from one call to the next.
  const aligned: boolean = 8 % queue.stepBits === 0;
  let held: i32 = aligned ? 0 : queue.held;
  let count: i32 = aligned ? 0 : queue.heldBits;
  for (; count < 8; count += queue.stepBits) {
    const step: i32 = queue.step;
    held = (held & 0x7f) << queue.stepBits;
    if (step < queue.steps) {
      queue.step = step + 1;
      held |= within(queue.advance(step), 0, (1 << queue.stepBits) - 1);
    }
  }
  if (aligned) return held & 0xff;
  queue.held = held;
  queue.heldBits = count - 8;
  return (held >> (count - 8)) & 0xff;
}

export function drainBytes(next: () => i32, codeword: Uint8Array): void {
  for (let index: i32 = 0; index < codeword.length; index++) codeword[index] = next();
}

/** A whole codeword, to be handed out a byte at a time. */
export interface HeldCodeword {
  readonly codeword: Uint8Array;
  sent: i32;
}

export function rewindCodeword(held: HeldCodeword): void {
  held.sent = 0;
}

export function nextHeldByte(held: HeldCodeword): i32 {
  const sent: i32 = held.sent;
  if (sent >= held.codeword.length) return 0;
  held.sent = sent + 1;
  return held.codeword[sent] as i32;
}
