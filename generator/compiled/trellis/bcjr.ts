import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { BcjrFrame } from "../../../src/codes/trellis/convolutional/frame.kernel.ts";
import type { TurboCode } from "../../../src/codes/trellis/turbo/code.ts";
import type { Decoder } from "../../../src/core/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { compiledDecoder, type Iterations } from "../../compile/parts.ts";
import { call } from "../../compile/program.ts";
import type { Part, Request } from "../../plan/part.ts";
import { titleOf } from "./title.ts";

export function bcjrDecoder(
  code: ConvolutionalCode,
  frame: BcjrFrame,
  model: Decoder,
  request: Request,
): Part {
  const steps: Iterations = {
    begin: (llr) => [call("beginWholeFrame", frame, llr)],
    step: call("stepBcjrFrame", frame).named("heard"),
    finish: (message) => [call("finishBcjrFrame", frame, message)],
    posteriors: frame.pass.posteriors,
  };
  return compiledDecoder(code, request, model, {
    plan: "bcjr",
    summary: `BCJR decoding. Its posteriors are those of each step's outputs and then its inputs. ${titleOf(code)}`,
    steps,
    decode: (llr, message) => [
      ...steps.begin(llr),
      steps.step,
      ...steps.finish(message),
      call("statusOf", steps.step),
    ],
  });
}

export function turboDecoder(code: TurboCode, options: DecoderOptions, request: Request): Part {
  const { state } = code.method(options);
  return compiledDecoder(code, request, code.createDecoder(options), {
    plan: "turbo",
    summary: "Turbo decoding, which stops once the two halves agree on every message bit.",
    steps: {
      begin: (llr) => [call("beginTurbo", state, llr)],
      step: call("stepTurbo", state),
      finish: (message) => [call("finishTurbo", state, message)],
      posteriors: state.posteriors,
    },
  });
}
