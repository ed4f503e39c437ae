import { driftWork } from "../../../src/channels/indel/detector.ts";
import { markovWork, twoStateWork } from "../../../src/channels/markov/detector.ts";
import type { DetectorPlan } from "../../../src/channels/plan.ts";
import type { MappedDecoder } from "../../../src/channels/symbols/receiver.ts";
import type { Decoder } from "../../../src/core/code.ts";
import { type CallerArray, call, type Scalar, type Step } from "../../compile/program.ts";
import type { Request } from "../../plan/part.ts";

/** What a detector reads and fills. */
export interface Signals {
  readonly samples: CallerArray;
  readonly count: Scalar;
  readonly extrinsic: Int16Array;
  readonly llr: Int8Array;
  /** Of whole symbols, for a decoder that takes those in place of LLRs. */
  readonly costs: Int32Array;
}

export interface EmittedDetector {
  readonly summary: string;
  /** Once a frame. */
  readonly load?: Step;
  readonly pass: Step;
}

export function emittedDetector(
  plan: DetectorPlan,
  decoder: Decoder,
  signals: Signals,
  { target }: Request,
): EmittedDetector {
  const { samples, count, extrinsic, llr, costs } = signals;
  if (plan.kind === "table")
    return { summary: "weighs each sample alone", pass: call("lookUpLevels", plan.llrs, samples, llr) };
  if (plan.kind === "two-state") {
    const work = twoStateWork(llr.length, target.language !== "c");
    return {
      summary: "estimates the bursts of a two-state channel",
      pass: call("detectTwoStates", plan.model, work, samples, extrinsic, llr),
    };
  }
  if (plan.kind === "markov") {
    const { model } = plan;
    return {
      summary: `estimates the bursts of a channel of ${model.states} states`,
      pass: call("detectMarkov", model, markovWork(llr.length, model.states), samples, extrinsic, llr),
    };
  }
  const { model } = plan;
  const work = driftWork(model);
  const { map, foreknown } = decoder as MappedDecoder;
  return {
    summary: `follows inserted and deleted bits up to a drift of ${model.drift}`,
    load: call("loadDrift", work, samples, count, 0, 0),
    pass:
      plan.kind === "drift"
        ? call("resynchronise", model, work, extrinsic, llr)
        : call("resynchroniseSymbols", model, work, map, foreknown, costs),
  };
}
