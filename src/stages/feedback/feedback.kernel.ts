import { abs, type i32, min } from "../../math/fixed/intrinsics.ts";

/** Sends each bit XORed with one or two bits that it sent before: NRZ-M, NRZI or a self-synchronising scrambler. */
export interface Feedback {
  readonly delay: i32;
  /** Longer than `delay`, or 0. */
  readonly secondDelay: i32;
  readonly inverts: boolean;
  /** The bits last sent, the newest lowest. */
  sent: i32;
  /** For a receiver: the LLRs last heard. Its length is a power of two. */
  readonly heard: Int8Array;
  newest: i32;
}

export function beginFeedback(feedback: Feedback): void {
  feedback.sent = 0;
}

export function feedBackByte(feedback: Feedback, byte: i32): i32 {
  let bits: i32 = feedback.inverts ? byte ^ 0xff : byte;
  if (feedback.delay === 1 && feedback.secondDelay === 0) {
    // Each level is the XOR of all the bits so far.
    bits ^= feedback.sent << 7;
    bits ^= bits >> 1;
    bits ^= bits >> 2;
    bits ^= bits >> 4;
    feedback.sent = bits & 1;
    return bits & 0xff;
  }
  let sent: i32 = feedback.sent;
  for (let place: i32 = 7; place >= 0; place--) {
    let bit: i32 = (bits >> place) ^ (sent >> (feedback.delay - 1));
    if (feedback.secondDelay > 0) bit ^= sent >> (feedback.secondDelay - 1);
    sent = ((sent & 0x1fffffff) << 1) | (bit & 1);
  }
  feedback.sent = sent;
  return sent & 0xff;
}

/** The XOR of two bits is as sure as the weaker. */
export function xorLlrs(a: i32, b: i32): i32 {
  const size: i32 = min(abs(a), abs(b));
  return (a ^ b) < 0 ? -size : size;
}

export function beginUndoingFeedback(feedback: Feedback): void {
  feedback.heard.fill(127);
  feedback.newest = 0;
}

function heardBefore(feedback: Feedback, delay: i32): i32 {
  return feedback.heard[(feedback.newest + delay - 1) & (feedback.heard.length - 1)] as i32;
}

export function undoFeedback(feedback: Feedback, llr: i32): i32 {
  let value: i32 = xorLlrs(llr, heardBefore(feedback, feedback.delay));
  if (feedback.secondDelay > 0) value = xorLlrs(value, heardBefore(feedback, feedback.secondDelay));
  feedback.newest = (feedback.newest + feedback.heard.length - 1) & (feedback.heard.length - 1);
  feedback.heard[feedback.newest] = llr;
  return feedback.inverts ? -value : value;
}
