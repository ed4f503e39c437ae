import type { Decoder, DecoderSteps } from "../../../core/code.ts";
import { onePassDecoder } from "../../../core/decoding/settings.ts";
import { decodeViterbi } from "../viterbi.kernel.ts";
import type { ConvolutionalCode } from "./code.ts";
import { decodeDelayed } from "./delayed.kernel.ts";
import { type BcjrFrame, beginBcjrFrame, finishBcjrFrame, stepBcjrFrame } from "./frame.kernel.ts";
import type { ConvolutionalMethod } from "./method.ts";
import { softSteps } from "./soft.ts";
import { decoderStream } from "./stream.ts";

function frameSteps(code: ConvolutionalCode, frame: BcjrFrame): DecoderSteps {
  return softSteps(code, frame, {
    begin: (llr) => beginBcjrFrame(frame, llr, code.sentBits),
    step: () => stepBcjrFrame(frame),
    finish: (message) => finishBcjrFrame(frame, message),
  });
}

/** Every path is a codeword, so these decoders fail only on a wholly erased frame. */
export function convolutionalDecoder(code: ConvolutionalCode, method: ConvolutionalMethod): Decoder {
  const decoder = onePassDecoder(method.settings, (llr, message) => {
    if (method.kind === "viterbi") return decodeViterbi(method.state, method.walk, llr, message);
    if (method.kind === "delayed") return decodeDelayed(method.state, method.endCost, llr, message);
    beginBcjrFrame(method.state, llr, code.sentBits);
    const heard = stepBcjrFrame(method.state);
    finishBcjrFrame(method.state, message);
    return heard;
  });
  if (method.kind === "frame") return { ...decoder, steps: frameSteps(code, method.state) };
  if (code.shape.end !== "stream") return decoder;
  return { ...decoder, openStream: () => decoderStream(code, method.settings) };
}
