import type { Request } from "../../plan/part.ts";
import { OPENINGS } from "../../plan/print/openings.ts";
import { type Field, field } from "../../plan/struct.ts";
import type { Table, TableType } from "../../plan/table.ts";
import { isArray, type Storage, type Variable } from "../ir.ts";
import { isPattern, tablesIn } from "../layout.ts";
import type { Module } from "../optimise.ts";
import { FunctionPrinter } from "./function.ts";
import { FileNames } from "./names.ts";
import { Types } from "./types.ts";

const LONG_ARRAY = 4096;

export interface Printed {
  readonly tables: readonly Table[];
  /** Of the workspace's struct in C. AssemblyScript keeps the same state in the module. */
  readonly fields: readonly Field[];
  place(item: Storage | Variable): string;
  source(): string;
}

export function meaningOf({ name, owner, comment }: Storage): string {
  return comment ?? `The model's ${owner === undefined ? "" : `${owner}.`}${name}.`;
}

export function printC(request: Request, module: Module): Printed {
  const types = new Types(module, request.target.wordBits);
  const names = new FileNames(request, module);
  for (const array of tablesIn(module))
    names.tables.set(array, {
      name: names.table(array),
      meaning: meaningOf(array),
      type: types.element(array) as TableType,
      values: array.values ?? [],
      hex: isPattern(array),
    });
  // Short offsets are cheap, so what is small comes first.
  const state = module.state.toSorted((a, b) => (isArray(a) ? a.length : 0) - (isArray(b) ? b.length : 0));
  const functions = (): string[] =>
    module.routines
      .filter(({ external }) => !external)
      .map((routine) => new FunctionPrinter(routine, types, names).print());
  return {
    tables: [...names.tables.values()],
    fields: state.map((item) =>
      isArray(item)
        ? item.place === "kept"
          ? field(`const ${types.element(item)} *`, names.member(item))
          : {
              ...field(types.element(item), names.member(item), Math.max(1, item.length)),
              late: item.length > LONG_ARRAY,
            }
        : field(types.variable(item), names.member(item)),
    ),
    place: (array) => names.place(array),
    source() {
      // The first printing settles which macros are signed.
      functions();
      const text = functions();
      const booleans = text.some((item) => /\b(bool|true|false)\b/.test(item));
      const strides = new Set(
        state.filter(isArray).map((array) => /\d+/.exec(types.element(array as Storage))?.[0]),
      );
      const opening = `${booleans ? OPENINGS.booleans : ""}${strides.size > 1 ? OPENINGS.nullAddresses : ""}`;
      return opening + [...names.definitions(), ...text].join("\n\n");
    },
  };
}
