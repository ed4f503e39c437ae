import type { Decoder } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { PacketCode } from "../../src/stages/packet/code.ts";
import { packetDecoder } from "../../src/stages/packet/decoder.ts";
import {
  MEAN_SAMPLE,
  MEASURED_SAMPLES,
  type PacketFinder,
  SYNC_TOLERANCE,
} from "../../src/stages/packet/finder.kernel.ts";
import { createFinder } from "../../src/stages/packet/finder.ts";
import { SAMPLE_LEVELS } from "../../src/stages/packet/receiver.ts";
import { kernelUnit } from "../plan/bind.ts";
import { estimateOf } from "../plan/cost/estimate.ts";
import { roundUp } from "../plan/integers.ts";
import { frameDecoders, nestedRequest } from "../plan/nested.ts";
import type { Companion, Emitter, Estimate, Part, Request } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import { type Table, table } from "../plan/table.ts";
import { packetPieces } from "./prices.ts";
import { finderProbe } from "./probe.ts";
import { indexBytes, packetSummary, packetView } from "./view.ts";

const INSTRUCTIONS_A_BIT = 32;

function wrappedEstimate(
  code: PacketCode,
  { role, estimate }: Part,
  { target }: Request,
  workspaceBytes: number,
  localBytes: number,
): Estimate {
  const { crcBytes, stride, randomiserTaps, nrzm } = code.format;
  const pieces = packetPieces({
    [role]: true,
    crc: crcBytes > 0,
    interleaver: stride > 1,
    randomiser: randomiserTaps !== 0,
    nrzm,
  });
  const instructions = INSTRUCTIONS_A_BIT * code.sentBits;
  return estimateOf({ pieces, workspaceBytes, localBytes, instructions }, target, estimate);
}

function around(
  code: PacketCode,
  inner: Part,
  { name }: Request,
): Pick<Part, "name" | "role" | "code" | "plan" | "summary" | "inner"> {
  return {
    name,
    role: inner.role,
    code,
    plan: inner.plan,
    summary: packetSummary(code, inner),
    inner: [inner],
  };
}

function encoderPart(code: PacketCode, inner: Part, request: Request): Part {
  const sync = table("sync", "The sync word.", code.format.sync, { type: "uint8_t", hex: true });
  const tables = sync.values.length > 0 ? [sync] : [];
  // An interleaver needs the whole codeword. Without one, an encoder made to stream keeps its small RAM.
  const streamed = code.format.stride === 1 && inner.features[0] === "encodeStream";
  const view = { ...packetView(code, inner), sync, streamed };
  const blockBytes = byteLength(code.inner.messageBits);
  const stateBytes =
    2 * indexBytes(code) + 2 + (streamed ? inner.estimate.workspaceBytes : byteLength(code.inner.sentBits));
  const part = {
    ...around(code, inner, request),
    estimate: wrappedEstimate(
      code,
      inner,
      request,
      streamed ? stateBytes + blockBytes : 0,
      streamed ? 0 : stateBytes + blockBytes,
    ),
  };
  if (request.target.language === "assemblyscript") {
    const unit = kernelUnit(request, {
      template: "packet/encoder.ts",
      constants: { format: ["PacketFormat", code.format] },
      kernels: ["sealPayload", "wrapCodeword"],
      data: view,
    });
    return { ...part, features: ["encode"], units: [unit] };
  }
  return {
    ...part,
    features: streamed ? ["encodeStream", "encode"] : ["encode", "encodeStream"],
    declarations: render("packet/encoder.h", request, view),
    units: [{ tables, source: () => render("packet/encoder.c", request, view) }],
  };
}

function finderView({
  marker,
  meanLlrs,
  ring,
}: PacketFinder): { readonly tables: readonly Table[] } & Record<string, unknown> {
  const tables = {
    marker: table("marker", "The sync word as it is sent.", marker, { type: "uint8_t", hex: true }),
    meanLlrs: table(
      "mean_llrs",
      "The mean LLR in 1/16 steps, by the spread of the samples' sizes.",
      meanLlrs,
      { type: "uint16_t" },
    ),
  };
  return {
    ...tables,
    tables: Object.values(tables),
    tolerance: SYNC_TOLERANCE,
    meanSample: MEAN_SAMPLE,
    measured: Math.min(ring.length, MEASURED_SAMPLES),
    lastSpread: meanLlrs.length - 1,
  };
}

function finderCompanion(code: PacketCode, { target }: Request): Companion {
  const alignment = target.wordBits === 8 ? 1 : indexBytes(code);
  const workspaceBytes = roundUp(2 * indexBytes(code) + 2 * code.sentBits, alignment);
  const cost = { pieces: packetPieces({ finder: true }), workspaceBytes, instructions: 0 };
  return { probe: "find", estimate: estimateOf(cost, target), bufferBytes: code.sentBits };
}

function decoderPart(code: PacketCode, inner: Part, innerModel: Decoder, request: Request): Part {
  const model = packetDecoder(code.format, code.inner, innerModel);
  const search =
    2 * code.sentBits < request.target.maxObjectBytes - 4 ? createFinder(code, model) : undefined;
  const finder = search && finderView(search);
  const soft = inner.features.includes("decodeSoft") && !code.format.nrzm;
  const exchange = soft ? (["decodeSoft"] as const) : [];
  // The block is padded so that the workspace has no hidden padding.
  const ownBytes = roundUp(code.inner.sentBits + byteLength(code.inner.messageBits), 4);
  const paddedBlockBytes = ownBytes - code.inner.sentBits;
  const view = {
    ...packetView(code, inner),
    finder,
    soft,
    paddedBlockBytes,
    hardLlr: model.hardLlr,
    llrMax: model.settings.llrMax,
  };
  const print = (template: string): string =>
    render(`packet/${template}`, request, { ...view, ...SAMPLE_LEVELS });
  const part = {
    ...around(code, inner, request),
    model,
    estimate: wrappedEstimate(
      code,
      inner,
      request,
      inner.estimate.workspaceBytes + ownBytes + (soft ? 2 * code.inner.sentBits : 0),
      0,
    ),
    probes: search === undefined ? [] : [finderProbe(code, model, search, request)],
    companions: search === undefined ? [] : [finderCompanion(code, request)],
  };
  if (request.target.language === "assemblyscript") {
    const unit = kernelUnit(request, {
      template: "packet/decoder.ts",
      constants: {
        format: ["PacketFormat", code.format],
        ...(search && { finder: ["PacketFinder", search] }),
      },
      kernels: [
        "unwrapLlrs",
        "openPayload",
        ...(soft ? ["wrapBeliefs"] : []),
        ...(search ? ["findPacket"] : []),
      ],
      data: view,
    });
    return {
      ...part,
      features: ["decode", ...exchange],
      units: [unit],
      ...(finder && {
        loader: { exports: ["find", "findBegin"], methods: print("loader.js"), types: print("loader.d.ts") },
      }),
    };
  }
  return {
    ...part,
    features: ["decode", "decodeHard", ...exchange],
    declarations: print("decoder.h"),
    units: [
      { tables: [], source: () => print("decoder.c") },
      ...(finder ? [{ suffix: "finder", tables: finder.tables, source: () => print("finder.c") }] : []),
    ],
  };
}

export const PACKET_EMITTER: Emitter<PacketCode> = {
  accepts: (code): code is PacketCode => code instanceof PacketCode,
  encoders: (code, request, planner) =>
    planner
      .encoders(code.inner, nestedRequest(request, "code"))
      .map((inner) => encoderPart(code, inner, request)),
  decoders: (code, options, request, planner) =>
    frameDecoders(
      planner.decoders(code.inner, code.innerOptions(options), nestedRequest(request, "code")),
    ).map((inner) => decoderPart(code, inner, inner.model, request)),
};
