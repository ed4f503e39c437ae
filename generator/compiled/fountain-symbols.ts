import type { FountainCode } from "../../src/codes/fountain/code.ts";
import type { SymbolFrameDecoder } from "../../src/codes/fountain/symbols/decoder.ts";
import { compiledDecoder } from "../compile/parts.ts";
import { type CallerArray, call, reset, type Step } from "../compile/program.ts";
import type { Part, Request } from "../plan/part.ts";
import { fromSymbolCosts } from "./receiver/symbols.ts";

/** Ndzana's decoders of a fountain's whole symbols. */
export function symbolDecoder(code: FountainCode, model: SymbolFrameDecoder, request: Request): Part {
  const { frame, method, settings } = model;
  const decide = (message: CallerArray): Step[] => {
    const status = call(method.kernel, frame, method.state).named("status");
    return [reset(frame.graph, frame.shape), status, call("readSourceSymbols", frame, message), status];
  };
  return compiledDecoder(code, request, model, {
    plan: "kernel",
    forServers: true,
    summary: `${code.scheme.title} ${settings.decoder} decoder, for symbols of GF(${frame.order}), of up to ${settings.iterations} iterations.`,
    decode: (llr, message) => [call("hearSymbolBits", frame, llr), ...decide(message)],
    ...fromSymbolCosts(code, request, frame.heard, "heard", decide),
  });
}
