import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import type { LdpcSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Request } from "../../../plan/part.ts";
import { readTable } from "../../../plan/print/render.ts";
import { type Table, table } from "../../../plan/table.ts";
import type { Traits } from "./prices.ts";
import type { Walk } from "./walk.ts";

/** What every plan of one decoder starts from. */
export interface Task<Settings extends LdpcSettings> {
  readonly layout: LdpcLayout;
  readonly graph: Graph;
  readonly settings: Settings;
  readonly walk: Walk;
  readonly request: Request;
}

/** A field of the workspace. All are made of bytes, so that its size is the same for every compiler. */
export interface Field {
  readonly name: string;
  readonly meaning: string;
  readonly type: string;
  readonly length?: number;
  readonly bytes: number;
}

/** One way to write a decoder in C. */
export interface Variant {
  readonly name: string;
  /** Ends the banner's sentence. */
  readonly storage: string;
  readonly template: "soft" | "hard";
  readonly fields: readonly Field[];
  readonly tables: readonly Table[];
  readonly traits: Traits;
  /** For the template. */
  readonly view: object;
}

export function byteField(name: string, bytes: number, meaning: string, type: string = "uint8_t"): Field {
  // C has no empty arrays.
  const length = Math.max(1, bytes);
  return { name, meaning, type, length, bytes: length };
}

/** A setting that may change by iteration. */
export interface Staged {
  /** An expression for its present value. */
  readonly value: string;
  /** Where it changes: its table, and the last index. */
  readonly stages: { readonly table: Table; readonly last: number } | undefined;
  readonly tables: readonly Table[];
  readonly fields: readonly Field[];
}

export function staged(name: string, values: readonly number[], request: Request): Staged {
  const inC = request.target.language === "c";
  if (values.length === 1)
    return { value: `${values[0]}${inC ? "u" : ""}`, stages: undefined, tables: [], fields: [] };
  const listed = table(`${name}s`, `The ${name} of each iteration. The last repeats.`, values);
  return {
    value: readTable(request, listed, inC ? "work->stage" : "stage"),
    stages: { table: listed, last: values.length - 1 },
    tables: [listed],
    fields: [
      { name: "stage", meaning: `The next iteration's place among the ${name}s.`, type: "uint8_t", bytes: 1 },
    ],
  };
}
