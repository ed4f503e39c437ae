import type { Code } from "../../../src/core/code.ts";
import { ADMM, type AdmmDecoder } from "../../../src/decoders/admm/decoder.ts";
import { compiledDecoder } from "../../compile/parts.ts";
import { call } from "../../compile/program.ts";
import type { DecoderEmitter } from "../../plan/decoders.ts";

export const ADMM_EMITTER: DecoderEmitter<Code> = {
  decoder: ADMM,
  parts(code, options, request) {
    const model = code.createDecoder(options) as AdmmDecoder;
    const { admm, sides, settings } = model;
    const iterations = `${settings.earlyStop ? "up to " : ""}${settings.iterations} iterations`;
    const summary = `The decoder solves Feldman's linear program by the alternating direction method, in ${iterations}`;
    return [
      sides === undefined
        ? compiledDecoder(code, request, model, {
            plan: "admm",
            summary: `${summary}.`,
            steps: {
              begin: (llr) => [call("beginAdmm", admm, llr, 1)],
              step: call("stepAdmm", admm),
              finish: (message) => [call("finishAdmm", admm, message)],
              posteriors: admm.totals,
            },
          })
        : compiledDecoder(code, request, model, {
            plan: "admm",
            summary: `${summary}, for the nearest codeword and for the farthest.`,
            decode: (llr, message) => [call("decodeBothSides", sides, llr, message)],
          }),
    ];
  },
};
