import { AlgebraicCode } from "../../../src/codes/block/algebraic/code.ts";
import { ALGEBRAIC_DECODERS, GMD, pickAlgebraicDecoder } from "../../../src/codes/block/algebraic/decoder.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import { decoderParts, encoderParts } from "../../plan/to-part.ts";
import { algebraicDecoders } from "./algebraic-decoder.ts";
import { algebraicEncoders } from "./algebraic-encoder.ts";

/** A binary code of full length that corrects one error. */
function isHamming({ lengths, messageBits, sentBits }: AlgebraicCode): boolean {
  return lengths === undefined && sentBits === 2 ** (sentBits - messageBits) - 1;
}

const DECODERS = ALGEBRAIC_DECODERS.map(
  (decoder): DecoderEmitter<AlgebraicCode> => ({
    decoder,
    parts(code, options, request) {
      const model = decoder.create(code, options);
      const plans = algebraicDecoders(code, model, request, decoder === GMD);
      const parts = plans
        .flatMap((plan) => decoderParts(code, request, model, plan))
        .map((part) => ({ ...part, perfect: decoder !== GMD && isHamming(code) }));
      return request.optimize === "size" ? parts.toReversed() : parts;
    },
  }),
);

export const ALGEBRAIC_EMITTER: Emitter<AlgebraicCode> = {
  accepts: (code): code is AlgebraicCode => code instanceof AlgebraicCode,
  encoders: (code, request) => encoderParts(code, request, algebraicEncoders(code, request)),
  decoders: byDecoder((_, options) => pickAlgebraicDecoder(options), DECODERS),
};
