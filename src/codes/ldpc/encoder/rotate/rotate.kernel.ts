import { type i32, min } from "../../../../math/fixed/intrinsics.ts";
import { type FrameShape, joinFrame } from "../shape.kernel.ts";

/** Rotate-and-XOR on registers of z bits, each in whole words with its first bit on top. */
export interface RotatePlan {
  readonly shape: FrameShape;
  readonly z: i32;
  /** Words a register. */
  readonly words: i32;
  /**
   * Each is a register, shifted left by `codeBits`, and a code. A code below z adds the register to the sum,
   * rotated right by that many places. z moves the sum to the register, and z + 1 only its first bit.
   */
  readonly steps: Int32Array;
  readonly codeBits: i32;
  /** Threes: a bit of the message, a bit of `work`, and how many bits to copy. */
  readonly loads: Int32Array;
  /** Likewise for the tail. */
  readonly stores: Int32Array;
  /** Scratch: the registers. */
  readonly work: Int32Array;
  /** Scratch: twice a register, so that rotating is shifting, with one fold at the end. */
  readonly sum: Int32Array;
  /** Scratch. */
  readonly tail: Uint8Array;
}

/** Copies spans between bytes and words, as many bits at a time as lie within one of each. */
function copySpans(spans: Int32Array, bytes: Uint8Array, work: Int32Array, storing: boolean): void {
  for (let at: i32 = 0; at < spans.length; at += 3) {
    let bit = spans[at] as i32;
    let place = spans[at + 1] as i32;
    const end = bit + (spans[at + 2] as i32);
    while (bit < end) {
      const count = min(end - bit, min(8 - (bit & 7), 32 - (place & 31)));
      const mask = -1 << (32 - count);
      const byte = bytes[bit >> 3] as i32;
      const word = work[place >> 5] as i32;
      if (storing) bytes[bit >> 3] = byte | (((word << (place & 31)) & mask) >>> (24 + (bit & 7)));
      else work[place >> 5] = word | (((byte << (24 + (bit & 7))) & mask) >>> (place & 31));
      bit += count;
      place += count;
    }
  }
}

function addRotated(plan: RotatePlan, block: i32, places: i32): void {
  const sum = plan.sum;
  const work = plan.work;
  const bits = places & 31;
  let to = places >> 5;
  let carry: i32 = 0;
  for (let index: i32 = 0; index < plan.words; index++) {
    const word = work[block + index] as i32;
    sum[to] = (sum[to] as i32) ^ carry ^ (word >>> bits);
    carry = (word << 1) << (31 - bits);
    to++;
  }
  sum[to] = (sum[to] as i32) ^ carry;
}

function foldSum(plan: RotatePlan, block: i32, keptBits: i32): void {
  const sum = plan.sum;
  const from = plan.words - 1;
  const lastBits = plan.z - (from << 5);
  for (let index: i32 = 0; index < plan.words; index++) {
    const wrapped =
      (((sum[from + index] as i32) << 1) << (lastBits - 1)) |
      ((sum[from + index + 1] as i32) >>> (32 - lastBits));
    const kept = min(32, keptBits - (index << 5));
    plan.work[block + index] = kept > 0 ? ((sum[index] as i32) ^ wrapped) & (-1 << (32 - kept)) : 0;
  }
  sum.fill(0);
}

export function encodeRotate(plan: RotatePlan, message: Uint8Array, codeword: Uint8Array): void {
  plan.work.fill(0);
  plan.tail.fill(0);
  copySpans(plan.loads, message, plan.work, false);
  for (let at: i32 = 0; at < plan.steps.length; at++) {
    const step = plan.steps[at] as i32;
    const block = Math.imul(step >> plan.codeBits, plan.words);
    const code = step & ((1 << plan.codeBits) - 1);
    if (code < plan.z) addRotated(plan, block, code);
    else foldSum(plan, block, code === plan.z ? plan.z : 1);
  }
  copySpans(plan.stores, plan.tail, plan.work, true);
  joinFrame(plan.shape, message, plan.tail, codeword);
}
