import { abs, divide, type i32, max } from "../../math/fixed/intrinsics.ts";

// A search always finds a word, so it must ask whether noise would have given one as good. A word's cost is the sum
// of |LLR| where it differs from the signs that arrived. Let N patterns of errors cost no more, and the code have m
// checks. Random signs then lie as near to some codeword with a chance of at most N / 2^m, whatever the scale of the
// LLRs. By Chernoff's bound, for any slope t, ln N <= t cost + Σ ln(1 + e^(-t |LLR|)). The evidence for the word is
// m ln 2 less that.

/** The sizes of a frame's LLRs. Logarithms have 10 fraction bits. */
export interface Evidence {
  /** m ln 2. */
  readonly redundancy: i32;
  /** ln(1 + e^-x), for x in steps of 1/32. */
  readonly softplus: Uint16Array;
  /** How many LLRs have each size. */
  readonly counts: Int32Array;
  /** The mean of the sizes that are not 0, in 16ths. */
  meanSize: i32;
  /** The best slope for the last word judged: the natural-log units in a step of LLR, with 12 fraction bits. */
  slope: i32;
}

/** The first slope is 1/2 over the mean size. Each is an eighth more than the last. */
const SLOPES: i32 = 36;

export function weighFrame(evidence: Evidence, values: Int8Array): void {
  let total: i32 = 0;
  evidence.counts.fill(0);
  for (let index: i32 = 0; index < values.length; index++) {
    const size: i32 = abs(values[index] as i32);
    evidence.counts[size] = (evidence.counts[size] as i32) + 1;
    total += size;
  }
  evidence.meanSize = max(16, divide(total << 4, max(1, values.length - (evidence.counts[0] as i32))));
}

function evidenceAt(evidence: Evidence, cost: i32, slope: i32): i32 {
  let patterns: i32 = Math.imul(slope, cost) >> 2;
  for (let size: i32 = 0; size < evidence.counts.length; size++) {
    const x: i32 = (Math.imul(slope, size) + 64) >> 7;
    if (x >= evidence.softplus.length) break;
    patterns += Math.imul(evidence.counts[size] as i32, evidence.softplus[x] as i32);
  }
  return evidence.redundancy - patterns;
}

/** The evidence for a word of this cost. It is concave in the slope, so a fall ends the climb. */
export function evidenceFor(evidence: Evidence, cost: i32): i32 {
  let slope: i32 = divide(1 << 15, evidence.meanSize);
  let most: i32 = -0x7fffffff;
  for (let tried: i32 = 0; tried < SLOPES; tried++) {
    const found: i32 = evidenceAt(evidence, cost, slope);
    if (found < most) break;
    most = found;
    evidence.slope = slope;
    slope += slope >> 3;
  }
  return most;
}
