import { SparseCode } from "../../../src/codes/sparse/code.ts";
import { WHITENING_SEED, WHITENING_TAPS } from "../../../src/codes/sparse/frame.kernel.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { callDecoder, callEncoder, compiledDecoder, compiledEncoder } from "../../compile/parts.ts";
import { call } from "../../compile/program.ts";
import { estimateOf } from "../../plan/cost/estimate.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Emitter, Estimate, Part, Request } from "../../plan/part.ts";
import { hexLiteral } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import { table } from "../../plan/table.ts";
import { sparsePieces } from "./prices.ts";

/** For each bit of a block, with a division in software and without one. */
const INSTRUCTIONS = { fixedWeight: 800, byChance: 300 };

function outerRequest(request: Request): Request {
  return { ...nestedRequest(request, "outer"), soft: false };
}

function encoderEstimate(code: SparseCode, outer: Part | undefined, request: Request): Estimate {
  const { chance, weights } = code.framing.sparsifier;
  const cost = {
    pieces: sparsePieces({
      sparsifier: 1,
      fixedWeight: chance === 0,
      attempts: code.framing.counterBits > 0,
      weightCode: weights.length > 1,
    }),
    localBytes: outer === undefined ? 0 : byteLength(code.blockBits),
    instructions: code.blockBits * INSTRUCTIONS[chance === 0 ? "fixedWeight" : "byChance"],
  };
  // The sparsifier's calls have returned before the outer encoder runs, so the two share that much of the stack.
  const shared = request.target.wordBits === 8 ? 40 : 64;
  const called = outer
    ? [{ ...outer.estimate, stackBytes: Math.max(0, outer.estimate.stackBytes - shared) }]
    : [];
  return estimateOf(cost, request.target, ...called);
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
  if (request.target.language === "assemblyscript") {
    const block = new Uint8Array(byteLength(code.blockBits));
    return compiledEncoder(code, request, {
      ...described(code, outer),
      encode: (message, codeword) => [
        call("sparsifyMessage", code.framing, message, outer ? block : codeword),
        ...(outer ? [callEncoder(outer, block, codeword)] : []),
      ],
    });
  }
  const { sparsifier, counterBits } = code.framing;
  const coded = sparsifier.weights.length > 1 && {
    counts: table(
      "word_counts",
      "The weights' prefix code: its words of each length from 0.",
      sparsifier.wordCounts,
    ),
    weights: table("weights", "The weight that each word stands for.", sparsifier.weights),
  };
  const view = {
    seed: hexLiteral(WHITENING_SEED, 16),
    taps: hexLiteral(WHITENING_TAPS, 16),
    ...sparsifier,
    coded,
    weight: sparsifier.weights[0],
    counterBits,
    blockBytes: byteLength(code.blockBits),
    outer: outer?.name ?? false,
  };
  return {
    ...described(code, outer),
    name: request.name,
    role: "encoder",
    code,
    features: ["encode"],
    estimate: encoderEstimate(code, outer, request),
    units: [
      { tables: coded ? Object.values(coded) : [], source: () => render("sparse/encoder.c", request, view) },
    ],
  };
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
