import type { Design } from "../choose/choose.ts";
import { findKernel, importLines, linkKernels } from "../plan/kernels/link.ts";
import { complete, withInner } from "../plan/nested.ts";
import type { Feature, Part, Unit } from "../plan/part.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { camelCase, unitName } from "../plan/print/names.ts";
import { render } from "../plan/print/render.ts";
import { tableLines } from "../plan/print/table.ts";
import type { Table } from "../plan/table.ts";
import { banner } from "./banner.ts";

export const ENTRY = "assembly/index.ts";

/** The loader hands frames to a batch function in pieces of about this many LLRs. */
const BATCH_LLRS = 2 ** 21;

const FEATURE_EXPORTS: Readonly<Record<Feature, readonly string[]>> = {
  encode: ["encode"],
  encodeStream: [],
  encodeBatch: ["encodeBatch"],
  decode: ["decode"],
  decodeHard: [],
  decodeSteps: ["decodeBegin", "decodeStep", "decodeFinish", "posterior"],
  decodeSoft: [],
  decodeBatch: ["decodeBatch"],
};

function tableView(table: Table): object {
  const [, unsigned, bits] = /^(u?)int(\d+)_t$/.exec(table.type) ?? [];
  return {
    name: camelCase(table.name),
    meaning: table.meaning,
    array: `${unsigned ? "Uint" : "Int"}${bits}Array`,
    element: `${unsigned ? "u" : "i"}${bits}`,
    length: table.values.length,
    lines: tableLines(table, ""),
  };
}

export function printUnit(scope: Pick<Design, "name" | "target">, unit: Unit, opening: string): string {
  return render("assemblyscript/unit.ts", scope, {
    banner: opening,
    imports: importLines((unit.kernels ?? []).map(findKernel), "./kernels"),
    tables: unit.tables.map(tableView),
    body: unit.source().trim(),
  });
}

/** Everything under assembly/. */
export function assemblyScriptSources(chosen: Design): Map<string, string> {
  const files = new Map<string, string>();
  const parts = chosen.parts.map(complete).flatMap(withInner);
  for (const part of parts) {
    for (const unit of part.units)
      files.set(`assembly/${unitName(part, unit)}.ts`, printUnit(chosen, unit, banner(chosen, part.summary)));
  }
  const kernels = parts.flatMap(({ units }) => units.flatMap((unit) => unit.kernels ?? []));
  for (const [module, text] of linkKernels(kernels)) {
    files.set(
      `assembly/kernels/${module}.ts`,
      `${banner(chosen, "Lifted from the model's own kernels.")}\n${text}`,
    );
  }
  const exports = chosen.parts.map(complete).flatMap((part) => {
    const names = [
      ...part.features.flatMap((feature) => FEATURE_EXPORTS[feature]),
      ...(part.loader?.exports ?? []),
    ];
    return exportsByModule(part, names, files);
  });
  files.set(
    ENTRY,
    render("assemblyscript/index.ts", chosen, {
      ...interfaceOf(chosen.parts),
      banner: banner(chosen),
      exports,
    }),
  );
  return files;
}

/** Each name comes from the last of the part's units that defines it, so a vector unit can replace a scalar one. */
function exportsByModule(part: Part, names: readonly string[], files: ReadonlyMap<string, string>): object[] {
  const defines = (unit: Unit, name: string): boolean =>
    files.get(`assembly/${unitName(part, unit)}.ts`)?.includes(`export function ${name}(`) ?? false;
  const owner = (name: string): Unit | undefined =>
    part.units.findLast((unit) => defines(unit, name)) ?? part.units[0];
  return part.units
    .map((unit) => ({
      module: unitName(part, unit),
      names: names.filter((name) => owner(name) === unit).join(", "),
    }))
    .filter((entry) => entry.names !== "");
}

/** index.js and its types. */
export function loaderFiles(chosen: Design): Map<string, string> {
  const data = {
    ...interfaceOf(chosen.parts),
    banner: banner(chosen, ...chosen.parts.map((part) => part.summary)),
    lengths: chosen.code.lengths,
    batchFrames: Math.max(64, Math.min(4096, Math.floor(BATCH_LLRS / chosen.code.sentBits))),
    methods: chosen.parts.map(complete).flatMap((part) => part.loader?.methods.trimEnd() ?? []),
    types: chosen.parts.map(complete).flatMap((part) => part.loader?.types.trimEnd() ?? []),
  };
  return new Map(
    ["index.js", "index.d.ts"].map((file) => [file, render(`assemblyscript/loader/${file}`, chosen, data)]),
  );
}
