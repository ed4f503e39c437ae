import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ViterbiMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import { titleOf } from "../../compiled/trellis/title.ts";
import type { Request } from "../../plan/part.ts";
import type { Plan } from "../../plan/to-part.ts";
import { narrowPlans } from "./narrow.ts";
import { withDecoderStream } from "./stream.ts";
import { viterbiPlan } from "./viterbi.ts";
import { vectorViterbiPlan } from "./viterbi-vector.ts";

/** The best first. */
export function convolutionalDecoderPlans(
  code: ConvolutionalCode,
  method: ViterbiMethod,
  request: Request,
): Plan[] {
  const plans =
    method.narrow === undefined
      ? [vectorViterbiPlan(code, method, request.target) ?? viterbiPlan(code, method)]
      : narrowPlans(code, method, method.narrow, request);
  return plans
    .map((plan) => (code.shape.end === "stream" ? withDecoderStream(code, method, request, plan) : plan))
    .map((plan) => ({ ...plan, summary: `${plan.summary} ${titleOf(code)}` }));
}
