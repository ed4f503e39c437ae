import { BCJR_METRIC_MAX } from "../../../src/codes/trellis/bcjr.kernel.ts";
import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { BcjrFrame } from "../../../src/codes/trellis/convolutional/frame.kernel.ts";
import type { ConvolutionalMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { Trellis } from "../../../src/codes/trellis/trellis.kernel.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import type { Request } from "../../plan/part.ts";
import { field, indexType, needsLongIndex } from "../../plan/struct.ts";
import type { Plan } from "../../plan/to-part.ts";
import { bcjrView, frameView, passInstructions } from "./bcjr.ts";
import { patternTable, traitsOf } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";
import { withDecoderStream } from "./stream.ts";
import { branchTables, type Survivors, survivorsOf } from "./survivors.ts";

type Method<Kind> = Extract<ConvolutionalMethod, { kind: Kind }>;

/** Cortex-M0 instructions to choose among the ways into a state, for each way. */
const WAY_INSTRUCTIONS: Readonly<Record<Survivors["kind"], number>> = {
  vector: 0.5,
  butterflies: 16,
  branches: 28,
};

/** Whether the newest input is the top bit of the state, so that a path is read without its labels. */
function inputIsInState({ inputs, states, labels }: Trellis): boolean {
  return inputs === 1 && labels.every((label, branch) => (label & 1) === Math.floor(branch / states));
}

function viterbiKernel({ state, walk }: Method<"viterbi">, survivors: Survivors): KernelPlan {
  const constants = { viterbi: ["Viterbi", state], walk: ["FrameWalk", walk] } as const;
  const { masks } = survivors.tables;
  if (masks === undefined)
    return {
      template: "shared/kernel/decode.ts",
      constants,
      calls: { decode: "decodeViterbi(viterbi, walk, llr, message)" },
    };
  return {
    template: "trellis/viterbi-simd.ts",
    constants,
    tables: [masks],
    data: survivors.data,
    calls: {
      begin: "beginViterbiFrame(viterbi, walk, message)",
      read: "readFrameStep(viterbi.paths.reader, walk, llr, at)",
      choices: "nextChoices(decoder, out)",
      finish: "finishViterbiFrame(viterbi, walk, message)",
      erased: "isErased(llr)",
    },
  };
}

function viterbiPlan(code: ConvolutionalCode, method: Method<"viterbi">, { target }: Request): Plan {
  const { trellis, shape } = code;
  const { state, walk } = method;
  const survivors = survivorsOf(trellis, target);
  const pattern = patternTable(code);
  const walkedBits = code.sentBits + 2 * walk.leadBits;
  const index = indexType(walkedBits);
  const slides = shape.end === "stream" || walk.steps > state.window;
  const findsBest = slides || !walk.endsAtZero;
  const labels =
    survivors.kind !== "branches" && inputIsInState(trellis) ? undefined : branchTables(trellis).labels;
  return {
    plan: survivors.kind === "vector" ? "viterbi-vector" : "viterbi",
    summary: `Viterbi decoding, with a traceback of ${state.depth} steps.`,
    kernel: viterbiKernel(method, survivors),
    c: {
      template: "trellis/viterbi.c",
      vector: survivors.kind === "vector",
      tables: { ...survivors.tables, labels, pattern },
      fields: [
        field("size_t", "now"),
        field("size_t", "row"),
        field("size_t", "held"),
        field(index, "position"),
        field("int16_t", "metrics", 2 * trellis.states),
        field("uint8_t", "choices", state.window * survivors.rowBytes),
      ],
      data: {
        ...survivors.data,
        index,
        longIndex: needsLongIndex(walkedBits),
        walk,
        window: state.window,
        depth: state.depth,
        slides,
        findsBest,
        period: shape.pattern.length,
        lastDelay: shape.machine.memory - 1,
        circular: shape.end === "tail-biting",
        drops: walk.steps * trellis.inputs > code.messageBits,
        wordRows: survivors.kind === "vector" && survivors.rowBytes <= 8,
      },
    },
    cost: {
      pieces: trellisPieces({
        viterbi: true,
        ...traitsOf(code),
        butterflies: survivors.kind !== "branches",
        slides,
        findsBest,
        circular: shape.end === "tail-biting",
      }),
      stack: 128,
      localBytes: 2 * 2 ** trellis.outputs,
      instructions:
        walk.steps * (WAY_INSTRUCTIONS[survivors.kind] * trellis.labels.length + 100 + 50 * trellis.outputs),
    },
  };
}

function delayedPlan(code: ConvolutionalCode, { state, endCost }: Method<"delayed">): Plan {
  const { trellis, steps, shape } = code;
  const view = bcjrView(state.pass, trellis.outputs, state.pass.width);
  return {
    plan: "bcjr-delayed",
    summary: `BCJR decoding that decides each step ${state.window - 1} steps after it arrives.`,
    kernel: {
      template: "shared/kernel/decode.ts",
      constants: { decoder: ["DelayedBcjr", state] },
      calls: { decode: `decodeDelayed(decoder, ${endCost}, llr, message)` },
    },
    c: {
      template: "trellis/delayed.c",
      tables: { ...view.tables, pattern: patternTable(code) },
      fields: [
        ...view.fields,
        field("size_t", "now"),
        field("size_t", "oldest"),
        field("size_t", "held"),
        field(indexType(code.sentBits), "position"),
      ],
      data: {
        ...view.data,
        walk: { steps, firstSent: 0, firstPhase: 0, startCost: BCJR_METRIC_MAX },
        endCost,
        window: state.window,
        period: shape.pattern.length,
        drops: shape.end === "terminated",
      },
    },
    cost: {
      pieces: trellisPieces({ bcjrDelayed: true, ...traitsOf(code), exact: view.exact }),
      stack: 152,
      instructions: passInstructions(state.pass, steps * (Math.min(steps, state.window) + 1)),
    },
  };
}

function framePlan(code: ConvolutionalCode, frame: BcjrFrame): Plan {
  const view = frameView(frame);
  return {
    plan: "bcjr",
    summary: `BCJR decoding. Its posteriors are those of each step's outputs and then its inputs.`,
    kernel: {
      template: "trellis/iterative.ts",
      constants: { frame: ["BcjrFrame", frame] },
      calls: {
        begin: "beginBcjrFrame(frame, llr, llr.length)",
        step: "stepBcjrFrame(frame)",
        finish: "finishBcjrFrame(frame, message)",
      },
      data: { posteriors: "frame.pass.posteriors", onePass: true },
    },
    c: {
      fields: view.fields,
      template: "trellis/whole-frame.c",
      tables: { ...view.tables, pattern: patternTable(code) },
      data: { ...view.data, onePass: true, posteriors: "posteriors" },
    },
    cost: {
      pieces: trellisPieces({ bcjr: true, ...traitsOf(code), exact: view.exact, laps: frame.laps > 0 }),
      stack: 136,
      instructions: passInstructions(frame.pass, frame.steps * (3 + 2 * frame.laps)),
    },
  };
}

export function convolutionalDecoderPlan(
  code: ConvolutionalCode,
  method: ConvolutionalMethod,
  request: Request,
): Plan {
  if (method.kind === "frame") return framePlan(code, method.state);
  const plan = method.kind === "viterbi" ? viterbiPlan(code, method, request) : delayedPlan(code, method);
  return code.shape.end === "stream" ? withDecoderStream(code, method, request, plan) : plan;
}
