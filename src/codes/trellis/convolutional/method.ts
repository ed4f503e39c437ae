import type { DecoderSettings } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { InputError } from "../../../input/errors.ts";
import { BCJR_METRIC_MAX } from "../bcjr.kernel.ts";
import type { DelayOptions } from "../bcjr.ts";
import { createBcjr, MOST_BCJR_METRICS } from "../bcjr.ts";
import type { NarrowFrame } from "../narrow.kernel.ts";
import type { StepReader } from "../trellis.kernel.ts";
import type { FrameWalk, PathMetrics, Viterbi } from "../viterbi.kernel.ts";
import type { DelayedBcjr } from "./delayed.kernel.ts";
import type { BcjrFrame } from "./frame.kernel.ts";
import type { TrellisFrame } from "./shape.ts";

/** Passes of a whole-frame BCJR decoder where a channel's detector iterates with it. Alone, it makes one. */
const DETECTOR_ROUNDS = 4;

export interface TracebackOptions {
  /** Viterbi: the message bits that a path is followed back before a bit is decided. */
  readonly traceback?: number;
}

/** A decoder's settings and its kernel's state. */
export type ConvolutionalMethod = { readonly settings: DecoderSettings & TracebackOptions & DelayOptions } & (
  | {
      readonly kind: "viterbi";
      readonly state: Viterbi;
      readonly walk: FrameWalk;
      readonly narrow?: NarrowFrame;
    }
  | { readonly kind: "delayed"; readonly state: DelayedBcjr; readonly endCost: number }
  | { readonly kind: "frame"; readonly state: BcjrFrame }
);

export type ViterbiMethod = Extract<ConvolutionalMethod, { kind: "viterbi" }>;

/** Message bits after which survivors have all but surely merged. The less redundancy, the longer it takes. */
function usualDepth(code: TrellisFrame): number {
  const redundancy = Math.max(1 / 16, 1 - code.streamRate);
  return 8 * Math.ceil((6 * (code.shape.machine.memory + 1)) / (8 * redundancy) - 1e-9);
}

function stepReader({ shape, trellis }: TrellisFrame, llrMax: number): StepReader {
  const symbols = new Int16Array(trellis.outputs);
  return {
    llrMax,
    pattern: shape.pattern,
    symbols,
    pending: new Int8Array(trellis.outputs),
    pendingCount: 0,
    phase: 0,
  };
}

export function pathMetrics(code: TrellisFrame, llrMax: number): PathMetrics {
  const { trellis } = code;
  const costs = new Int16Array(2 ** trellis.outputs);
  return {
    trellis,
    reader: stepReader(code, llrMax),
    costs,
    metrics: new Int16Array(2 * trellis.states),
    now: 0,
  };
}

export function viterbiMethod(
  code: TrellisFrame,
  input: DecoderSettings,
  traceback: number = usualDepth(code),
): ViterbiMethod {
  const { shape, trellis, steps, sentBits, messageBits } = code;
  const depth = Math.ceil(traceback / trellis.inputs);
  const lead = shape.end === "tail-biting" ? depth : 0;
  const firstStep = (steps - (lead % steps)) % steps;
  const walk: FrameWalk = {
    steps: steps + 2 * lead,
    sentBits,
    firstPhase: firstStep % shape.pattern.length,
    firstSent: code.sentBefore(firstStep),
    leadBits: lead * trellis.inputs,
    startCost: lead > 0 ? 0 : shape.machine.memory * trellis.outputs * input.llrMax + 1,
    endsAtZero: shape.end === "terminated",
  };
  const window = Math.min(2 * depth, shape.end === "stream" ? Infinity : walk.steps);
  const state: Viterbi = {
    paths: pathMetrics(code, input.llrMax),
    sink: { limit: messageBits, position: 0, unfinished: 0 },
    window,
    depth,
    choices: new Uint8Array(window * trellis.states),
    row: 0,
    held: 0,
  };
  return { kind: "viterbi", settings: { ...input, traceback }, state, walk };
}

function endCostOf({ shape }: TrellisFrame): number {
  return shape.end === "terminated" ? BCJR_METRIC_MAX : 0;
}

function delayedMethod(code: TrellisFrame, input: DecoderSettings, delay: number): ConvolutionalMethod {
  if (code.shape.end === "tail-biting")
    throw new InputError(`${code.name}: a tail-biting frame has no start to delay from. Leave --delay out.`);
  const window = Math.ceil(delay / code.trellis.inputs) + 1;
  const state: DelayedBcjr = {
    // One step is decided at a time, and only its inputs.
    pass: {
      ...createBcjr(code.trellis, input, window, 4),
      posteriors: new Int16Array(code.trellis.outputs + code.trellis.inputs),
      sums: new Int16Array(2 ** code.trellis.inputs),
    },
    reader: stepReader(code, input.llrMax),
    sink: { limit: code.messageBits, position: 0, unfinished: 0 },
    window,
    now: 0,
    oldest: 0,
    held: 0,
  };
  return { kind: "delayed", settings: { ...input, delay }, state, endCost: endCostOf(code) };
}

/** The BCJR algorithm over a whole frame of `code`. */
export function bcjrFrame(code: TrellisFrame, settings: DecoderSettings): BcjrFrame {
  const { trellis, steps, messageBits } = code;
  if (steps * trellis.states > MOST_BCJR_METRICS) {
    throw new InputError(
      `${code.name}: ${steps} steps of ${trellis.states} states are too many to keep. Shorten the frame.`,
    );
  }
  return {
    pass: createBcjr(trellis, settings, steps),
    reader: stepReader(code, settings.llrMax),
    steps,
    messageBits,
    endCost: endCostOf(code),
    laps: code.shape.end === "tail-biting" ? Math.ceil(usualDepth(code) / messageBits) : 0,
  };
}

export function bcjrMethod(
  code: TrellisFrame,
  input: DecoderSettings,
  options: DecoderOptions & DelayOptions,
): ConvolutionalMethod {
  if (options.delay !== undefined || code.shape.end === "stream")
    return delayedMethod(code, input, options.delay ?? usualDepth(code) / 2);
  const settings = { ...input, iterations: options.iterations ?? DETECTOR_ROUNDS, earlyStop: false };
  return { kind: "frame", settings, state: bcjrFrame(code, settings) };
}
