import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Target } from "../../../../targets/target.ts";
import { roundUp } from "../../../plan/integers.ts";
import { type Table, table } from "../../../plan/table.ts";
import { type Schedule, scheduleOf } from "./checks.ts";
import type { Arithmetic } from "./lanes.ts";
import { joinSpans, rowsOf, sentSpans } from "./spans.ts";
import { type Blocks, blocksOf, findSteps } from "./steps.ts";

/**
 * A decoder of one frame, with a check in each lane. Each block of z posteriors is followed by a copy of its
 * start, so that a vector that wraps round the block is one load.
 */
export interface FramePlan extends Schedule {
  readonly tables: {
    readonly edges: Table;
    readonly groups: Table;
    readonly sent: Table;
    readonly message: Table;
  };
  /**
   * Whether each edge has a second entry, for the one copy that its store must reach. Blocks shorter than
   * two vectors need none: every store is repeated a block before and a block after.
   */
  readonly mirrored: boolean;
  readonly entries: 1 | 2;
  readonly blockBytes: number;
  readonly blockStride: number;
  readonly firstBlockAt: number;
  /** The mean number of checks in an update. */
  readonly meanWidth: number;
  readonly edgeVectors: number;
  /** The bytes of the message after its last whole word. */
  readonly tailBytes: number;
  readonly messagesAt: number;
  readonly bytes: number;
}

/** With fewer checks than this in an update, the scalar decoder is as fast. */
const LEAST_MEAN_WIDTH = 2;

/** The message is written in words of this many bits. */
const WORD_BITS = 32;

function planBlocks(graph: Graph, blocks: Blocks, { lanes, heavy }: Arithmetic, target: Target): FramePlan {
  const { z } = blocks;
  const { count, laneBytes, vectorBytes } = lanes;
  const mirrored = z >= 2 * count;
  const margin = roundUp(mirrored ? count : z, count);
  const stride = roundUp(margin + (mirrored ? z : 2 * z) + count, count);
  const placeOfSlot = (slot: number): number => margin + stride * Math.floor(slot / z) + (slot % z);
  const placeOf = (column: number): number => placeOfSlot(blocks.slotOf(column));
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
  const messagePairs = Array.from(graph.messageColumns, (column, bit) => [placeOf(column), bit] as const);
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
      sent: table(
        "frame_sent",
        "Runs of posteriors: the offset, how many, the sent bit of the first, and the step between bits.",
        sentSpans(graph, placeOf)
          .flat()
          .flatMap((span) => [laneBytes * span.place, span.length, span.bit, span.stride]),
      ),
      message: table(
        "frame_message",
        "The message, in vectors of posteriors: the offset, and the lanes in use.",
        joinSpans(messagePairs, Math.min(count, WORD_BITS)).flatMap(({ place, length }) => [
          laneBytes * place,
          length,
        ]),
      ),
    },
    mirrored,
    entries: mirrored ? 2 : 1,
    blockBytes: laneBytes * z,
    blockStride: laneBytes * stride,
    firstBlockAt: laneBytes * margin,
    meanWidth: graph.edgeColumn.length / Math.max(1, edgeVectors),
    edgeVectors,
    tailBytes: byteLength(graph.messageColumns.length % WORD_BITS),
    messagesAt,
    bytes: messagesAt + vectorBytes * edgeVectors,
  };
}

/** Undefined where H is not made of circulants, or too few of its checks can be updated together. */
export function planFrame(
  layout: LdpcLayout,
  graph: Graph,
  arithmetic: Arithmetic,
  target: Target,
): FramePlan | undefined {
  const blocks = blocksOf(layout, graph);
  const plan = blocks && planBlocks(graph, blocks, arithmetic, target);
  return plan !== undefined && plan.meanWidth >= LEAST_MEAN_WIDTH ? plan : undefined;
}
