import { clz, type i32, max, min, within } from "../../math/fixed/intrinsics.ts";
import {
  chanceOfOne,
  fixedLog,
  LOG_SHIFT,
  PROBABILITY_ONE,
  PROBABILITY_SHIFT,
} from "../../math/fixed/logarithm.kernel.ts";
import { sampleLevel } from "../levels.kernel.ts";
import type { MarkovModel } from "../models.kernel.ts";

/** Sums over this many states cannot overflow once each term has lost `STATE_SHIFT` bits. */
export const MAX_STATES: i32 = 64;
const STATE_SHIFT: i32 = 6;

export interface MarkovWork {
  /** By bit and state: its chance, given all that came before the bit. */
  readonly forward: Uint16Array;
  /** Scratch, one element a state. */
  readonly belief: Int32Array;
  readonly next: Int32Array;
}

/** Shifts `from` into `to`, to a sum just under 1. No state is ruled out for good. */
function normaliseStates(from: Int32Array, to: Int32Array): void {
  let sum: i32 = 1;
  for (let state: i32 = 0; state < from.length; state++) sum += from[state] as i32;
  const excess: i32 = 32 - PROBABILITY_SHIFT - clz(sum);
  for (let state: i32 = 0; state < from.length; state++) {
    const value = from[state] as i32;
    to[state] = within(
      max(1, excess > 0 ? (value + (1 << (excess - 1))) >> excess : value << -excess),
      1,
      PROBABILITY_ONE,
    );
  }
}

/** Weighs the belief by one bit's evidence, given what the code says of that bit. */
function observeBit(model: MarkovModel, work: MarkovWork, level: i32, extrinsic: i32): void {
  const one: i32 = chanceOfOne(Math.imul(extrinsic, model.llrStep));
  let at: i32 = Math.imul(level, model.states) << 1;
  for (let state: i32 = 0; state < model.states; state++, at += 2) {
    const asZero: i32 = Math.imul(model.likelihoods[at] as i32, PROBABILITY_ONE - one);
    const chance: i32 = (asZero + Math.imul(model.likelihoods[at + 1] as i32, one)) >> PROBABILITY_SHIFT;
    work.next[state] = Math.imul(work.belief[state] as i32, chance);
  }
  normaliseStates(work.next, work.belief);
}

/** Moves the belief one bit on, with strides of 1 and `states`, or one bit back, with those swapped. */
function moveStates(model: MarkovModel, work: MarkovWork, toStride: i32, fromStride: i32): void {
  for (let to: i32 = 0; to < model.states; to++) {
    let sum: i32 = 0;
    let at: i32 = Math.imul(to, toStride);
    for (let from: i32 = 0; from < model.states; from++, at += fromStride) {
      sum += Math.imul(work.belief[from] as i32, model.transitions[at] as i32);
    }
    work.next[to] = sum >> STATE_SHIFT;
  }
  normaliseStates(work.next, work.belief);
}

/** The LLR of a bit from its level, where `chances` gives the state's law and sums to about 1. */
export function markovLlr(model: MarkovModel, chances: Int32Array, level: i32): i32 {
  let zero: i32 = 0;
  let one: i32 = 0;
  let at: i32 = Math.imul(level, model.states) << 1;
  for (let state: i32 = 0; state < model.states; state++, at += 2) {
    zero += Math.imul(chances[state] as i32, model.likelihoods[at] as i32);
    one += Math.imul(chances[state] as i32, model.likelihoods[at + 1] as i32);
  }
  const llr: i32 = fixedLog(zero) - fixedLog(one);
  const steps: i32 = Math.imul(llr < 0 ? -llr : llr, model.llrScaleQ8);
  const size: i32 = min(model.llrMax, (steps + (1 << (LOG_SHIFT + 7))) >> (LOG_SHIFT + 8));
  return llr < 0 ? -size : size;
}

/**
 * The forward-backward pass (Ratzer 2003, ch. 3; Ndzana 2009, Algorithm 13). Each bit's LLR uses its own level,
 * and the levels and extrinsic LLRs of all the other bits.
 */
export function detectMarkov(
  model: MarkovModel,
  work: MarkovWork,
  samples: Int8Array,
  extrinsic: Int16Array,
  llr: Int8Array,
): void {
  const states: i32 = model.states;
  let at: i32 = 0;
  normaliseStates(model.initial, work.belief);
  for (let bit: i32 = 0; bit < llr.length; bit++) {
    for (let state: i32 = 0; state < states; state++) work.forward[at++] = work.belief[state] as i32;
    observeBit(model, work, sampleLevel(samples[bit] as i32, model.sampleLimit), extrinsic[bit] as i32);
    moveStates(model, work, 1, states);
  }
  work.next.fill(1);
  normaliseStates(work.next, work.belief);
  for (let bit: i32 = llr.length - 1; bit >= 0; bit--) {
    at -= states;
    for (let state: i32 = 0; state < states; state++) {
      work.next[state] = Math.imul(work.forward[at + state] as i32, work.belief[state] as i32);
    }
    normaliseStates(work.next, work.next);
    llr[bit] = markovLlr(model, work.next, sampleLevel(samples[bit] as i32, model.sampleLimit));
    observeBit(model, work, sampleLevel(samples[bit] as i32, model.sampleLimit), extrinsic[bit] as i32);
    moveStates(model, work, states, 1);
  }
}
