import { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { TrellisDescriptor } from "../../../src/codes/trellis/convolutional/decoder.ts";
import { VITERBI_NARROW } from "../../../src/codes/trellis/convolutional/narrow.ts";
import {
  LIST,
  pickConvolutionalDecoder,
  TRELLIS_DECODERS,
} from "../../../src/codes/trellis/convolutional/registry.ts";
import { searchEmitter } from "../../compiled/search/parts.ts";
import { bcjrDecoder } from "../../compiled/trellis/bcjr.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import { decoderParts, encoderParts } from "../../plan/to-part.ts";
import { convolutionalDecoderPlans } from "./decoder.ts";
import { delayedDecoder } from "./delayed.ts";
import { convolutionalEncoderPlans } from "./encoder.ts";

function fromMethod(decoder: TrellisDescriptor): DecoderEmitter<ConvolutionalCode> {
  return {
    decoder,
    parts(code, options, request) {
      const [method, model] = [decoder.method(code, options), decoder.create(code, options)];
      if (method.kind === "frame") return [bcjrDecoder(code, method.state, model, request)];
      if (method.kind === "delayed") return [delayedDecoder(code, method, model, request)];
      return convolutionalDecoderPlans(code, method, request).flatMap((plan) =>
        decoderParts(code, request, model, plan),
      );
    },
  };
}

const DECODERS: readonly DecoderEmitter<ConvolutionalCode>[] = [
  ...TRELLIS_DECODERS.map(fromMethod),
  searchEmitter({
    decoder: LIST,
    kernel: "reviseByList",
    summary: "Where its path fails the CRC, the next-best paths are tried.",
  }),
];

export const CONVOLUTIONAL_EMITTER: Emitter<ConvolutionalCode> = {
  accepts: (code): code is ConvolutionalCode => code instanceof ConvolutionalCode,
  simplerDecoders: [64, 48, 32, 24].flatMap((traceback) => [
    { traceback },
    { decoder: VITERBI_NARROW.name, traceback },
  ]),
  encoders: (code, request) => encoderParts(code, request, convolutionalEncoderPlans(code, request)),
  decoders: byDecoder((_code, options) => pickConvolutionalDecoder(options), DECODERS),
};
