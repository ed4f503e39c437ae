import { abs, type i32, min, within } from "../math/fixed/intrinsics.ts";

/** A sample is held as a sign, an exponent and so many bits of fraction, like a bfloat16. So any scale fits. */
export const FRACTION_BITS: i32 = 7;
/** What stands for the time before the stream: a sure 0, as a sender's registers start. */
const BEFORE_STREAM: i32 = 0x7f00;

/** The samples around a cursor. An age counts from the cursor, and is negative behind it. */
export interface Window {
  readonly ring: Int16Array;
  /** How many samples before a frame are read with it. */
  readonly history: i32;
  cursor: i32;
  /** From the cursor to the newest sample. */
  held: i32;
}

/** The cursor starts `lead` places before the stream. */
export function openWindow(window: Window, lead: i32): void {
  if (window.history > 0) window.ring.fill(BEFORE_STREAM, window.ring.length - window.history);
  window.cursor = lead > 0 ? window.ring.length - lead : 0;
  window.held = lead;
}

export function heldSample(window: Window, age: i32): i32 {
  let index: i32 = window.cursor + age;
  if (index >= window.ring.length) index -= window.ring.length;
  if (window.history > 0 && index < 0) index += window.ring.length;
  return window.ring[index] as i32;
}

function holdSample(window: Window, sample: i32): void {
  const index: i32 = window.cursor + window.held;
  window.ring[index < window.ring.length ? index : index - window.ring.length] = sample;
  window.held = within(window.held + 1, 1, window.ring.length);
}

export function advanceCursor(window: Window): void {
  window.cursor = window.cursor + 1 === window.ring.length ? 0 : window.cursor + 1;
  window.held = within(window.held - 1, 0, window.ring.length);
}

/** Takes a sample of up to 16 bits. */
export function holdInteger(window: Window, value: i32): void {
  let size: i32 = abs(value);
  let held: i32 = 0;
  if (size > 0) {
    // 127 is the exponent of 1, and the leading bit adds one more.
    let exponent: i32 = 126 + FRACTION_BITS;
    for (; size >= 2 << FRACTION_BITS; size >>= 1) exponent = within(exponent + 1, 126, 142);
    for (; size < 1 << FRACTION_BITS; size = within(size << 1, 2, 255))
      exponent = within(exponent - 1, 126, 142);
    held = within(size + (exponent << FRACTION_BITS), 0, 0x7fff);
  }
  holdSample(window, value < 0 ? -held : held);
}

/** Takes the top 16 bits of a float. An infinity, or what is not a number, is an erasure. */
export function holdFloat(window: Window, top: i32): void {
  const size: i32 = (top & 0x7f80) === 0x7f80 ? 0 : top & 0x7fff;
  holdSample(window, (top & 0x8000) !== 0 ? -size : size);
}

/** A held sample, in -127..127. One of the given exponent becomes 128 to 255, before it is clipped. */
export function linearSample(sample: i32, exponent: i32): i32 {
  const held: i32 = abs(sample);
  const shift: i32 = exponent - (held >> FRACTION_BITS);
  let size: i32 = held === 0 ? 0 : 127;
  if (held > 0 && shift > 0) {
    // No sign is rounded away.
    size = shift > FRACTION_BITS ? 1 : min(127, ((((held & 0x7f) | 0x80) >> (shift - 1)) + 1) >> 1);
  }
  return sample < 0 ? -size : size;
}
