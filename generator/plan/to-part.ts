import type { Code, Decoder } from "../../src/core/code.ts";
import { largestOf } from "../../src/core/decoding/settings.ts";
import { VECTOR_UNITS, withLoopedBatch } from "./batch.ts";
import { type KernelPlan, kernelUnit } from "./bind.ts";
import { type Cost, estimateOf } from "./cost/estimate.ts";
import { flashOf } from "./nested.ts";
import type { Feature, Part, Request, Unit } from "./part.ts";
import { render } from "./print/render.ts";
import {
  declareStructs,
  decoderWorkspace,
  encoderState,
  type Field,
  indexType,
  type Struct,
  structBytes,
} from "./struct.ts";
import type { Table } from "./table.ts";

export interface CPlan {
  /** Under templates/. */
  readonly template: string;
  /** By the template's name for it. It reads exactly those that are defined. */
  readonly tables: Readonly<Record<string, Table | undefined>>;
  /** Of NAME_encoder or NAME_decoder. */
  readonly fields: readonly Field[];
  readonly data: object;
  readonly structs?: readonly Struct[];
  /** A template that declares functions beyond the standard ones. */
  readonly header?: string | undefined;
  /** Whether it uses the target's vector instructions. */
  readonly vector?: boolean;
}

/** One way to build one role, in either language. */
export interface Plan extends Pick<Part, "plan" | "summary" | "loader" | "macros" | "probes" | "inner"> {
  readonly c: CPlan;
  readonly kernel: KernelPlan;
  readonly cost: Cost;
}

/** A plan for C alone has no kernel. */
type AnyPlan = Omit<Plan, "kernel"> & Partial<Pick<Plan, "kernel">>;

function toPart(code: Code, request: Request, { c, kernel, cost, ...plan }: AnyPlan, model?: Decoder): Part {
  const { target, name } = request;
  const role = model === undefined ? "encoder" : "decoder";
  const workspace = (model === undefined ? encoderState : decoderWorkspace)(c.fields);
  const inC = target.language === "c";
  const features: Feature[] = model === undefined ? ["encode"] : ["decode", "decodeHard"];
  if (model === undefined && inC) features.push("encodeStream");
  if (model?.steps !== undefined) features.push("decodeSteps");
  const settings = model && {
    ...model.settings,
    hardLlr: model.hardLlr,
    clipsAbove: model.settings.llrMax < largestOf(8),
  };
  const workspaceBytes = model === undefined ? 0 : structBytes(target, workspace);
  const called = (plan.inner ?? []).map((part) => part.estimate);
  const estimate = estimateOf({ ...cost, workspaceBytes }, target, ...called);
  const common = { ...plan, ...(model && { model }), name, role, code, features, estimate } as const;
  if (!inC && kernel !== undefined)
    return { ...common, units: [kernelUnit(request, { ...kernel, data: { settings, ...kernel.data } })] };
  const data = { index: indexType(code.sentBits), settings, ...c.tables, ...c.data };
  const unit: Unit = {
    ...(c.vector && target.vector !== undefined && VECTOR_UNITS[target.vector]),
    tables: Object.values(c.tables).filter((table) => table !== undefined),
    source: () => render(c.template, request, data),
  };
  return {
    ...common,
    units: [unit],
    get declarations() {
      const more = c.header === undefined ? [] : [render(c.header, request, data)];
      return [declareStructs(request, workspace, ...(c.structs ?? [])), ...more].join("\n\n");
    },
  };
}

/** `plans` come fastest first. In AssemblyScript they all run one kernel, so the last, plainest one stands for all. */
export function encoderParts(code: Code, request: Request, plans: readonly Plan[]): Part[] {
  const parts = (request.target.language === "c" ? plans : plans.slice(-1)).map((plan) =>
    toPart(code, request, plan),
  );
  return request.optimize === "size" ? parts.toSorted((a, b) => flashOf(a) - flashOf(b)) : parts;
}

/** Any vectors lie within a frame, so a batch is a loop. */
export function decoderParts(code: Code, request: Request, model: Decoder, plan: AnyPlan): Part[] {
  return [withLoopedBatch(toPart(code, request, plan, model), request)];
}
