import type { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { decoderGraph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { createLdpcDecoder } from "../../../../src/codes/ldpc/decoder/registry.ts";
import { type IntegerSettings, isSoft } from "../../../../src/codes/ldpc/decoder/settings.ts";
import type { DecoderOptions } from "../../../../src/core/decoding/options.ts";
import type { Part, Request } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import { assemblyScriptDecoder } from "./assemblyscript.ts";
import { estimateDecoder } from "./estimate.ts";
import { frameMaps } from "./frame.ts";
import { byteField, type Task } from "./plan.ts";
import type { UpdateRule } from "./rule.ts";
import { cursorOf, planWalk, walkTables } from "./walk.ts";

/** For a vector unit that defines NAME_decode itself, and uses NAME_decoder as this many raw bytes. */
export interface Takeover {
  readonly decodeWorkspaceBytes?: number | undefined;
}

type Emitted = Pick<Part, "plan" | "summary" | "estimate" | "units" | "declarations">;

function summaryOf({ title }: UpdateRule, settings: IntegerSettings, ending: string): string {
  const schedule = isSoft(settings) ? `${settings.schedule} ` : "";
  const iterations = `${settings.earlyStop ? "up to " : ""}${settings.iterations}`;
  return `The decoder is ${schedule}${title}, of ${iterations} iterations, ${ending}.`;
}

function inC(
  rule: UpdateRule,
  task: Task<IntegerSettings>,
  hardLlr: number,
  { decodeWorkspaceBytes }: Takeover,
): Emitted[] {
  const { layout, graph, settings, walk, request } = task;
  const maps = frameMaps(layout, request);
  const common = {
    settings,
    hardLlr,
    maps,
    walk: cursorOf(walk),
    rows: graph.rowStart.length - 1,
    padBits: -graph.messageColumns.length & 7,
    definesDecode: decodeWorkspaceBytes === undefined,
  };
  return rule.inC(task).map((plan) => {
    const ownBytes = plan.fields.reduce((sum, field) => sum + field.bytes, 0);
    const spare = (decodeWorkspaceBytes ?? 0) - ownBytes;
    const fields = [
      ...plan.fields,
      ...(spare > 0 ? [byteField("spare", spare, "For the vector decoder.")] : []),
    ];
    const bytes = ownBytes + Math.max(0, spare);
    const tables = [
      ...walkTables(walk),
      ...Object.values(maps).flatMap((map) => map.table ?? []),
      ...plan.tables,
    ];
    const view = { ...common, ...plan.view, ownBytes };
    return {
      plan: plan.name,
      summary: summaryOf(rule, settings, `with ${plan.storage}`),
      estimate: estimateDecoder(task, plan.traits, bytes, maps),
      units: [{ tables, source: () => render(`ldpc/decoder/${plan.template}.c`, request, view) }],
      declarations: render("ldpc/decoder/workspace.h", request, { ...view, fields, bytes }),
    };
  });
}

function inAssemblyScript(rule: UpdateRule, task: Task<IntegerSettings>): Emitted[] {
  const { unit, workspaceBytes } = assemblyScriptDecoder(task, rule.inAssemblyScript(task));
  const summary = summaryOf(rule, task.settings, "from the model's own kernels");
  const traits = { [isSoft(task.settings) ? "minSum" : "gallager"]: 1 };
  return [
    {
      plan: "kernel",
      summary,
      units: [unit],
      estimate: estimateDecoder(task, traits, workspaceBytes),
    },
  ];
}

export function ldpcDecoderParts(
  rule: UpdateRule,
  code: LdpcCode,
  options: DecoderOptions,
  request: Request,
  takeover: Takeover = {},
): Part[] {
  const { layout } = code;
  const model = createLdpcDecoder(layout, options);
  // The emitter sends no reference decoder here.
  const settings = model.settings as IntegerSettings;
  const graph = decoderGraph(layout);
  const task = {
    layout,
    graph,
    settings,
    request,
    walk: isSoft(settings) ? planWalk(layout, "row", settings.layerOrder) : planWalk(layout, "column"),
  };
  const emitted =
    request.target.language === "c" ? inC(rule, task, model.hardLlr, takeover) : inAssemblyScript(rule, task);
  // Hard decoders count single bits in a size_t, which may have only 16.
  const counted = isSoft(settings) ? 0 : Math.max(graph.columns, graph.edgeColumn.length);
  if (Math.max(counted, code.sentBits) > 2 * request.target.maxObjectBytes) return [];
  return emitted.map((part) => ({
    name: request.name,
    role: "decoder",
    code,
    model,
    features: [
      "decode",
      "decodeHard",
      "decodeSteps",
      ...(request.soft && isSoft(settings) ? (["decodeSoft"] as const) : []),
    ],
    ...part,
  }));
}
