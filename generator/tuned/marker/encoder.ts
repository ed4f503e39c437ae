// Markers around one code, put in where the codeword lies. It takes a third of the compiled stage's flash, and no buffer.
import type { ChainCode } from "../../../src/core/chain/code.ts";
import type { Markers } from "../../../src/stages/placement/marker.kernel.ts";
import { estimateOf } from "../../plan/cost/estimate.ts";
import type { Part, Request } from "../../plan/part.ts";
import { readTable, render } from "../../plan/print/render.ts";
import { field, structBytes } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { markerPieces } from "./prices.ts";

function wordsOf({ markers, markerBits }: Markers): string[] {
  return Array.from(markers, (marker) => marker.toString(2).padStart(markerBits, "0"));
}

/** One or two markers are constants, and more take a table. */
function layoutView(
  code: ChainCode,
  layout: Markers,
  outer: Part,
  request: Request,
): { tables: Table[]; view: object } {
  const { markers, markerBits, spacing } = layout;
  // Its first bit is the lowest, so that a count of its bits also serves as a shift.
  const reversed = wordsOf(layout).map((word) => Number.parseInt([...word].reverse().join(""), 2));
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
      lastPlace: markerBits + ((outer.code.sentBits - 1) % spacing),
      markers: wordsOf(layout).join(" or "),
      choiceShift: markers.length > 1 && 1 + Math.clz32(markers.length),
      markerBit:
        choices[markers.length - 1] ?? `(unsigned int)${readTable(request, listed, "choice")} >> place`,
      padded: code.sentBits % 8 !== 0,
      streams: outer.features.includes("encodeStream"),
    },
  };
}

/** Undefined for any other chain. The result takes a plan of the code. */
export function markerEncoder(code: ChainCode, request: Request): ((outer: Part) => Part) | undefined {
  const [first, stage, other] = code.chain.stages;
  const isBare = first?.kind === "code" && first.blocks === undefined && other === undefined;
  if (!isBare || stage?.name !== "marker" || stage.kind !== "placement" || request.target.language !== "c")
    return undefined;
  const layout = stage.state() as Markers;
  const { name, target } = request;
  return (outer) => {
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
        randomMarkers: layout.markers.length > 1,
        markerStream: streamsFirst,
      }),
      workspaceBytes: streamsFirst ? structBytes(target, { fields: state }) : 0,
      instructions: 22 * code.sentBits,
    };
    const { tables, view } = layoutView(code, layout, outer, request);
    const print = (template: string): string => render(`marker/${template}`, request, view);
    return {
      name,
      role: "encoder",
      code,
      plan: outer.plan,
      summary: `Sends ${stage.summary}. ${outer.summary}`,
      inner: [outer],
      estimate: estimateOf(cost, target, outer.estimate),
      features: streamsFirst ? ["encodeStream", "encode"] : streams ? ["encode", "encodeStream"] : ["encode"],
      declarations: streams ? print("encoder.h") : "",
      units: [{ tables, source: () => print("encoder.c") }],
    };
  };
}
