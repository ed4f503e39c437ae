import { LdpcCode } from "../../../src/codes/ldpc/code.ts";
import { BIT_FLIP, GALLAGER_A, GALLAGER_B, PEELING } from "../../../src/codes/ldpc/decoder/hard.ts";
import { MIN_SUM } from "../../../src/codes/ldpc/decoder/min-sum.ts";
import { pickLdpcDecoder } from "../../../src/codes/ldpc/decoder/registry.ts";
import { SUM_PRODUCT } from "../../../src/codes/ldpc/decoder/sum-product.ts";
import type { DecoderKind } from "../../../src/core/decoding/descriptor.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import { ldpcDecoderParts } from "./decoder/parts.ts";
import { ldpcEncoderParts } from "./encoder/parts.ts";
import { vectorDecoderParts } from "./vector/parts.ts";

function messagePassing(decoder: DecoderKind): DecoderEmitter<LdpcCode> {
  return {
    decoder,
    parts: (code, options, request) =>
      (request.target.vector === undefined ? ldpcDecoderParts : vectorDecoderParts)(code, options, request),
  };
}

const DECODERS: readonly DecoderEmitter<LdpcCode>[] = [
  ...[MIN_SUM, SUM_PRODUCT, GALLAGER_A, GALLAGER_B, BIT_FLIP, PEELING].map(messagePassing),
];

export const LDPC_EMITTER: Emitter<LdpcCode> = {
  accepts: (code): code is LdpcCode => code instanceof LdpcCode,
  simplerDecoders: [{ bits: 2 }, { decoder: GALLAGER_B.name }, { decoder: BIT_FLIP.name }],
  encoders: ldpcEncoderParts,
  decoders: byDecoder((_code, options) => pickLdpcDecoder(options), DECODERS),
};
