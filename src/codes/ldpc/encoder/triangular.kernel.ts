import { byteLength, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { type FrameShape, joinFrame } from "./shape.kernel.ts";

/**
 * Back-substitution through H, with a small dense remainder (Richardson and Urbanke 2001).
 * Variables below `firstUnknown` are the message's bits. The others are the bits of `work`.
 */
export interface TriangularPlan {
  readonly shape: FrameShape;
  /** A multiple of 8. */
  readonly firstUnknown: i32;
  /** Sums, each a count and then so many variables. The first variable of each is set to make it 0. */
  readonly rows: Int32Array;
  /** How much of `rows` the checks depend on. */
  readonly trialLength: i32;
  /** The sums that are left over, one for each gap variable. */
  readonly checks: Int32Array;
  /** The variables that no single check solves. */
  readonly gapVariables: Int32Array;
  /** For each check, whole bytes that say which gap variables to flip where it fails. */
  readonly corrections: Uint8Array;
  /** Scratch: the tail, then the bits that are solved but not sent. */
  readonly work: Uint8Array;
  /** Scratch. */
  readonly gap: Uint8Array;
}

function sumAt(plan: TriangularPlan, message: Uint8Array, sums: Int32Array, at: i32): i32 {
  const firstUnknown = plan.firstUnknown;
  let sum: i32 = 0;
  for (let place: i32 = at + (sums[at] as i32); place > at; place--) {
    const variable = sums[place] as i32;
    sum ^= variable < firstUnknown ? getBit(message, variable) : getBit(plan.work, variable - firstUnknown);
  }
  return sum;
}

function solveRows(plan: TriangularPlan, message: Uint8Array, end: i32): void {
  const rows = plan.rows;
  for (let at: i32 = 0; at < end; at += (rows[at] as i32) + 1)
    xorBit(plan.work, (rows[at + 1] as i32) - plan.firstUnknown, sumAt(plan, message, rows, at));
}

export function encodeTriangular(plan: TriangularPlan, message: Uint8Array, codeword: Uint8Array): void {
  const gap = plan.gap;
  const gapBytes = byteLength(plan.gapVariables.length);
  plan.work.fill(0);
  gap.fill(0);
  solveRows(plan, message, plan.trialLength);
  let correction: i32 = 0;
  for (let at: i32 = 0; at < plan.checks.length; at += (plan.checks[at] as i32) + 1) {
    if (sumAt(plan, message, plan.checks, at) !== 0) {
      for (let index: i32 = 0; index < gapBytes; index++)
        gap[index] = (gap[index] as i32) ^ (plan.corrections[correction + index] as i32);
    }
    correction += gapBytes;
  }
  for (let index: i32 = 0; index < plan.gapVariables.length; index++)
    xorBit(plan.work, (plan.gapVariables[index] as i32) - plan.firstUnknown, getBit(gap, index));
  solveRows(plan, message, plan.rows.length);
  joinFrame(plan.shape, message, plan.work, codeword);
}
