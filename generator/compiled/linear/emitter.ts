import { LinearCode } from "../../../src/codes/block/linear/code.ts";
import {
  hasNoTies,
  type LinearDescriptor,
  MAXIMUM_LIKELIHOOD,
  SYNDROME,
} from "../../../src/codes/block/linear/decoder.ts";
import { pickLinearDecoder } from "../../../src/codes/block/linear/registry.ts";
import { compiledDecoder } from "../../compile/parts.ts";
import { call } from "../../compile/program.ts";
import { ADMM_EMITTER } from "../../compiled/admm/emitter.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import { CORRECTED_LOADER, correctedProbe } from "../../plan/probes/corrected.ts";
import { linearEncoders } from "./encoder.ts";

const METHODS = {
  search: ["search", "decodeBySearch", "Soft maximum-likelihood decoding, by trying every word."],
  trellis: [
    "syndrome-trellis",
    "decodeByTrellis",
    "Soft maximum-likelihood decoding, on the trellis of partial syndromes.",
  ],
  syndrome: [
    "syndrome-table",
    "decodeBySyndrome",
    "Hard decisions and erasures, decoded from a table of syndromes.",
  ],
} as const;

function fromMethod(decoder: LinearDescriptor): DecoderEmitter<LinearCode> {
  return {
    decoder,
    parts(code, options, request) {
      const { kind, state } = decoder.method(code.generator, options);
      const [plan, kernel, summary] = METHODS[kind];
      const model = decoder.create(code, options);
      const steps = [call("correctedBits", state)];
      return [
        compiledDecoder(code, request, model, {
          plan,
          summary,
          perfect: hasNoTies(code.generator),
          decode: (llr, message) => [call("statusOf", call(kernel, state, llr, message))],
          entries: [
            {
              name: "corrected",
              parameters: [],
              steps,
              exported: true,
              workspace: "const",
              result: "size_t",
            },
          ],
          prototypes: render("block/decoder.h", request, { unit: "bits", anyLength: false }),
          probes: [correctedProbe(code, model, request)],
          loader: CORRECTED_LOADER,
        }),
      ];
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
  encoders: linearEncoders,
  decoders: byDecoder(pickLinearDecoder, DECODERS),
};
