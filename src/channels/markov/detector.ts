import { InputError } from "../../input/errors.ts";
import { PROBABILITY_ONE } from "../../math/fixed/logarithm.kernel.ts";
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { logStepOf } from "../../math/fixed/quantise.ts";
import type { Detector, Reception } from "../channel.ts";
import { costFormat, costOf } from "../costs.ts";
import { lookUpLevels } from "../levels.kernel.ts";
import type { MarkovModel, TwoStateModel } from "../models.kernel.ts";
import { type DetectorPlan, quantiseSamples } from "../plan.ts";
import { stationaryLaw } from "./chain.ts";
import { detectMarkov, type MarkovWork, markovLlr } from "./forward-backward.kernel.ts";
import { type BurstModel, levelChances, levelsOf, sampleFormatOf } from "./noise.ts";
import { detectTwoStates, type TwoStateWork } from "./two-state.kernel.ts";

/** `none` takes the channel for memoryless, and `genie` is told the states. */
export const ESTIMATES = ["iterative", "once", "none", "genie"] as const;
export type Estimate = (typeof ESTIMATES)[number];

export type BurstPlan = Extract<DetectorPlan, { kind: "table" | "two-state" | "markov" }>;

function scaled(chance: number): number {
  return chance === 0 ? 0 : Math.max(1, Math.round(chance * PROBABILITY_ONE));
}

export function markovModel(burst: BurstModel, { llrScale, llrMax }: LlrFormat): MarkovModel {
  const { transitions } = burst;
  return {
    states: transitions.length,
    sampleLimit: sampleFormatOf(burst).limit,
    initial: Int32Array.from(stationaryLaw(transitions), scaled),
    transitions: Int32Array.from(transitions.flat(), scaled),
    likelihoods: Int32Array.from(
      levelChances(burst).flatMap((chances) => [...chances]),
      scaled,
    ),
    llrStep: Math.min(2 ** 15, logStepOf(llrScale)),
    llrScaleQ8: Math.round(256 * llrScale),
    llrMax,
  };
}

function twoStateModel(burst: BurstModel, format: LlrFormat): TwoStateModel {
  const [first = 0, second = 0] = stationaryLaw(burst.transitions).map(costOf);
  const [stay0 = 0, leave0 = 0, leave1 = 0, stay1 = 0] = burst.transitions.flat().map(costOf);
  const costs = Int16Array.from(
    levelChances(burst).flatMap((chances) => [...chances]),
    costOf,
  );
  return {
    format: costFormat(format),
    sampleLimit: sampleFormatOf(burst).limit,
    initial: second - first,
    stay0,
    leave0,
    leave1,
    stay1,
    costs,
  };
}

/** The LLR of each level, where the state has this law. */
function levelLlrs(model: MarkovModel, law: Int32Array): Int8Array {
  const length = model.likelihoods.length / (2 * model.states);
  return Int8Array.from({ length }, (_, level) => markovLlr(model, law, level));
}

export function burstPlan(
  burst: BurstModel,
  format: LlrFormat,
  estimate: Exclude<Estimate, "genie">,
  interval: number,
): BurstPlan {
  const common = { samples: sampleFormatOf(burst), interval: estimate === "iterative" ? interval : 0 };
  if (estimate !== "none" && burst.states.length === 2)
    return { ...common, kind: "two-state", model: twoStateModel(burst, format) };
  const model = markovModel(burst, format);
  if (estimate === "none") return { ...common, kind: "table", llrs: levelLlrs(model, model.initial) };
  return { ...common, kind: "markov", model };
}

export function twoStateWork(bits: number, keepsEvidence: boolean): TwoStateWork {
  return { forward: new Int16Array(bits), evidence: new Int16Array(keepsEvidence ? bits : 0) };
}

export function markovWork(bits: number, states: number): MarkovWork {
  return {
    forward: new Uint16Array(bits * states),
    belief: new Int32Array(states),
    next: new Int32Array(states),
  };
}

function passOf(
  plan: Exclude<BurstPlan, { kind: "table" }>,
  samples: Int8Array,
): (extrinsic: Int16Array, llr: Int8Array) => void {
  if (plan.kind === "two-state") {
    const work = twoStateWork(samples.length, true);
    return (extrinsic, llr) => detectTwoStates(plan.model, work, samples, extrinsic, llr);
  }
  const work = markovWork(samples.length, plan.model.states);
  return (extrinsic, llr) => detectMarkov(plan.model, work, samples, extrinsic, llr);
}

export function burstDetector(plan: BurstPlan, foreknown: Int16Array): Detector {
  if (plan.kind === "table")
    return {
      detect: ({ samples }, llr) => lookUpLevels(plan.llrs, quantiseSamples(samples, plan.samples), llr),
    };
  const steps = new Int8Array(foreknown.length);
  const pass = passOf(plan, steps);
  return {
    detect({ samples }, llr) {
      steps.set(quantiseSamples(samples, plan.samples));
      pass(foreknown, llr);
    },
    ...(plan.interval > 0 && { refine: pass, interval: plan.interval }),
  };
}

export function trueStates({ states }: Reception): ArrayLike<number> {
  if (states !== undefined) return states;
  throw new InputError("estimate=genie needs the true states, so it only simulates.");
}

export function genieDetector(burst: BurstModel, format: LlrFormat): Detector {
  const model = markovModel(burst, format);
  const llrs = burst.states.map((_, state) =>
    levelLlrs(model, new Int32Array(model.states).fill(PROBABILITY_ONE, state, state + 1)),
  );
  return {
    detect(reception, llr) {
      const states = trueStates(reception);
      levelsOf(reception.samples, sampleFormatOf(burst)).forEach((level, bit) => {
        llr[bit] = llrs[states[bit] as number]?.[level] as number;
      });
    },
  };
}
