// The tables of the integer detectors.

import type { i32 } from "../math/fixed/intrinsics.ts";
import type { CostFormat } from "./costs.kernel.ts";

/** With two states, a belief is one number: how much more state 1 costs than state 0. */
export interface TwoStateModel {
  readonly format: CostFormat;
  /** Samples are clipped to this size. */
  readonly sampleLimit: i32;
  readonly initial: i32;
  /** The costs of staying in state 0, of leaving it, of leaving state 1 and of staying in that. */
  readonly stay0: i32;
  readonly leave0: i32;
  readonly leave1: i32;
  readonly stay1: i32;
  /** At `4 level + 2 state + bit`: the cost of what arrived. */
  readonly costs: Int16Array;
}

/** A hidden Markov chain behind a channel. Chances are scaled so that PROBABILITY_ONE is 1. */
export interface MarkovModel {
  readonly states: i32;
  /** Samples are clipped to this size. */
  readonly sampleLimit: i32;
  /** The chance of each first state. */
  readonly initial: Int32Array;
  /** At `from * states + to`. */
  readonly transitions: Int32Array;
  /** What arrives is one of some levels. At `2 (level * states + state) + bit`: its chance, to any scale a level. */
  readonly likelihoods: Int32Array;
  /** One step of an LLR, with the fraction bits of a logarithm; and the steps in 1, with 8 fraction bits. */
  readonly llrStep: i32;
  readonly llrScaleQ8: i32;
  readonly llrMax: i32;
}

export interface DriftModel {
  readonly format: CostFormat;
  readonly bits: i32;
  /** A row holds the cells within `drift` of the line whose slope is the mean number of samples a bit. */
  readonly drift: i32;
  readonly slope: i32;
  /** The costs of the moves. A bit that is passed on arrives kept, flipped, or as a sample of 0. */
  readonly insertion: i32;
  readonly deletion: i32;
  readonly kept: i32;
  readonly flipped: i32;
  readonly erased: i32;
}
