import { SparseCode } from "../../../src/codes/sparse/code.ts";
import { WHITENING_SEED, WHITENING_TAPS } from "../../../src/codes/sparse/frame.kernel.ts";
import { sparseWork } from "../../../src/codes/sparse/sparsifier.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { kernelUnit } from "../../plan/bind.ts";
import { estimateOf } from "../../plan/cost/estimate.ts";
import { nestedRequest } from "../../plan/nested.ts";
import type { Emitter, Part, Request, Role, Unit } from "../../plan/part.ts";
import { hexLiteral } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import { needServer } from "../../plan/server.ts";
import { table } from "../../plan/table.ts";
import { sparsePieces } from "./prices.ts";

/** For each bit of a block, with a division in software and without one. */
const INSTRUCTIONS = { fixedWeight: 800, byChance: 300 };

function outerRequest(request: Request): Request {
  return { ...nestedRequest(request, "outer"), soft: false };
}

function around(
  code: SparseCode,
  role: Role,
  outer: Part | undefined,
  request: Request,
): Omit<Part, "features" | "units"> {
  const { chance, weights } = code.framing.sparsifier;
  const cost = {
    pieces: sparsePieces({
      sparsifier: 1,
      fixedWeight: chance === 0,
      attempts: code.framing.counterBits > 0,
      weightCode: weights.length > 1,
    }),
    workspaceBytes:
      role === "decoder" ? (outer?.estimate.workspaceBytes ?? 0) + byteLength(code.blockBits) : 0,
    localBytes: outer === undefined ? 0 : byteLength(code.blockBits),
    instructions: code.blockBits * INSTRUCTIONS[chance === 0 ? "fixedWeight" : "byChance"],
  };
  // The sparsifier's calls have returned before the outer encoder runs, so the two share that much of the stack.
  const shared = request.target.wordBits === 8 ? 40 : 64;
  const called = outer
    ? [{ ...outer.estimate, stackBytes: Math.max(0, outer.estimate.stackBytes - shared) }]
    : [];
  const method = code.algorithm === "constant" ? "of constant weight" : `by Algorithm ${code.algorithm}`;
  return {
    name: request.name,
    role,
    code,
    plan: outer?.plan ?? "arithmetic",
    summary:
      `The message is sent as a block ${method}, of ${code.blockBits} bits that are mostly 0. ${outer?.summary ?? ""}`.trim(),
    estimate: estimateOf(cost, request.target, ...called),
    inner: outer === undefined ? [] : [outer],
  };
}

function framingUnit(code: SparseCode, role: Role, outer: Part | undefined, request: Request): Unit {
  const framing = { ...code.framing, work: sparseWork(), dense: new Uint8Array(code.framing.dense.length) };
  return kernelUnit(request, {
    template: `sparse/${role}.ts`,
    constants: { framing: ["SparseFraming", framing] },
    calls: {
      ...(role === "decoder" &&
        !outer && { decide: "xorBit(block, bit, llr[bit] < 0 ? 1 : 0)", erased: "isErased(llr)" }),
      run:
        role === "encoder"
          ? `sparsifyMessage(framing, message, ${outer ? "block" : "codeword"})`
          : "densifyMessage(framing, block, message)",
    },
    data: { outer: outer?.name ?? false, blockBytes: byteLength(code.blockBits) },
  });
}

function encoderPart(code: SparseCode, outer: Part | undefined, request: Request): Part {
  const part = { ...around(code, "encoder", outer, request), features: ["encode"] } as const;
  if (request.target.language === "assemblyscript")
    return { ...part, units: [framingUnit(code, "encoder", outer, request)] };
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
    ...part,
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
  return {
    ...around(code, "decoder", outer, request),
    model: code.createDecoder(options),
    features: ["decode"],
    units: [framingUnit(code, "decoder", outer, request)],
  };
}

export const SPARSE_EMITTER: Emitter<SparseCode> = {
  accepts: (code): code is SparseCode => code instanceof SparseCode,
  encoders: (code, request, planner) =>
    (code.outer ? planner.encoders(code.outer, outerRequest(request)) : [undefined]).map((outer) =>
      encoderPart(code, outer, request),
    ),
  decoders(code, options, request, planner) {
    needServer(code, request);
    const outers = code.outer
      ? planner.decoders(code.outer, code.outerOptions(code.outer, options), outerRequest(request))
      : [undefined];
    return outers.map((outer) => decoderPart(code, options, outer, request));
  },
};
