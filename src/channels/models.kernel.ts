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

/** A channel that acts on whole symbols. Costs have the fraction bits of a logarithm. */
export interface SymbolModel {
  readonly bits: i32;
  readonly symbols: i32;
  /** Set where a symbol is one sample, on one of its levels. Else it has a sample for each bit. */
  readonly hasLevels: boolean;
  /** With levels: the cost of a step toward another level, with 15 more fraction bits. Else that of a wrong value. */
  readonly cost: i32;
  /** With levels: the steps past which every value costs the most. */
  readonly farthest: i32;
  readonly llrScaleQ8: i32;
  readonly llrMax: i32;
}

/** The receiver of Ndzana 2009, section 3.1. Chances are scaled as probabilities are. */
export interface PiecewiseModel {
  readonly bits: i32;
  /** The flip probability that is assumed at first. */
  readonly guess: i32;
  /** Whether the estimator is that of Krichevsky and Trofimov, and not expectation-maximisation. */
  readonly sequential: boolean;
  /** The lengths of the blocks in which changes are sought, falling. Empty where the changes are given. */
  readonly levels: Int32Array;
  readonly mostChanges: i32;
  readonly givenChanges: Int32Array;
  /** Counts of bits and of errors lose this many bits, so that those of the longest block fit. */
  readonly countShift: i32;
  /** The entropy of each multiple of 1/256 up to a half, in natural-log units, with 16 fraction bits. */
  readonly entropies: Uint16Array;
  /** One step of an LLR, with the fraction bits of a logarithm. */
  readonly llrStep: i32;
  readonly llrScaleQ8: i32;
  readonly llrMax: i32;
}

/** A Polya urn. A surprise is minus the logarithm of a flip probability. All have the fraction bits of a logarithm. */
export interface UrnModel {
  readonly bits: i32;
  /** -1 for an urn that is mostly red, which is read the other way up, and else 1. */
  readonly side: i32;
  readonly firstSurprise: i32;
  readonly leastSurprise: i32;
  /** The logarithms of the urn's balls at first, and of the most that it is taken to grow to. */
  readonly firstBalls: i32;
  readonly mostBalls: i32;
  /** Chances lose this many bits, so that their sum over a frame fits. */
  readonly countShift: i32;
  readonly llrStep: i32;
  readonly llrScaleQ8: i32;
  readonly llrMax: i32;
}
