import { type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import type { MessageCheck } from "../judge/check.kernel.ts";

/**
 * A Viterbi pass that keeps what every other path would cost. A node is a state at a time, (time << memory) + state,
 * and its survivor is the best path to it. Any path is a survivor with detours: at some nodes it comes in by a rival
 * way, which is the survivor's way XOR a number from 1 up.
 */
export interface Survivors {
  readonly inputs: i32;
  readonly outputs: i32;
  readonly memory: i32;
  readonly steps: i32;
  readonly llrMax: i32;
  /** Branch (s << inputs) + w is way w into state s. It leaves this state. */
  readonly previous: Uint16Array;
  /** Each branch's output bits and then its input bits, the first at the top. */
  readonly labels: Uint16Array;
  /** The outputs that each step of the puncturing period sends, the first at the top. */
  readonly pattern: Uint8Array;
  readonly check: MessageCheck;
  /** An LLR for each output of each step, and 0 where it was punctured. */
  readonly values: Int8Array;
  /** For the present step: the cost of each set of outputs, and what each set of inputs adds to the check. */
  readonly outputCosts: Int32Array;
  readonly inputSums: Int32Array;
  /** The survivors' costs, at even and at odd times. */
  readonly metrics: Int32Array;
  /** By node: the survivor's way in, its sum for the check, and the cheapest detour anywhere along it. */
  readonly ways: Uint8Array;
  readonly sums: Int32Array;
  readonly cheapest: Uint16Array;
  /** By node and rival: what the detour adds to the cost. */
  readonly detours: Uint16Array;
  /** By node: the state that its survivor starts from. Empty unless the code is tail-biting. */
  readonly origins: Uint16Array;
}

/** No search reaches this cost. */
const NO_DETOUR: i32 = 0xffff;
const UNREACHABLE: i32 = 0x20000;

export function loadSteps(paths: Survivors, llr: Int8Array): void {
  let at: i32 = 0;
  let phase: i32 = 0;
  for (let first: i32 = 0; first < paths.values.length; first += paths.outputs) {
    for (let output: i32 = 0; output < paths.outputs; output++) {
      const isSent: i32 = ((paths.pattern[phase] as i32) >> (paths.outputs - 1 - output)) & 1;
      paths.values[first + output] = isSent === 0 ? 0 : clip(llr[at] as i32, paths.llrMax);
      at += isSent;
    }
    phase = phase + 1 < paths.pattern.length ? phase + 1 : 0;
  }
}

/** The sum of |LLR| over the outputs of a step that differ from what arrived. */
export function outputCost(paths: Survivors, step: i32, outputs: i32): i32 {
  let cost: i32 = 0;
  for (let output: i32 = 0; output < paths.outputs; output++) {
    const value = paths.values[Math.imul(step, paths.outputs) + output] as i32;
    const isZero: i32 = ((outputs >> (paths.outputs - 1 - output)) & 1) - 1;
    cost += max(0, (value ^ isZero) - isZero);
  }
  return cost;
}

/** What the inputs of a step, at the low end of `label`, add to the check. The tail adds nothing. */
export function inputSum(paths: Survivors, step: i32, label: i32): i32 {
  let sum: i32 = 0;
  for (let input: i32 = 0; input < paths.inputs; input++) {
    const bit: i32 = Math.imul(step, paths.inputs) + input;
    if (bit < paths.check.columns.length)
      sum ^= (paths.check.columns[bit] as i32) & (0 - ((label >> (paths.inputs - 1 - input)) & 1));
  }
  return sum;
}

export function detourIndex(paths: Survivors, node: i32, rival: i32): i32 {
  return Math.imul(node, (1 << paths.inputs) - 1) + rival - 1;
}

/** `now` is where the present step's metrics start. */
export function costThrough(paths: Survivors, now: i32, branch: i32): i32 {
  const before = paths.metrics[now + (paths.previous[branch] as i32)] as i32;
  return before + (paths.outputCosts[(paths.labels[branch] as i32) >> paths.inputs] as i32);
}

function extendSurvivors(paths: Survivors, step: i32): void {
  const states: i32 = 1 << paths.memory;
  const ways: i32 = 1 << paths.inputs;
  const now: i32 = (step & 1) << paths.memory;
  for (let state: i32 = 0; state < states; state++) {
    const node: i32 = ((step + 1) << paths.memory) + state;
    const first: i32 = state << paths.inputs;
    // The way rides in the low bits, so that no branch has to choose it.
    let least: i32 = costThrough(paths, now, first) << paths.inputs;
    for (let way: i32 = 1; way < ways; way++)
      least = min(least, (costThrough(paths, now, first + way) << paths.inputs) + way);
    const branch: i32 = first + (least & (ways - 1));
    const before: i32 = (step << paths.memory) + (paths.previous[branch] as i32);
    let cheapest = paths.cheapest[before] as i32;
    for (let rival: i32 = 1; rival < ways; rival++) {
      const detour: i32 = min(NO_DETOUR, costThrough(paths, now, branch ^ rival) - (least >> paths.inputs));
      paths.detours[detourIndex(paths, node, rival)] = detour;
      cheapest = min(cheapest, detour);
    }
    paths.metrics[states - now + state] = least >> paths.inputs;
    paths.ways[node] = branch - first;
    paths.cheapest[node] = cheapest;
    paths.sums[node] =
      (paths.sums[before] as i32) ^ (paths.inputSums[(paths.labels[branch] as i32) & (ways - 1)] as i32);
    if (paths.origins.length > 0) paths.origins[node] = paths.origins[before] as i32;
  }
}

export function findSurvivors(paths: Survivors): void {
  for (let state: i32 = 0; state < 1 << paths.memory; state++) {
    paths.metrics[state] = state === 0 || paths.origins.length > 0 ? 0 : UNREACHABLE;
    paths.sums[state] = 0;
    paths.cheapest[state] = NO_DETOUR;
    if (paths.origins.length > 0) paths.origins[state] = state;
  }
  for (let step: i32 = 0; step < paths.steps; step++) {
    for (let outputs: i32 = 0; outputs < paths.outputCosts.length; outputs++)
      paths.outputCosts[outputs] = outputCost(paths, step, outputs);
    for (let inputs: i32 = 0; inputs < paths.inputSums.length; inputs++)
      paths.inputSums[inputs] = inputSum(paths, step, inputs);
    extendSurvivors(paths, step);
  }
}

/** The cost of the best path that ends in `state`. */
export function finalCost(paths: Survivors, state: i32): i32 {
  return paths.metrics[((paths.steps & 1) << paths.memory) + state] as i32;
}
