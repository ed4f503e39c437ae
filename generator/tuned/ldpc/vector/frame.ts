import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Target } from "../../../../targets/target.ts";
import { type Table, table } from "../../../plan/table.ts";
import type { Arithmetic } from "./lanes.ts";
import { type MirrorPlan, planMirrors } from "./mirrors.ts";
import { joinSpans, sentSpans } from "./spans.ts";
import { blocksOf } from "./steps.ts";
import { planWindows, type WindowPlan } from "./windows.ts";

/** A decoder of one frame, with a check in each lane. */
export type FramePlan = (MirrorPlan | WindowPlan) & {
  readonly tables: { readonly sent: Table; readonly message: Table };
  readonly blockBytes: number;
  /** The mean number of checks in an update. */
  readonly meanWidth: number;
  /** The bytes of the message after its last whole word. */
  readonly tailBytes: number;
};

/** With fewer checks than this in an update, the scalar decoder is as fast. */
const LEAST_MEAN_WIDTH = 2;

/** The message is written in words of this many bits. */
const WORD_BITS = 32;

/** Undefined where H is not made of circulants, or too few of its checks can be updated together. */
export function planFrame(
  layout: LdpcLayout,
  graph: Graph,
  arithmetic: Arithmetic,
  target: Target,
): FramePlan | undefined {
  const blocks = blocksOf(layout, graph);
  if (blocks === undefined) return undefined;
  const plan =
    planWindows(graph, blocks, arithmetic, target) ?? planMirrors(graph, blocks, arithmetic, target);
  const meanWidth = graph.edgeColumn.length / Math.max(1, plan.edgeVectors);
  if (meanWidth < LEAST_MEAN_WIDTH) return undefined;
  const { count, laneBytes } = arithmetic.lanes;
  const { placeOf } = plan;
  const messagePairs = Array.from(graph.messageColumns, (column, bit) => [placeOf(column), bit] as const);
  const ends = {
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
  };
  const sizes = {
    blockBytes: laneBytes * blocks.z,
    meanWidth,
    tailBytes: byteLength(graph.messageColumns.length % WORD_BITS),
  };
  return Object.assign(plan, sizes, { tables: { ...plan.tables, ...ends } });
}
