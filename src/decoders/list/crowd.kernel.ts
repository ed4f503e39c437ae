import { abs, type i32, min } from "../../math/fixed/intrinsics.ts";
import type { Evidence } from "../judge/evidence.kernel.ts";
import { costThrough, outputCost, type Survivors } from "./survivors.kernel.ts";

// Every path that is put to the check may pass it by chance, and in a noisy frame thousands are about as likely as the
// best. The forward algorithm sums the likelihoods of all paths, as in Raghavan and Baum (1998). A path's surprise is
// the negative logarithm of its share of that sum, and at most e^s paths have a surprise of s or less.

const NO_WEIGHT: i32 = 0x10000000;

/** A cost as a negative logarithm of likelihood. */
export function weightOf(evidence: Evidence, cost: i32): i32 {
  return Math.imul(evidence.slope, cost) >> 2;
}

/** -ln(e^-a + e^-b). */
function joinWeights(evidence: Evidence, a: i32, b: i32): i32 {
  const gap: i32 = min(abs(a - b) >> 5, evidence.softplus.length - 1);
  return min(a, b) - (evidence.softplus[gap] as i32);
}

/** Carries the weights in the first half of `metrics` through the frame, and returns that of the end states. */
function weighLap(paths: Survivors, evidence: Evidence, endStates: i32): i32 {
  const states: i32 = 1 << paths.memory;
  for (let step: i32 = 0; step < paths.steps; step++) {
    for (let outputs: i32 = 0; outputs < paths.outputCosts.length; outputs++)
      paths.outputCosts[outputs] = weightOf(evidence, outputCost(paths, step, outputs));
    for (let state: i32 = 0; state < states; state++) {
      const first: i32 = state << paths.inputs;
      let weight: i32 = costThrough(paths, 0, first);
      for (let way: i32 = 1; way < 1 << paths.inputs; way++)
        weight = joinWeights(evidence, weight, costThrough(paths, 0, first + way));
      paths.metrics[states + state] = weight;
    }
    for (let state: i32 = 0; state < states; state++)
      paths.metrics[state] = paths.metrics[states + state] as i32;
  }
  let total = paths.metrics[0] as i32;
  for (let state: i32 = 1; state < endStates; state++)
    total = joinWeights(evidence, total, paths.metrics[state] as i32);
  return total;
}

/** The weight of all paths together. That of a tail-biting code is what a second lap adds to the first. */
export function weighCrowd(paths: Survivors, evidence: Evidence, endStates: i32): i32 {
  const circular = paths.origins.length > 0;
  for (let state: i32 = 0; state < 1 << paths.memory; state++)
    paths.metrics[state] = state === 0 || circular ? 0 : NO_WEIGHT;
  const lap: i32 = weighLap(paths, evidence, endStates);
  return circular ? weighLap(paths, evidence, endStates) - lap : lap;
}
