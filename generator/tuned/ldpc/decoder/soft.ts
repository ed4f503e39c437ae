import { posteriorRange, roundingBias } from "../../../../src/codes/ldpc/decoder/conventions.ts";
import { ceilingOf, offsetsOf, roundedSizes } from "../../../../src/codes/ldpc/decoder/min-sum.ts";
import type { MinSumSettings, SumProductSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { WEIGHT_SUM_MAX } from "../../../../src/codes/ldpc/decoder/sum-product.kernel.ts";
import { gallagerTable } from "../../../../src/codes/ldpc/decoder/sum-product.ts";
import { priorLlrOf } from "../../../../src/core/decoding/settings.ts";
import { FILL } from "../../../../src/math/matrix/layout.ts";
import { type Table, type TableType, table } from "../../../plan/table.ts";
import { byteField, type Field, staged, type Variant } from "./plan.ts";
import { type SoftTask, storagesOf } from "./storage.ts";

/** What a check computes. */
interface Rule extends Pick<Variant, "fields" | "tables" | "traits" | "view"> {
  /** Whether a check's messages follow from its two least inputs and their signs. */
  readonly keepsMinima: boolean;
}

export function weightTable(settings: SumProductSettings, type: TableType): Table {
  return table(
    "f",
    "Gallager's f(x) = ln((e^x + 1) / (e^x - 1)) at every half step, times 2^22.",
    gallagerTable(settings),
    { type },
  );
}

export function sumProductRule({ walk }: SoftTask, settings: SumProductSettings): Rule {
  const f = weightTable(settings, "uint32_t");
  const sumMax = walk.room * (f.values[0] as number) > WEIGHT_SUM_MAX ? WEIGHT_SUM_MAX : undefined;
  return {
    keepsMinima: false,
    fields: [],
    tables: [f],
    traits: { sumProduct: 1 },
    view: { sumProduct: { f, sumMax } },
  };
}

export function minSumRule({ request }: SoftTask, settings: MinSumSettings): Rule {
  const offsets = offsetsOf(settings);
  const { value, stages, tables, fields } = staged("offset", offsets, request);
  const sixteenths = settings.normalise === 1 ? undefined : 16 * settings.normalise;
  const sizes = settings.levels;
  const levels = sizes && {
    sizes: table("levels", "The sizes that a message may have.", sizes),
    nearest: table(
      "nearest_level",
      "The level that each size is rounded to.",
      roundedSizes(settings).map((size) => sizes.indexOf(size)),
    ),
  };
  // With one offset and no factor, or a clip that comes first, starting the minima at the ceiling is the cap.
  const caps = !settings.clipFirst && (sixteenths !== undefined || stages !== undefined);
  const minSum = {
    offset: value,
    sixteenths,
    bias: roundingBias(settings),
    ceiling: ceilingOf(settings),
    caps,
    plain: !caps && sixteenths === undefined && levels === undefined,
  };
  return {
    keepsMinima: true,
    fields,
    tables: [...tables, ...Object.values(levels ?? {})],
    traits: {
      minSum: 1,
      stages: tables.length,
      levels: Number(levels !== undefined),
      normalise: Number(caps || sixteenths !== undefined),
    },
    view: { minSum, levels, stages },
  };
}

/** The most times that a column is sent, and the largest size that a sum over one column could reach. */
function extremes({ graph, settings }: SoftTask): { copies: number; reach: number } {
  const sent = new Int32Array(graph.columns);
  for (const column of graph.sentColumns) if (column !== FILL) sent[column] = (sent[column] as number) + 1;
  const reach = sent.map((copies) => copies * settings.llrMax + Math.abs(priorLlrOf(settings)));
  for (const column of graph.edgeColumn) reach[column] = (reach[column] as number) + settings.checkMax;
  const largest = (values: Int32Array): number => values.reduce((most, value) => Math.max(most, value), 0);
  return { copies: largest(sent), reach: largest(reach) };
}

export function softPlans(task: SoftTask, rule: Rule): Variant[] {
  const { graph, settings, request } = task;
  const flooding = settings.schedule === "flooding";
  const { posteriorMin, posteriorMax } = posteriorRange(settings);
  const wide = settings.posteriorBits > 8;
  const { copies, reach } = extremes(task);
  const saturates = reach >= posteriorMax;
  // A sum may pass 16 bits before it is saturated.
  const longSums = saturates && settings.posteriorBits === 16;
  const prior = priorLlrOf(settings);
  const onChecksAlone = settings.stop === "syndrome";
  const watchesArrival = prior !== 0 && !onChecksAlone;
  const cell = wide ? `${request.name}_cell` : "int8_t";
  const cells = (name: string, meaning: string): Field => ({
    name,
    meaning,
    type: cell,
    length: graph.columns,
    bytes: (wide ? 2 : 1) * graph.columns,
  });
  const columns = [
    cells("posteriors", "One a column of H."),
    ...(request.soft ? [byteField("heard", graph.sentColumns.length, "The present LLRs.", "int8_t")] : []),
    ...(watchesArrival
      ? [{ name: "arrived", meaning: "Nonzero unless every LLR is 0.", type: "uint8_t", bytes: 1 }]
      : []),
    ...(flooding ? [cells("channel", "What the frame said."), cells("sums", "The next posteriors.")] : []),
  ];
  const view = {
    flooding,
    exchanges: request.soft === true,
    prepares: flooding,
    input: flooding ? "channel" : "posteriors",
    output: flooding ? "sums" : "posteriors",
    wide,
    cell,
    incoming: wide ? "int16_t" : "int8_t",
    longSums,
    value: longSums ? "int32_t" : "int",
    inline: "inline",
    update: `${request.name}_${saturates ? "update" : "set"}`,
    saturates,
    posteriorMax,
    posteriorMin,
    freezes: !flooding && settings.freeze !== false,
    onChecksAlone,
    watchesArrival,
    prior,
    accumulates: prior !== 0 || copies > 1,
  };
  const traits = {
    flooding: Number(flooding),
    wide: Number(wide),
    saturates: Number(saturates),
    accumulates: Number(view.accumulates),
  };
  return storagesOf(task, rule.keepsMinima).map((storage) => ({
    name: storage.name,
    storage: storage.summary,
    template: "soft",
    fields: [...columns, storage.field, ...rule.fields],
    tables: rule.tables,
    traits: { ...traits, ...rule.traits, ...storage.traits },
    view: { ...view, ...rule.view, ...storage.view },
  }));
}
