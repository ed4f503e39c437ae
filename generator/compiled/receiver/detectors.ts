import { driftWork } from "../../../src/channels/indel/detector.ts";
import type { DriftWork } from "../../../src/channels/indel/drift.kernel.ts";
import { markovWork, twoStateWork } from "../../../src/channels/markov/detector.ts";
import { piecewiseWork } from "../../../src/channels/piecewise/detector.ts";
import type { DetectorPlan } from "../../../src/channels/plan.ts";
import { urnWork } from "../../../src/channels/polya/detector.ts";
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
  /** In a stream: the follower's own grid, and how many of the first samples may not be the frame's. */
  readonly stream?: { readonly grid: DriftWork; readonly before: Scalar };
}

export interface EmittedDetector {
  readonly summary: string;
  /** Once a frame. */
  readonly load?: Step;
  readonly pass: Step;
  /** Where the first pass of a frame is of another kind, which asks nothing of the code. */
  readonly first?: Step;
  /** Set where `pass` does not read the extrinsic LLRs. */
  readonly deaf?: true;
  /** Where it learns from frame to frame: what makes it start afresh. */
  readonly begin?: Step;
}

export function emittedDetector(
  plan: DetectorPlan,
  decoder: Decoder,
  signals: Signals,
  { target }: Request,
): EmittedDetector {
  const { samples, count, extrinsic, llr, costs, stream } = signals;
  if (plan.kind === "table")
    return {
      summary: "weighs each sample alone",
      pass: call("lookUpLevels", plan.llrs, samples, llr),
      deaf: true,
    };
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
  if (plan.kind === "symbols")
    return {
      summary: "weighs each value of each symbol",
      pass: call("detectSymbols", plan.model, samples, costs),
      deaf: true,
    };
  if (plan.kind === "symbol-bits") {
    const pass = call("detectSymbolBits", plan.model, samples, new Int32Array(2 ** plan.model.bits), llr);
    return { summary: "weighs each bit of each symbol", pass, deaf: true };
  }
  if (plan.kind === "piecewise") {
    const work = piecewiseWork(plan.model);
    return {
      summary: "estimates a flip probability for each stretch of the frame",
      first: call("guessPiecewise", plan.model, work, samples, llr),
      pass: call("refinePiecewise", plan.model, work, samples, extrinsic, llr),
    };
  }
  if (plan.kind === "urn") {
    const work = urnWork(plan.model);
    return {
      summary: "estimates the urn's flip probability from this frame and those before",
      begin: call("beginUrn", plan.model, work),
      first: call("guessUrn", plan.model, work, samples, llr),
      pass: call("refineUrn", plan.model, work, samples, extrinsic, llr),
    };
  }
  const { model } = plan;
  const work = stream?.grid ?? driftWork(model);
  const { map, foreknown } = decoder as MappedDecoder;
  return {
    summary: `follows inserted and deleted bits up to a drift of ${model.drift}`,
    load: call("loadDrift", work, samples, count, stream?.before ?? 0, stream ? count : 0),
    ...(plan.kind === "drift"
      ? { pass: call("resynchronise", model, work, extrinsic, llr) }
      : { pass: call("resynchroniseSymbols", model, work, map, foreknown, costs), deaf: true }),
  };
}
