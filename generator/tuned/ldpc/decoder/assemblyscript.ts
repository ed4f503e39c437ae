import { posteriorRange, roundingBias } from "../../../../src/codes/ldpc/decoder/conventions.ts";
import { marginsOf } from "../../../../src/codes/ldpc/decoder/hard.ts";
import { ceilingOf, offsetsOf, roundedSizes } from "../../../../src/codes/ldpc/decoder/min-sum.ts";
import {
  type HardSettings,
  type IntegerSettings,
  isSoft,
  type MinSumSettings,
  type SoftSettings,
  type SumProductSettings,
} from "../../../../src/codes/ldpc/decoder/settings.ts";
import { priorLlrOf } from "../../../../src/core/decoding/settings.ts";
import { calledKernels } from "../../../plan/bind.ts";
import type { Unit } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import { runsOf } from "../../../plan/runs.ts";
import { type Table, table } from "../../../plan/table.ts";
import { type Staged, staged, type Task } from "./plan.ts";
import { weightTable } from "./soft.ts";
import { walkTables } from "./walk.ts";

/** The model's own kernels, with the plan's constants bound. */
export interface Binding {
  readonly calls: Readonly<
    Record<"begin" | "iterate" | "isDecoded", string> & {
      prepare?: string;
      canGoOn?: string;
      erased?: string;
    }
  >;
  readonly tables: readonly Table[];
  /** The length of min-sum's scratch table. */
  readonly sizes?: number;
  readonly stages?: Staged["stages"];
}

function softCalls(settings: SoftSettings): Omit<Binding["calls"], "iterate"> {
  const calls = { begin: "beginSoft(graph, state, llr)", isDecoded: "isDecoded(graph, state.posteriors)" };
  if (settings.stop === "syndrome") return { ...calls, isDecoded: "checksHold(graph, state.posteriors)" };
  if (priorLlrOf(settings) === 0) return calls;
  return { ...calls, isDecoded: `${calls.isDecoded} && !erased`, erased: "isErased(llr)" };
}

const HARD_CALLS = { begin: "beginHard(graph, state, llr)", isDecoded: "isHardDecoded(state)" };

export function bindMinSum({ settings, request }: Task<MinSumSettings>): Binding {
  const { value, stages, tables } = staged("offset", offsetsOf(settings), request);
  const rounded = table("rounded", "The size that is sent for each size.", roundedSizes(settings), {
    type: "int16_t",
  });
  const prepare = `fillSizes(sizes, ${16 * settings.normalise}, ${roundingBias(settings)}, ${value}, rounded)`;
  const calls = { ...softCalls(settings), prepare, iterate: "iterateMinSum(graph, state, sizes)" };
  return { calls, tables: [...tables, rounded], stages, sizes: ceilingOf(settings) + 1 };
}

export function bindSumProduct({ settings }: Task<SumProductSettings>): Binding {
  return {
    calls: { ...softCalls(settings), iterate: "iterateSumProduct(graph, state, f)" },
    tables: [weightTable(settings, "int32_t")],
  };
}

export function bindGallager({ settings, request }: Task<HardSettings>): Binding {
  const { value, stages, tables } = staged("margin", marginsOf(settings), request);
  return { calls: { ...HARD_CALLS, iterate: `iterateGallager(state, ${value})` }, tables, stages };
}

export function bindBitFlip(): Binding {
  return { calls: { ...HARD_CALLS, iterate: "iterateBitFlip(state)" }, tables: [] };
}

export function bindPeeling({ settings }: Task<HardSettings>): Binding {
  const calls = {
    ...HARD_CALLS,
    begin: "beginErasure(graph, state, llr)",
    iterate: "peelErasures(graph, state)",
  };
  return { calls: settings.earlyStop ? { ...calls, canGoOn: "canPeel(state)" } : calls, tables: [] };
}

/** The unit, and the bytes of the arrays that it allocates. */
export function assemblyScriptDecoder(
  task: Task<IntegerSettings>,
  binding: Binding,
): { unit: Unit; workspaceBytes: number } {
  const { graph, settings, walk, request } = task;
  const { calls, tables, stages, sizes = 0 } = binding;
  const soft = isSoft(settings) && {
    ...posteriorRange(settings),
    prior: priorLlrOf(settings),
    flooding: settings.schedule === "flooding",
    heard: request.soft ? graph.sentColumns.length : 0,
  };
  const frame = (["sent", "message", "shortened"] as const).map((name) => {
    const columns = graph[`${name}Columns`];
    const runs = runsOf(columns).flatMap(({ column, length }) => [column, length]);
    const meaning = `The ${name} bits, as runs: a first column and a length.`;
    return { name, count: columns.length, table: table(`${name}_runs`, meaning, runs, { type: "int32_t" }) };
  });
  const { columns } = graph;
  const rows = graph.rowStart.length - 1;
  const edges = graph.edgeColumn.length;
  const indices = walk.lines + 1 + edges + frame.reduce((sum, { count }) => sum + count, 0);
  const state = soft
    ? 2 * ((soft.flooding ? 3 : 2) * columns + edges) + 4 * walk.room + soft.heard
    : 3 * (columns + rows) + edges;
  const circulants = walk.circulants && { ...walk.circulants, group: `line / ${walk.circulants.z}` };
  const called = calledKernels(calls);
  if (soft && request.soft) called.push("keepInput", "softExtrinsic", "softUpdate");
  return {
    workspaceBytes: 4 * indices + state + 2 * sizes,
    unit: {
      tables: [...walkTables(walk), ...frame.map((list) => list.table), ...tables],
      kernels: ["DecoderGraph", soft ? "SoftState" : "HardState", "readMessage", ...called],
      source: () =>
        render("ldpc/decoder/decoder.ts", request, {
          settings,
          walk: { ...walk, circulants },
          frame,
          soft,
          calls,
          stages,
          sizes,
          columns,
          rows,
          edges,
        }),
    },
  };
}
