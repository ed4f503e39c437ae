// The decoder role of any chain: decode, steps, soft output, batches, the finder and the deframer.
import type { ChainCode } from "../../src/core/chain/code.ts";
import { chainDecoder, soleCode } from "../../src/core/chain/decoder.ts";
import type { ChainDecoding } from "../../src/core/chain/verdict.ts";
import { hasSync } from "../../src/framing/search.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Compiled } from "../compile/compile.ts";
import { withCalled } from "../compile/parts.ts";
import { type CallerArray, call, type Entry, input, output } from "../compile/program.ts";
import { withLoopedBatch } from "../plan/batch.ts";
import { estimateOf } from "../plan/cost/estimate.ts";
import type { Companion, Feature, Part, Request } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import { declareStructs, field, structBytes } from "../plan/struct.ts";
import { takesBatches, withChainBatch } from "./batch.ts";
import { Builder, tuningOf } from "./builder.ts";
import { compileDeframer, compileFinder } from "./deframer.ts";
import { memberOf, nestedCodes, type Suffixes } from "./nested.ts";
import { loopOf, spreadSteps } from "./passes.ts";
import { finderPieces } from "./prices.ts";
import { deframerProbes, finderProbe } from "./probes.ts";
import { Reception } from "./receive.ts";
import { Receiving } from "./receiving.ts";
import { stepEntries } from "./steps.ts";
import { framingView, hasFraming, structOf, summaryOf, unitOf } from "./units.ts";
import { either, result } from "./values.ts";

/** The parts of a chain's codes, by suffix. */
export interface NestedDecoders {
  readonly suffixes: Suffixes;
  readonly parts: ReadonlyMap<string, Part>;
  /** An encoder, by which an answer is judged. */
  again(suffix: string): Part;
  /** The glue is the same around plans with the same features, so it is compiled once for them. */
  readonly programs: Map<string, Compiled>;
}

/** The bytes of a finder's state, beside its samples. */
const FINDER_SCALARS = 28;

function decodeEntry(receiving: Receiving, name: string, from: CallerArray, message: CallerArray): Entry {
  const { chain } = receiving.decoding;
  const reception = new Reception(receiving, {
    kind: from.type === "Int8Array" ? "llr" : "bits",
    array: from,
    bits: chain.mostAt(chain.air),
  });
  reception.refuseSilence();
  reception.run(chain.air, 0, message);
  reception.deliver(message);
  return {
    name,
    parameters: [from, message],
    steps: [...reception.steps, result(either(reception.ok, reception.iterations, -1))],
  };
}

function compileForeknown(request: Request, { chain }: ChainDecoding, index: number): Compiled {
  const builder = new Builder(request);
  const out = output("extrinsic", "Int16Array", chain.mostAt(chain.air));
  const steps = spreadSteps(
    builder,
    chain,
    [index, chain.air],
    (fused) => loopOf(builder, fused),
    (beliefs) => call("clearBeliefs", beliefs),
    out,
  );
  return builder.compile({
    workspace: { type: "marker_scratch" },
    prefix: "foreknown",
    entries: [{ name: "foreknown", parameters: [out], steps, exported: true, workspace: "stack" }],
  });
}

/** Frames of one length. */
function frameDecoder(
  code: ChainCode,
  request: Request,
  decoding: ChainDecoding,
  plan: string,
  nested: NestedDecoders,
): Part {
  const { name, target } = request;
  const builder = new Builder(request);
  const model = chainDecoder(decoding);
  const receiving = new Receiving(builder, decoding, nested.suffixes, nested.parts);
  const members = nestedCodes(decoding.chain).map(nested.suffixes);
  const decoders = members.map((member) => nested.parts.get(member) as Part);
  const llr = input("llr", "Int8Array", code.sentBits);
  const message = output("message", "Uint8Array", byteLength(code.messageBits));
  const entries = [decodeEntry(receiving, "decode", llr, message)];
  if (builder.inC)
    entries.push(
      decodeEntry(
        receiving,
        "decode_hard",
        input("codeword", "Uint8Array", byteLength(code.sentBits)),
        message,
      ),
    );

  const [sole, [inner]] = [soleCode(decoding), decoders];
  const has = (feature: Feature): boolean => sole !== undefined && inner?.features.includes(feature) === true;
  const wanted = { steps: has("decodeSteps"), soft: has("decodeSoft") && model.steps?.soft !== undefined };
  if (sole && inner && (wanted.steps || wanted.soft))
    entries.push(...stepEntries(receiving, sole, inner, wanted, llr, message));
  const key = inner?.features.join() ?? "";
  const exported = entries.map((entry) => ({ ...entry, exported: true }));
  const compiled =
    nested.programs.get(key) ??
    builder.compile({ workspace: { type: "decoder" }, prefix: "decode", entries: exported });
  nested.programs.set(key, compiled);
  const foreknown =
    builder.inC && request.detector && model.foreknown && sole
      ? [compileForeknown(request, decoding, sole.index)]
      : [];

  const workspace = structOf("decoder", "The decoder's workspace", [
    ...decoders.map((part, order) => memberOf(part, members[order] as string)),
    ...compiled.fields,
  ]);
  const called = [...decoders, ...[...receiving.encodedAgain].map(nested.again)];
  const part: Part = {
    name,
    role: "decoder",
    code,
    plan,
    model,
    summary: summaryOf(code, "Receives", decoders),
    features: [
      "decode",
      "decodeHard",
      ...(wanted.steps ? ["decodeSteps" as const] : []),
      ...(wanted.soft ? ["decodeSoft" as const] : []),
    ],
    inner: called,
    estimate: withCalled(
      { ...compiled.estimate("decode"), workspaceBytes: structBytes(target, workspace) },
      called,
    ),
    units: [
      unitOf(request, [
        { compiled, isMain: !code.isLink },
        ...foreknown.map((each) => ({ compiled: each, isMain: true, stackType: "marker_scratch" })),
      ]),
    ],
    declarations: [
      declareStructs(request, workspace),
      ...foreknown.map(() => render("api/foreknown.h", request)),
    ].join("\n\n"),
  };
  const batches = sole && inner && takesBatches(decoding, sole, inner);
  return batches
    ? withChainBatch(part, request, decoding, sole, inner, nested.suffixes)
    : withLoopedBatch(part, request);
}

/** NAME_find(), which leaves the decoding of a packet to its caller. */
function withFinder(part: Part, code: ChainCode, request: Request, decoding: ChainDecoding): Part {
  const compiled = compileFinder(request, decoding);
  const state = declareStructs(
    request,
    structOf("finder", "The state of a search for packets", compiled.fields),
  );
  return {
    ...part,
    units: [
      ...part.units,
      unitOf(request, [{ compiled, isMain: false, glue: () => render("api/finder.c", request) }], "finder"),
    ],
    declarations: `${part.declarations}\n\n${state}\n\n${render("api/finder.h", request)}`,
    probes: [...(part.probes ?? []), finderProbe(code, decoding, request)],
  };
}

/** Undefined where no finder is emitted. */
function finderOf({ isLink, sentBits, frame }: ChainCode, { target, bare }: Request): Companion | undefined {
  const workspaceBytes = 2 * sentBits + FINDER_SCALARS;
  if (target.language !== "c" || bare || isLink || !hasSync(frame) || workspaceBytes > target.maxObjectBytes)
    return undefined;
  const estimate = estimateOf(
    { pieces: finderPieces({ finder: true }), workspaceBytes, instructions: 0 },
    target,
  );
  return { probe: "find", estimate, bufferBytes: sentBits };
}

function withDeframer(
  part: Part,
  code: ChainCode,
  request: Request,
  decodings: readonly ChainDecoding[],
  nested: NestedDecoders,
): Part {
  const { target } = request;
  const { compiled, places, encodedAgain } = compileDeframer(
    request,
    code.name,
    decodings,
    nested.suffixes,
    nested.parts,
  );
  const positionType = target.wordBits === 8 ? "uint32_t" : "uint64_t";
  const members = [...nested.parts].map(([member, each]) => memberOf(each, member));
  const workspace = structOf("deframer", "The state of a search for packets, with its decoders", [
    ...members,
    field(positionType, "taken"),
    ...compiled.fields,
  ]);
  const workspaceBytes = structBytes(target, workspace);
  if (!code.isLink && workspaceBytes > target.maxObjectBytes) return part;
  const called = [...nested.parts.values(), ...[...encodedAgain].map(nested.again)];
  const more = called
    .filter(({ name }) => !part.inner?.some((each) => each.name === name))
    .map((each) => ({ ...each, apart: !code.isLink }));
  // The compiler cannot know how often a search finds a frame, so the time is that of one decode.
  const { instructions, worstInstructions } = part.estimate;
  const estimate = {
    ...withCalled(compiled.estimate("next_packet"), called),
    workspaceBytes,
    instructions,
    worstInstructions,
  };
  const [takesFloats, lengths] = [tuningOf(request) === "server", code.chain.lengthsAt(code.chain.air)];
  const view = {
    ...framingView(code),
    ...places,
    positionType,
    takesFloats,
    frameSamples: !code.isLink && lengths[0],
  };
  const print = (template: string): string => render(`api/${template}`, request, view);
  const { exports = [], methods = "", types = "" } = part.loader ?? {};
  const glue = (): string => print(`deframer.${target.language === "c" ? "c" : "ts"}`);
  return {
    ...part,
    inner: [...(part.inner ?? []), ...more],
    ...(code.isLink && { mainProbe: "deframe", estimate }),
    units: [...part.units, unitOf(request, [{ compiled, isMain: code.isLink, glue }], "deframer")],
    macros: print("framing.h"),
    declarations: `${part.declarations}\n\n${declareStructs(request, workspace)}\n\n${print("deframer.h")}`,
    probes: [...(part.probes ?? []), ...deframerProbes(code, decodings, request, takesFloats)],
    loader: {
      exports: [...exports, "beginStream", "reportPacket", "takeFloats", "pendingPacket"],
      methods: methods + print("deframer.js"),
      types: types + print("deframer.d.ts"),
    },
  };
}

/** `forms` are what a deframer receives. */
export function decoderPart(
  code: ChainCode,
  request: Request,
  decoding: ChainDecoding,
  forms: readonly ChainDecoding[],
  plan: string,
  nested: NestedDecoders,
): Part {
  const part = frameDecoder(code, request, decoding, plan, nested);
  const deframed = (rest: Part): Part =>
    hasFraming(code, request) ? withDeframer(rest, code, request, forms, nested) : rest;
  if (code.isLink) return deframed(part);
  const finder = finderOf(code, request);
  return {
    ...part,
    companions: finder ? [finder] : [],
    complete: (rest) => deframed(finder ? withFinder(rest, code, request, decoding) : rest),
  };
}
