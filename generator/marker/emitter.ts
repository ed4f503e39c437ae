import type { Decoder } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { MarkerCode } from "../../src/stages/marker/code.ts";
import { markerDecoder } from "../../src/stages/marker/decoder.ts";
import { kernelUnit } from "../plan/bind.ts";
import { estimateOf } from "../plan/cost/estimate.ts";
import { frameDecoders, nestedRequest } from "../plan/nested.ts";
import type { Emitter, Part, Request, Unit } from "../plan/part.ts";
import { readTable, render } from "../plan/print/render.ts";
import { field, structBytes } from "../plan/struct.ts";
import { type Table, table } from "../plan/table.ts";
import { markerPieces } from "./prices.ts";

/** The C of both roles. One or two markers are constants, and more take a table. */
function layoutView(code: MarkerCode, outer: Part, request: Request): { tables: Table[]; view: object } {
  const { markers, markerBits, spacing, codeBits } = code.layout;
  // Its first bit is the lowest, so that a count of its bits also serves as a shift.
  const reversed = code.markers.split("+").map((word) => Number.parseInt([...word].reverse().join(""), 2));
  const [first = 0, second = 0] = reversed;
  const listed = table("markers", "Each marker, with its first bit lowest.", reversed, { hex: true });
  const complementary = markers.length === 2 && first + second === 2 ** markerBits - 1;
  const choices = [
    `${first}u >> place`,
    complementary ? `(${first}u >> place) ^ choice` : `((choice != 0u) ? ${second}u : ${first}u) >> place`,
  ];
  return {
    tables: markers.length > 2 ? [listed] : [],
    view: {
      role: outer.role,
      outer: outer.name,
      OUTER: outer.name.toUpperCase(),
      spacing,
      markerBits,
      period: spacing + markerBits,
      periodEnd: spacing + markerBits - 1,
      lastPlace: markerBits + ((codeBits - 1) % spacing),
      markers: code.markers.replaceAll("+", " or "),
      choiceShift: markers.length > 1 && 1 + Math.clz32(markers.length),
      markerBit:
        choices[markers.length - 1] ?? `(unsigned int)${readTable(request, listed, "choice")} >> place`,
      padded: code.sentBits % 8 !== 0,
      allMarkerBits: code.sentBits - codeBits,
    },
  };
}

function layoutUnit(code: MarkerCode, outer: Part, request: Request, calls: Record<string, string>): Unit {
  const { codeBits } = code.layout;
  return kernelUnit(request, {
    template: `marker/${outer.role}.ts`,
    constants: { layout: ["MarkerLayout", code.layout] },
    calls,
    data: { outer: outer.name, codeBits, codeBytes: byteLength(codeBits), soft: "spread" in calls },
  });
}

function around(
  code: MarkerCode,
  outer: Part,
  { name }: Request,
): Omit<Part, "features" | "estimate" | "units"> {
  const markers = `a marker (${code.markers.replaceAll("+", " or ")}) after every ${code.layout.spacing} bits`;
  const summary = `${outer.role === "encoder" ? "Sends" : "Expects"} ${markers}. ${outer.summary}`;
  return { name, role: outer.role, code, plan: outer.plan, summary, inner: [outer] };
}

function encoderPart(code: MarkerCode, outer: Part, request: Request): Part {
  const { target } = request;
  const streams = outer.features.includes("encodeStream");
  const streamsFirst = outer.features[0] === "encodeStream";
  const state = [
    field("size_t", "index"),
    field("uint16_t", "counts", 2),
    field("uint8_t", "outer", outer.estimate.workspaceBytes),
  ];
  const cost = {
    pieces: markerPieces({
      markerEncoder: 1,
      randomMarkers: code.layout.markers.length > 1,
      markerStream: streamsFirst,
    }),
    workspaceBytes: streamsFirst ? structBytes(target, { fields: state }) : 0,
    instructions: 22 * code.sentBits,
  };
  const part = {
    ...around(code, outer, request),
    estimate: estimateOf(cost, target, outer.estimate),
  };
  if (target.language === "assemblyscript") {
    const units = [layoutUnit(code, outer, request, { insert: "insertMarkers(layout, codeword, frame)" })];
    return { ...part, features: ["encode"], units };
  }
  const { tables, view } = layoutView(code, outer, request);
  const print = (template: string): string => render(`marker/${template}`, request, { ...view, streams });
  return {
    ...part,
    features: streamsFirst ? ["encodeStream", "encode"] : streams ? ["encode", "encodeStream"] : ["encode"],
    declarations: streams ? print("encoder.h") : "",
    units: [{ tables, source: () => print("encoder.c") }],
  };
}

function decoderPart(code: MarkerCode, outer: Part, outerModel: Decoder, request: Request): Part {
  const model = markerDecoder(code.layout, code.sentBits, outerModel);
  const soft = outer.features.includes("decodeSoft");
  const exchange = soft ? (["decodeSoft"] as const) : [];
  const cost = {
    pieces: markerPieces({ markerDecoder: 1 }),
    workspaceBytes: outer.estimate.workspaceBytes + code.outer.sentBits,
    instructions: 12 * code.sentBits,
  };
  const estimate = estimateOf(cost, request.target, outer.estimate);
  const part = { ...around(code, outer, request), model, estimate };
  if (request.target.language === "assemblyscript") {
    const calls = {
      strip: "stripMarkers(layout, llr, inner)",
      ...(soft && { spread: "spreadBeliefs(layout, beliefs, out)" }),
    };
    return { ...part, features: ["decode", ...exchange], units: [layoutUnit(code, outer, request, calls)] };
  }
  const { tables, view } = layoutView(code, outer, request);
  const { detector = false } = request;
  const data = { ...view, soft, detector, hardLlr: model.hardLlr };
  return {
    ...part,
    features: ["decode", "decodeHard", ...exchange],
    declarations: render("marker/decoder.h", request, data),
    units: [{ tables: detector ? tables : [], source: () => render("marker/decoder.c", request, data) }],
  };
}

export const MARKER_EMITTER: Emitter<MarkerCode> = {
  accepts: (code): code is MarkerCode => code instanceof MarkerCode,
  encoders: (code, request, planner) =>
    planner
      .encoders(code.outer, nestedRequest(request, "outer"))
      .map((outer) => encoderPart(code, outer, request)),
  decoders: (code, options, request, planner) =>
    frameDecoders(
      planner.decoders(code.outer, code.outerOptions(options), nestedRequest(request, "outer")),
    ).map((outer) => decoderPart(code, outer, outer.model, request)),
};
