import type { IntegerSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { sum } from "../../../../src/math/numeric/arrays.ts";
import { estimateOf } from "../../../plan/cost/estimate.ts";
import type { Estimate } from "../../../plan/part.ts";
import type { Piece } from "../../../plan/piece.ts";
import { typeBytes } from "../../../plan/table.ts";
import type { FrameMaps } from "./frame.ts";
import type { Task } from "./plan.ts";
import type { Traits } from "./prices.ts";
import { decoderPieces } from "./prices.ts";

/** On Cortex-M0, for each one of H in each iteration. */
const EDGE_INSTRUCTIONS: Traits = {
  minSum: 54,
  sumProduct: 160,
  erasure: 80,
  gallager: 150,
  bitFlip: 115,
  minima: 14,
  packed: 15,
  packedEdges: 50,
  saturates: 12,
  wide: 12,
  flooding: 8,
};
/** What unrolling leaves of that. */
const UNROLLED_SHARE = 0.75;
/** Loading a frame, the last stop check and reading the message, for each one of H. */
const FRAME_INSTRUCTIONS = 35;

export function piecesOf(traits: Traits): Piece[] {
  const { unrolledEdges = 0, wide = 0 } = traits;
  return decoderPieces({ ...traits, unrolledWide: unrolledEdges * wide });
}

export function estimateDecoder(
  { graph, settings, walk, request }: Task<IntegerSettings>,
  traits: Traits,
  workspaceBytes: number,
  maps?: FrameMaps,
): Estimate {
  const { target } = request;
  const frame: Traits = {
    circulants: Number(walk.circulants !== undefined),
    irregular: Number(walk.degrees !== undefined),
    shortened: Number(graph.shortenedColumns.length > 0),
    branches: Object.values(maps ?? {}).reduce((sum, map) => sum + (map.runs?.length ?? 0), 0),
  };
  const edges = graph.edgeColumn.length + graph.sentColumns.length / 4;
  const looped = sum(
    Object.entries(EDGE_INSTRUCTIONS).map(([trait, count]) => count * (traits[trait as keyof Traits] ?? 0)),
  );
  const perEdge = looped * (traits.unrolledEdges ? UNROLLED_SHARE : 1);
  const instructions = (iterations: number): number => edges * (FRAME_INSTRUCTIONS + iterations * perEdge);
  // At 3 dB from the Shannon limit, layered decoding takes three or four iterations.
  const typical = settings.earlyStop ? (settings.schedule === "layered" ? 3.2 : 5) : Infinity;
  // A looped check keeps a pointer and a value for each bit, and an unrolled one just the value.
  const words = traits.unrolledEdges ? 1 : (traits.minima ?? 0) * 2;
  const wordBytes = target.wordBits === 8 ? 2 : 4;
  const perMember = typeBytes(walk.type) + Math.max(1, words * wordBytes);
  const cost = {
    pieces: piecesOf({ ...traits, ...frame }),
    localBytes: walk.room * perMember,
    workspaceBytes,
    instructions: instructions(Math.min(typical, settings.iterations)),
    worstInstructions: instructions(settings.iterations),
  };
  return estimateOf(cost, target);
}
