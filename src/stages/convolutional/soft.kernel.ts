import { fillCosts, readStep, type StepReader, type Trellis } from "../../codes/trellis/trellis.kernel.ts";
import { type i32, max, min, within } from "../../math/fixed/intrinsics.ts";

/** The steps that each backward sweep decides, and those that it first runs through in order to settle. */
export const SWEEP_STEPS: i32 = 96;
export const SETTLING_STEPS: i32 = 48;
/** What a path pays for going against a pinned bit. No run of noise outweighs it. */
const PIN_COST: i32 = 2000;
const MOST_COST: i32 = 12000;

/** Max-log BCJR (Robertson et al. 1995) over a sliding window, for a code that takes a bit a step. */
export interface SoftTrellis {
  readonly trellis: Trellis;
  readonly reader: StepReader;
  readonly tailSteps: i32;
  /** The cost of starting in any state but 0. */
  readonly startCost: i32;
  /** Rings over the window: the cost of reaching each state, and that of each output of the step that follows. */
  readonly forward: Int16Array;
  readonly costs: Int16Array;
  readonly stepCosts: Int16Array;
  /** Two sets of the cost from each state to the window's end. */
  readonly backward: Int16Array;
}

function rowOf(step: i32): i32 {
  return within(step, 0, 1 << 24) % (SWEEP_STEPS + SETTLING_STEPS + 1);
}

/** The cost of an input of 1, beyond that of a 0. */
function pinAt(pins: Int16Array, step: i32, bits: i32): i32 {
  const pin: i32 = step < min(bits, pins.length) ? (pins[step] as i32) : 0;
  return pin > 0 ? PIN_COST : pin < 0 ? -PIN_COST : 0;
}

function branchCost(soft: SoftTrellis, row: i32, branch: i32, pin: i32): i32 {
  const label = soft.trellis.labels[branch] as i32;
  return (soft.costs[(row << soft.trellis.outputs) + (label >> 1)] as i32) + (pin & -(label & 1));
}

/** Keeps a set of costs within 16 bits. */
function rebase(costs: Int16Array, first: i32, states: i32): void {
  let least = costs[first] as i32;
  for (let state: i32 = 1; state < states; state++) least = min(least, costs[first + state] as i32);
  for (let state: i32 = 0; state < states; state++)
    costs[first + state] = min(MOST_COST, (costs[first + state] as i32) - least);
}

function stepForward(soft: SoftTrellis, step: i32, pin: i32): void {
  const states = soft.trellis.states;
  const row: i32 = rowOf(step);
  const now: i32 = Math.imul(row, states);
  const next: i32 = Math.imul(rowOf(step + 1), states);
  fillCosts(soft.reader.symbols, 0, soft.trellis.outputs, soft.stepCosts);
  for (let label: i32 = 0; label < soft.stepCosts.length; label++)
    soft.costs[(row << soft.trellis.outputs) + label] = soft.stepCosts[label] as i32;
  for (let state: i32 = 0; state < states; state++) {
    const branch: i32 = state << 1;
    const first: i32 =
      (soft.forward[now + (soft.trellis.previous[branch] as i32)] as i32) +
      branchCost(soft, row, branch, pin);
    const second: i32 =
      (soft.forward[now + (soft.trellis.previous[branch + 1] as i32)] as i32) +
      branchCost(soft, row, branch + 1, pin);
    soft.forward[next + state] = min(first, second);
  }
  rebase(soft.forward, next, states);
}

/** Returns the LLR of the step's input. */
function stepBackward(soft: SoftTrellis, step: i32, pin: i32): i32 {
  const states = soft.trellis.states;
  const backward = soft.backward;
  const row: i32 = rowOf(step);
  const now: i32 = Math.imul(step & 1, states);
  let ifZero: i32 = 0x7fffff;
  let ifOne: i32 = 0x7fffff;
  backward.fill(0x7fff, now, now + states);
  for (let branch: i32 = 0; branch < states << 1; branch++) {
    const from = soft.trellis.previous[branch] as i32;
    const rest: i32 = branchCost(soft, row, branch, pin) + (backward[states - now + (branch >> 1)] as i32);
    const whole: i32 = (soft.forward[Math.imul(row, states) + from] as i32) + rest;
    backward[now + from] = min(backward[now + from] as i32, rest);
    if (((soft.trellis.labels[branch] as i32) & 1) === 0) ifZero = min(ifZero, whole);
    else ifOne = min(ifOne, whole);
  }
  rebase(backward, now, states);
  return ifOne - ifZero;
}

/** Writes an LLR for each message bit. A pin that is not 0 says what its bit is known to be. */
export function decodeSoftly(
  soft: SoftTrellis,
  llr: Int8Array,
  sentBits: i32,
  pins: Int16Array,
  bits: i32,
  out: Int8Array,
): void {
  const states = soft.trellis.states;
  const steps: i32 = bits + soft.tailSteps;
  let at: i32 = 0;
  let reached: i32 = 0;
  soft.reader.phase = 0;
  soft.forward.fill(soft.startCost, 1, states);
  soft.forward[0] = 0;
  for (let first: i32 = 0; first < bits; first += SWEEP_STEPS) {
    const end: i32 = min(steps, first + SWEEP_STEPS + SETTLING_STEPS);
    for (; reached < end; reached++) {
      at = readStep(soft.reader, llr, at, sentBits);
      stepForward(soft, reached, pinAt(pins, reached, bits));
    }
    soft.backward.fill(end === steps && soft.tailSteps > 0 ? MOST_COST : 0);
    soft.backward[Math.imul(end & 1, states)] = 0;
    for (let step: i32 = end - 1; step >= first; step--) {
      const value: i32 = stepBackward(soft, step, pinAt(pins, step, bits));
      // Halved, so that fewer are clipped, and away from 0, which is an erasure.
      if (step < min(bits, first + SWEEP_STEPS))
        out[step] = value < 0 ? max(-127, value >> 1) : min(127, (value + 1) >> 1);
    }
  }
}
