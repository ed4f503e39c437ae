import { hasConventions } from "../../../../src/codes/ldpc/decoder/conventions.ts";
import { decoderGraph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import type { MinSumSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { priorLlrOf } from "../../../../src/core/decoding/settings.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Request } from "../../../plan/part.ts";
import { type BatchPlan, planBatch } from "./batch.ts";
import type { Schedule } from "./checks.ts";
import { planFrame } from "./frame.ts";
import { minSumArithmetic } from "./lanes.ts";
import type { BatchMethod } from "./method.ts";
import { vectorUnit } from "./print.ts";

/** For one vector of edges, with its share of the stop rule. */
const EDGE_INSTRUCTIONS = 20;
const EDGE_CODE_BYTES = 90;

/** An update of one frame stores more than one of a batch does, and waits on its stores. */
const FRAME_COST = 1.5;

/** Starting a frame again takes about this many times the iterations that it had left. */
const RESTART_COST = 3;

/** Past this, a batch no longer fits a second-level cache, and takes about twice as long. */
const CACHE_BYTES = 2 ** 20;

function codeBytesOf(schedule: Pick<Schedule, "routines"> | undefined): number {
  return EDGE_CODE_BYTES * (schedule?.routines.reduce((sum, { degree }) => sum + degree, 16) ?? 0);
}

/** The fastest first. Empty for options that have no vector code. */
export function minSumMethods(layout: LdpcLayout, settings: MinSumSettings, request: Request): BatchMethod[] {
  const { schedule, levels, offsets, iterations, earlyStop } = settings;
  if (schedule !== "layered" || levels !== undefined || offsets !== undefined || priorLlrOf(settings) !== 0)
    return [];
  if (hasConventions(settings)) return [];
  const graph = decoderGraph(layout);
  const arithmetic = minSumArithmetic(graph, settings, request.target);
  const { lanes } = arithmetic;
  const frame = planFrame(layout, graph, arithmetic, request.target);
  /** With fewer frames than this, a batch is slower than one frame after another. */
  const few = Math.ceil((frame?.meanWidth ?? 0) / FRAME_COST);
  const method = (plan: string, summary: string, batch: BatchPlan | undefined): BatchMethod => {
    const sizes = {
      sentBits: graph.sentColumns.length,
      messageBytes: byteLength(graph.messageColumns.length),
    };
    const data = {
      ...sizes,
      lanes,
      arithmetic,
      frame,
      batch,
      few,
      compiled:
        (frame !== undefined && (frame.layers === undefined || frame.compiled)) || batch?.compiled === true,
      assembled: [frame?.layers && frame, batch].some(
        (plan) => plan !== undefined && plan.assembly.length > 0,
      ),
      stragglers: earlyStop ? Math.floor(few / RESTART_COST) : 0,
      iterations,
      earlyStop,
      rowBytes: batch?.direct ? lanes.vectorBytes : 16,
    };
    const tables = [frame, batch].flatMap((part) => Object.values(part?.tables ?? {}));
    return {
      plan,
      summary,
      batchBytes: Math.max(frame?.bytes ?? 0, batch?.bytes ?? 0),
      frameBytes: frame?.bytes,
      codeBytes: codeBytesOf(frame) + 2 * codeBytesOf(batch),
      instructions:
        EDGE_INSTRUCTIONS *
        (batch ? graph.edgeColumn.length / lanes.count : FRAME_COST * (frame?.edgeVectors ?? 0)),
      unit: vectorUnit(request, "min-sum", data, tables, lanes.set),
    };
  };
  const single = `One frame is decoded up to ${lanes.count} checks at a time.`;
  const batch = planBatch(graph, arithmetic, earlyStop, request.target);
  const batches = `Batches are decoded ${lanes.count} frames at a time.`;
  if (frame === undefined) return [method("vector-frames", batches, batch)];
  const methods = [
    method("vector-frames", `${batches} ${single}`, batch),
    method("vector-checks", single, undefined),
  ];
  const batchSpeed = batch.bytes > CACHE_BYTES ? lanes.count / 2 : lanes.count;
  return request.optimize === "size" || few > batchSpeed ? methods.reverse() : methods;
}
