import { type i32, min, within } from "../../math/fixed/intrinsics.ts";
import { asShort } from "../../math/fixed/saturate.kernel.ts";
import { fillCosts, type Trellis } from "./trellis.kernel.ts";

/** The largest value that a caller may give. With the two below, no sum leaves 16 bits. */
export const BCJR_VALUE_MAX: i32 = 511;
/** The cost of a state that is as good as impossible. */
export const BCJR_METRIC_MAX: i32 = 8191;
/** The cost of a set of no paths. */
export const BCJR_NO_PATH: i32 = 24000;

/**
 * The forward-backward algorithm (Bahl, Cocke, Jelinek and Raviv 1974; Ratzer 2003, section 8.2) on costs, which
 * are negative logarithms in the steps of the LLR scale.
 */
export interface Bcjr {
  readonly trellis: Trellis;
  /** Bits in a label. */
  readonly width: i32;
  /** ln(1 + e^-d) for each difference d, ending in 0. A lone 0 gives the max-log algorithm. */
  readonly corrections: Uint8Array;
  /** By step: an LLR for each output bit, then one for each input bit. */
  readonly values: Int16Array;
  /** In the same order. Less its value, a posterior is the bit's extrinsic LLR. */
  readonly posteriors: Int16Array;
  /** By label, for the present step. */
  readonly costs: Int16Array;
  /** By label: the cost of all paths that take it at the present step. */
  readonly sums: Int16Array;
  /** Sets of one cost a state. */
  readonly metrics: Int16Array;
}

/** The cost of either of two events. */
export function minStar(corrections: Uint8Array, a: i32, b: i32): i32 {
  const least: i32 = min(a, b);
  if (corrections.length === 1) return least;
  const gap: i32 = within(a - least + (b - least), 0, 65535);
  return asShort(least - (corrections[min(gap, corrections.length - 1)] as i32));
}

/** Sets every state's cost but that of state 0, which is 0. */
export function setMetrics(pass: Bcjr, at: i32, cost: i32): void {
  pass.metrics.fill(cost, at, at + pass.trellis.states);
  pass.metrics[at] = 0;
}

function normalise(metrics: Int16Array, at: i32, states: i32): void {
  let least = BCJR_NO_PATH;
  for (let state: i32 = 0; state < states; state++) least = min(least, metrics[at + state] as i32);
  for (let state: i32 = 0; state < states; state++)
    metrics[at + state] = min(asShort((metrics[at + state] as i32) - least), BCJR_METRIC_MAX);
}

export function loadCosts(pass: Bcjr, step: i32): void {
  fillCosts(pass.values, Math.imul(step, pass.width), pass.width, pass.costs);
}

/** Equation 8.6. */
export function stepForward(pass: Bcjr, from: i32, to: i32): void {
  const inputs = pass.trellis.inputs;
  const previous = pass.trellis.previous;
  const labels = pass.trellis.labels;
  const metrics = pass.metrics;
  const costs = pass.costs;
  for (let state: i32 = 0; state < pass.trellis.states; state++) {
    const first = state << inputs;
    let sum = asShort(
      (metrics[from + (previous[first] as i32)] as i32) + (costs[labels[first] as i32] as i32),
    );
    for (let way: i32 = 1; way < 1 << inputs; way++) {
      const branch: i32 = first + way;
      const cost = asShort(
        (metrics[from + (previous[branch] as i32)] as i32) + (costs[labels[branch] as i32] as i32),
      );
      sum = minStar(pass.corrections, sum, cost);
    }
    metrics[to + state] = sum;
  }
  normalise(metrics, to, pass.trellis.states);
}

/** Equation 8.7. */
export function stepBackward(pass: Bcjr, from: i32, to: i32): void {
  const inputs = pass.trellis.inputs;
  const previous = pass.trellis.previous;
  const labels = pass.trellis.labels;
  const metrics = pass.metrics;
  const costs = pass.costs;
  for (let state: i32 = 0; state < pass.trellis.states; state++) metrics[to + state] = BCJR_NO_PATH;
  for (let branch: i32 = 0; branch < labels.length; branch++) {
    const cost = asShort((metrics[from + (branch >> inputs)] as i32) + (costs[labels[branch] as i32] as i32));
    const state = previous[branch] as i32;
    metrics[to + state] = minStar(pass.corrections, metrics[to + state] as i32, cost);
  }
  normalise(metrics, to, pass.trellis.states);
}

/** Equations 8.3 and 8.10, for the label's bits from `firstBit` on. */
export function findPosteriors(pass: Bcjr, before: i32, after: i32, step: i32, firstBit: i32): void {
  const inputs = pass.trellis.inputs;
  const previous = pass.trellis.previous;
  const labels = pass.trellis.labels;
  const metrics = pass.metrics;
  const sums = pass.sums;
  const mask = (1 << (pass.width - firstBit)) - 1;
  sums.fill(BCJR_NO_PATH, 0, mask + 1);
  for (let branch: i32 = 0; branch < labels.length; branch++) {
    const label = labels[branch] as i32;
    const ends = asShort(
      (metrics[before + (previous[branch] as i32)] as i32) + (metrics[after + (branch >> inputs)] as i32),
    );
    sums[label & mask] = minStar(
      pass.corrections,
      sums[label & mask] as i32,
      asShort(ends + (pass.costs[label] as i32)),
    );
  }
  for (let bit: i32 = firstBit; bit < pass.width; bit++) {
    let ofZero = BCJR_NO_PATH;
    let ofOne = BCJR_NO_PATH;
    for (let label: i32 = 0; label <= mask; label++) {
      if (((label >> (pass.width - 1 - bit)) & 1) === 0)
        ofZero = minStar(pass.corrections, ofZero, sums[label] as i32);
      else ofOne = minStar(pass.corrections, ofOne, sums[label] as i32);
    }
    pass.posteriors[Math.imul(step, pass.width) + bit] = asShort(ofOne - ofZero);
  }
}

/**
 * From `values` to `posteriors`. `endCost` is the cost of ending in any state but 0. A tail-biting frame first
 * goes round `laps` times each way, to learn its state; any other starts in state 0.
 */
export function runBcjr(pass: Bcjr, steps: i32, endCost: i32, laps: i32, firstBit: i32): void {
  const states = pass.trellis.states;
  const last = Math.imul(steps, states);
  setMetrics(pass, 0, laps > 0 ? 0 : BCJR_METRIC_MAX);
  for (let lap: i32 = 0; lap <= laps; lap++) {
    for (let state: i32 = 0; lap > 0 && state < states; state++)
      pass.metrics[state] = pass.metrics[last + state] as i32;
    for (let step: i32 = 0; step < steps; step++) {
      loadCosts(pass, step);
      stepForward(pass, Math.imul(step, states), Math.imul(step + 1, states));
    }
  }
  let side: i32 = 0;
  setMetrics(pass, last, endCost);
  for (let lap: i32 = 0; lap <= laps; lap++) {
    for (let step: i32 = steps - 1; step >= 0; step--) {
      loadCosts(pass, step);
      if (lap === laps) findPosteriors(pass, Math.imul(step, states), last + side, step, firstBit);
      stepBackward(pass, last + side, last + states - side);
      side = states - side;
    }
  }
}

/** The signs of the posteriors of one step's label, from `firstBit` on. */
export function decidedLabel(pass: Bcjr, step: i32, firstBit: i32): i32 {
  let label: i32 = 0;
  for (let bit: i32 = firstBit; bit < pass.width; bit++)
    label = (label << 1) | ((pass.posteriors[Math.imul(step, pass.width) + bit] as i32) < 0 ? 1 : 0);
  return label;
}
