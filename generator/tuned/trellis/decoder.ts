import { BCJR_METRIC_MAX } from "../../../src/codes/trellis/bcjr.kernel.ts";
import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ConvolutionalMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { Request } from "../../plan/part.ts";
import { field, indexType } from "../../plan/struct.ts";
import type { Plan } from "../../plan/to-part.ts";
import { bcjrView, passInstructions } from "./bcjr.ts";
import { patternTable, titleOf, traitsOf } from "./circuit.ts";
import { narrowPlans } from "./narrow.ts";
import { trellisPieces } from "./prices.ts";
import { withDecoderStream } from "./stream.ts";
import { viterbiPlan } from "./viterbi.ts";
import { vectorViterbiPlan } from "./viterbi-vector.ts";

type Method<Kind> = Extract<ConvolutionalMethod, { kind: Kind }>;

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

function plansOf(
  code: ConvolutionalCode,
  method: Exclude<ConvolutionalMethod, { kind: "frame" }>,
  request: Request,
): Plan[] {
  if (method.kind === "delayed") return [delayedPlan(code, method)];
  if (method.narrow !== undefined) return narrowPlans(code, method, method.narrow, request);
  return [vectorViterbiPlan(code, method, request.target) ?? viterbiPlan(code, method)];
}

/** The best first. */
export function convolutionalDecoderPlans(
  code: ConvolutionalCode,
  method: Method<"viterbi" | "delayed">,
  request: Request,
): Plan[] {
  const plans = plansOf(code, method, request).map((plan) =>
    code.shape.end === "stream" ? withDecoderStream(code, method, request, plan) : plan,
  );
  return plans.map((plan) => ({ ...plan, summary: `${plan.summary} ${titleOf(code)}` }));
}
