import { SparseCode } from "../../../src/codes/sparse/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { callDecoder, callEncoder, compiledDecoder, compiledEncoder } from "../../compile/parts.ts";
import { call } from "../../compile/program.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Emitter, Part, Request } from "../../plan/part.ts";

function outerRequest(request: Request): Request {
  return { ...nestedRequest(request, "outer"), soft: false };
}

function described(code: SparseCode, outer: Part | undefined): Pick<Part, "plan" | "summary" | "inner"> {
  const method = code.algorithm === "constant" ? "of constant weight" : `by Algorithm ${code.algorithm}`;
  return {
    plan: outer?.plan ?? "arithmetic",
    summary:
      `The message is sent as a block ${method}, of ${code.blockBits} bits that are mostly 0. ${outer?.summary ?? ""}`.trim(),
    inner: outer === undefined ? [] : [outer],
  };
}

function encoderPart(code: SparseCode, outer: Part | undefined, request: Request): Part {
  const block = new Uint8Array(byteLength(code.blockBits));
  return compiledEncoder(code, request, {
    ...described(code, outer),
    encode: (message, codeword) => [
      call("sparsifyMessage", code.framing, message, outer ? block : codeword),
      ...(outer ? [callEncoder(outer, block, codeword)] : []),
    ],
  });
}

function decoderPart(
  code: SparseCode,
  options: DecoderOptions,
  outer: Part | undefined,
  request: Request,
): Part {
  const block = new Uint8Array(byteLength(code.blockBits));
  return compiledDecoder(code, request, code.createDecoder(options), {
    ...described(code, outer),
    forServers: true,
    ...(outer && { members: { outer }, softOnly: true }),
    decode(llr, message) {
      const status = outer ? callDecoder(outer, "outer", llr, block) : call("decideBlock", llr, block);
      return [status, call("statusIf", call("densifyMessage", code.framing, block, message), status)];
    },
  });
}

export const SPARSE_EMITTER: Emitter<SparseCode> = {
  accepts: (code): code is SparseCode => code instanceof SparseCode,
  encoders: (code, request, planner) =>
    (code.outer ? planner.encoders(code.outer, outerRequest(request)) : [undefined]).map((outer) =>
      encoderPart(code, outer, request),
    ),
  decoders(code, options, request, planner) {
    const outers = code.outer
      ? planner.decoders(code.outer, code.outerOptions(code.outer, options), outerRequest(request))
      : [undefined];
    return outers.map((outer) => decoderPart(code, options, outer, request));
  },
};
