import { LdpcCode } from "../../../src/codes/ldpc/code.ts";
import type { GraphDecoder } from "../../../src/codes/ldpc/decoder/descriptor.ts";
import { decoderGraph } from "../../../src/codes/ldpc/decoder/graph.ts";
import { BIT_FLIP, GALLAGER_A, GALLAGER_B, PEELING } from "../../../src/codes/ldpc/decoder/hard.ts";
import { MIN_SUM } from "../../../src/codes/ldpc/decoder/min-sum.ts";
import { OSD, pickLdpcDecoder } from "../../../src/codes/ldpc/decoder/registry.ts";
import type { HardSettings, IntegerSettings } from "../../../src/codes/ldpc/decoder/settings.ts";
import { SUM_PRODUCT } from "../../../src/codes/ldpc/decoder/sum-product.ts";
import { ADMM_EMITTER } from "../../compiled/admm/emitter.ts";
import { searchEmitter } from "../../compiled/search/parts.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import {
  bindBitFlip,
  bindGallager,
  bindMinSum,
  bindPeeling,
  bindSumProduct,
} from "./decoder/assemblyscript.ts";
import { hardPlans } from "./decoder/hard.ts";
import { ldpcDecoderParts } from "./decoder/parts.ts";
import { minSumRule, softPlans, sumProductRule } from "./decoder/soft.ts";
import { ldpcEncoderParts } from "./encoder/parts.ts";
import { GDBF_EMITTER } from "./sliced/gdbf.ts";
import { SLICED_MIN_SUM_EMITTER } from "./sliced/min-sum.ts";
import { minSumMethods } from "./vector/min-sum.ts";
import { type VectorRule, vectorDecoderParts } from "./vector/parts.ts";
import { slicedMethods } from "./vector/sliced.ts";

function messagePassing<Settings extends IntegerSettings>(
  decoder: GraphDecoder<Settings>,
  rule: VectorRule<Settings>,
): DecoderEmitter<LdpcCode> {
  return {
    decoder,
    parts: (code, options, request) =>
      (request.target.vector === undefined ? ldpcDecoderParts : vectorDecoderParts)(
        rule,
        code,
        options,
        request,
      ),
  };
}

function hardRule(
  title: string,
  update: "gallager" | "bitFlip",
  inAssemblyScript: VectorRule<HardSettings>["inAssemblyScript"],
): VectorRule<HardSettings> {
  return {
    title,
    inC: (task) => hardPlans(task, update),
    inAssemblyScript,
    inVectors: (layout, settings, request) => slicedMethods(decoderGraph(layout), settings, request, update),
  };
}

const DECODERS: readonly DecoderEmitter<LdpcCode>[] = [
  messagePassing(MIN_SUM, {
    title: "min-sum",
    inC: (task) => softPlans(task, minSumRule(task, task.settings)),
    inAssemblyScript: bindMinSum,
    inVectors: minSumMethods,
  }),
  messagePassing(SUM_PRODUCT, {
    title: "sum-product",
    inC: (task) => softPlans(task, sumProductRule(task, task.settings)),
    inAssemblyScript: bindSumProduct,
  }),
  messagePassing(GALLAGER_A, hardRule("Gallager A", "gallager", bindGallager)),
  messagePassing(GALLAGER_B, hardRule("Gallager B", "gallager", bindGallager)),
  messagePassing(BIT_FLIP, hardRule("bit-flipping", "bitFlip", bindBitFlip)),
  messagePassing(PEELING, {
    title: "erasure-peeling",
    inC: (task) => hardPlans(task, "erasure"),
    inAssemblyScript: bindPeeling,
  }),
  SLICED_MIN_SUM_EMITTER,
  GDBF_EMITTER,
  searchEmitter({
    decoder: OSD,
    kernel: "reviseByOsd",
    summary: "Where that fails, ordered statistics seek the likeliest codeword.",
  }),
  ADMM_EMITTER,
];

export const LDPC_EMITTER: Emitter<LdpcCode> = {
  accepts: (code): code is LdpcCode => code instanceof LdpcCode,
  simplerDecoders: [
    { bits: 2 },
    { decoder: GDBF_EMITTER.decoder.name },
    { decoder: GALLAGER_B.name },
    { decoder: BIT_FLIP.name },
  ],
  encoders: ldpcEncoderParts,
  decoders: byDecoder((code, options) => pickLdpcDecoder(options, code.usualDecoder), DECODERS),
};
