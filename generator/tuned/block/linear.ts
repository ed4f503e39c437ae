import { LinearCode } from "../../../src/codes/block/linear/code.ts";
import {
  type LinearDescriptor,
  MAXIMUM_LIKELIHOOD,
  SYNDROME,
} from "../../../src/codes/block/linear/decoder.ts";
import { pickLinearDecoder } from "../../../src/codes/block/linear/registry.ts";
import { ADMM_EMITTER } from "../../compiled/admm/emitter.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import { decoderParts, encoderParts } from "../../plan/to-part.ts";
import { CORRECTED_LOADER, correctedProbe } from "./corrected.ts";
import { linearDecoder } from "./linear-decoder.ts";
import { linearEncoders } from "./linear-encoder.ts";

function fromMethod(decoder: LinearDescriptor): DecoderEmitter<LinearCode> {
  return {
    decoder,
    parts(code, options, request) {
      const plan = linearDecoder(code, decoder.method(code.generator, options));
      const model = decoder.create(code, options);
      const probes = [correctedProbe(code, model, request)];
      return decoderParts(code, request, model, { ...plan, probes, loader: CORRECTED_LOADER });
    },
  };
}

const DECODERS: readonly DecoderEmitter<LinearCode>[] = [
  fromMethod(MAXIMUM_LIKELIHOOD),
  fromMethod(SYNDROME),
  ADMM_EMITTER,
];

export const LINEAR_EMITTER: Emitter<LinearCode> = {
  accepts: (code): code is LinearCode => code instanceof LinearCode,
  simplerDecoders: [{ decoder: SYNDROME.name }],
  encoders: (code, request) => encoderParts(code, request, linearEncoders(code)),
  decoders: byDecoder(pickLinearDecoder, DECODERS),
};
