import { FieldCode } from "../../../src/codes/gf/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { InputError } from "../../../src/input/errors.ts";
import { createSymbolCheck } from "../../../src/math/algebra/symbol-check.ts";
import { compiledDecoder, compiledEncoder } from "../../compile/parts.ts";
import { bound, type CallerArray, call, type Step } from "../../compile/program.ts";
import { queued, streamEncoder } from "../../compile/stream.ts";
import type { Emitter, Part, Request } from "../../plan/part.ts";
import { fromSymbolCosts } from "../receiver/symbols.ts";

const SENT_AS = {
  binary: "its binary digits",
  sparse: "one bit that is mostly 0",
  watermark: "a sparse word under a watermark",
} as const;

function encoderPart(code: FieldCode, request: Request): Part {
  const { digits, map, mapping, h } = code;
  const encoding = { ...code.encoding, gap: new Uint8Array(code.encoding.gap.length) };
  const symbols = new Uint8Array(h.matrix.n);
  const about = {
    plan: "triangular",
    summary: `Encodes ${symbols.length} symbols of GF(${map.order}) by back-substitution, and sends each as ${SENT_AS[mapping]}.`,
  };
  const solve = (message: CallerArray): Step[] => [
    call("spreadDigits", digits, message, symbols),
    call("completeSymbols", encoding, symbols),
  ];
  if (request.target.language !== "c")
    return compiledEncoder(code, request, {
      ...about,
      encode: (message, codeword) => [...solve(message), call("mapSymbols", map, symbols, codeword)],
    });
  const { begin, next } = queued(symbols.length, map.bits, () => bound("sentPattern", map, symbols));
  return streamEncoder(code, request, {
    ...about,
    begin: (message) => [...begin(message), ...solve(message)],
    next,
  });
}

function decoderPart(code: FieldCode, options: DecoderOptions, request: Request): Part {
  const model = code.createDecoder(options);
  if (model.decodeFloat)
    throw new InputError("the float decoder is the reference, and runs only in the model.");
  const { graph, map, maxDegree, step, settings } = model;
  const [check, messages] = [
    createSymbolCheck(map.order, maxDegree),
    new Int16Array(map.order * code.h.matrix.ones),
  ];
  const decide = (message: CallerArray): Step => call("decodeField", graph, check, messages, message);
  return compiledDecoder(code, request, model, {
    plan: "kernel",
    forServers: true,
    summary: `The decoder is layered sum-product over GF(${map.order}) with Fourier check nodes, of up to ${settings.iterations} iterations.`,
    decode: (llr, decoded) => [call("weighPatterns", map, llr, step, graph.posteriors), decide(decoded)],
    ...fromSymbolCosts(code, request, graph.posteriors, "posteriors", (decoded) => [decide(decoded)]),
  });
}

export const FIELD_EMITTER: Emitter<FieldCode> = {
  accepts: (code): code is FieldCode => code instanceof FieldCode,
  encoders: (code, request) => [encoderPart(code, request)],
  decoders: (code, options, request) => [decoderPart(code, options, request)],
};
