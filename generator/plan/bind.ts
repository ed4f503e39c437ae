import { findKernel } from "./kernels/link.ts";
import type { Request, Unit } from "./part.ts";
import { camelCase, snakeCase } from "./print/names.ts";
import { render } from "./print/render.ts";
import type { Table, TableType } from "./table.ts";

/** The AssemblyScript form of a part: the model's own kernels, on a copy of the model's state. */
export interface KernelPlan {
  /** Under templates/. */
  readonly template: string;
  /** By constant: the name of a kernel interface, and a value of it that has not yet been used. */
  readonly constants: Readonly<Record<string, readonly [string, object]>>;
  /** By the template's name for it: a call of a kernel. */
  readonly calls?: Readonly<Record<string, string>>;
  /** Further kernels, whose calls the template spells out. */
  readonly kernels?: readonly string[];
  readonly data?: object;
  readonly tables?: readonly Table[];
}

type IntegerArray = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array;

export function calledKernels(calls: Readonly<Record<string, string>>): string[] {
  return Object.values(calls).map((call) => call.slice(0, call.indexOf("(")));
}

export function kernelUnit(
  request: Request,
  { template, constants, calls = {}, kernels = [], data, tables = [] }: KernelPlan,
): Unit {
  const stored = new Map<IntegerArray, Table>();
  const printArray = (type: string, values: IntegerArray, owner: string, field: string): string => {
    if (values.every((value) => value === 0)) return `new ${type}(${values.length})`;
    const table = stored.get(values) ?? {
      name: `${snakeCase(field)}_${stored.size}`,
      meaning: `See ${owner}.${field} in the kernels.`,
      type: `${type.replace("Array", "").toLowerCase()}_t` as TableType,
      values,
    };
    stored.set(values, table);
    return camelCase(table.name);
  };
  const print = (owner: string, value: object, indent: string): string => {
    const lines = findKernel(owner).members.map(({ name, type }) => {
      const item = (value as Record<string, unknown>)[name];
      if (typeof item !== "object" || item === null) return `${name}: ${item}`;
      if (ArrayBuffer.isView(item)) return `${name}: ${printArray(type, item as IntegerArray, owner, name)}`;
      return `${name}: ${print(type, item, `${indent}  `)}`;
    });
    return `{\n${lines.map((line) => `${indent}  ${line},\n`).join("")}${indent}}`;
  };
  const printed = Object.entries(constants).map(([name, [type, value]]) => ({
    name,
    type,
    literal: print(type, value, ""),
  }));
  return {
    tables: [...tables, ...stored.values()],
    kernels: [...printed.map(({ type }) => type), ...calledKernels(calls), ...kernels],
    source: () => render(template, request, { ...data, constants: printed, calls }),
  };
}
