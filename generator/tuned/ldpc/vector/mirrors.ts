import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import type { Target } from "../../../../targets/target.ts";
import { roundUp } from "../../../plan/integers.ts";
import { type Table, table } from "../../../plan/table.ts";
import { type Schedule, scheduleOf } from "./checks.ts";
import type { Arithmetic } from "./lanes.ts";
import { rowsOf } from "./spans.ts";
import { type Blocks, findSteps } from "./steps.ts";

/**
 * A decoder of one frame, with a check in each lane. Each block of z posteriors is followed by a copy of its
 * start, so that a vector that wraps round the block is one load.
 */
export interface MirrorPlan extends Schedule {
  readonly layers: undefined;
  readonly tables: { readonly edges: Table; readonly groups: Table };
  placeOf(column: number): number;
  /**
   * Whether each edge has a second entry, for the one copy that its store must reach. Blocks shorter than
   * two vectors need none: every store is repeated a block before and a block after.
   */
  readonly mirrored: boolean;
  readonly entries: 1 | 2;
  readonly blockStride: number;
  readonly firstBlockAt: number;
  readonly edgeVectors: number;
  readonly messagesAt: number;
  readonly bytes: number;
}

export function planMirrors(
  graph: Graph,
  blocks: Blocks,
  { lanes, heavy }: Arithmetic,
  target: Target,
): MirrorPlan {
  const { z } = blocks;
  const { count, laneBytes, vectorBytes } = lanes;
  const mirrored = z >= 2 * count;
  const margin = roundUp(mirrored ? count : z, count);
  const stride = roundUp(margin + (mirrored ? z : 2 * z) + count, count);
  const placeOfSlot = (slot: number): number => margin + stride * Math.floor(slot / z) + (slot % z);
  const storesOf = (slot: number): number[] => {
    const place = placeOfSlot(slot);
    if (!mirrored) return [place];
    return [place, slot % z < count ? place + z : (slot % z) + count > z ? place - z : place];
  };
  const rows = rowsOf(graph);
  const steps = findSteps(rows, blocks, count, heavy);
  const schedule = scheduleOf(steps);
  const edgeVectors = steps.reduce((sum, { degree }) => sum + degree, 0);
  const messagesAt = laneBytes * (stride * (graph.columns / z) + margin);
  return {
    ...schedule,
    tables: {
      edges: table(
        "frame_edges",
        `For each vector of edges: the offset of its posteriors${mirrored ? ", and of their copy" : ""}.`,
        steps.flatMap(({ slots }) => slots.flatMap(storesOf)).map((place) => laneBytes * place),
        target.language === "c" ? {} : { type: "uint32_t" },
      ),
      groups: table(
        "frame_groups",
        "Runs of updates: their routine, their degree, the checks in each, and how many.",
        schedule.groups.flatMap((group) => [group.routine, group.degree, group.width, group.count]),
      ),
    },
    layers: undefined,
    placeOf: (column) => placeOfSlot(blocks.slotOf(column)),
    mirrored,
    entries: mirrored ? 2 : 1,
    blockStride: laneBytes * stride,
    firstBlockAt: laneBytes * margin,
    edgeVectors,
    messagesAt,
    bytes: messagesAt + vectorBytes * edgeVectors,
  };
}
