import { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import { convolutionalMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { Emitter } from "../../plan/part.ts";
import { decoderParts, encoderParts } from "../../plan/to-part.ts";
import { convolutionalDecoderPlan } from "./decoder.ts";
import { convolutionalEncoderPlans } from "./encoder.ts";

export const CONVOLUTIONAL_EMITTER: Emitter<ConvolutionalCode> = {
  accepts: (code): code is ConvolutionalCode => code instanceof ConvolutionalCode,
  simplerDecoders: [64, 48, 32, 24].map((traceback) => ({ traceback })),
  encoders: (code, request) => encoderParts(code, request, convolutionalEncoderPlans(code, request)),
  decoders(code, options, request) {
    const plan = convolutionalDecoderPlan(code, convolutionalMethod(code, options), request);
    return decoderParts(code, request, code.createDecoder(options), plan);
  },
};
