import type { Estimate, Request } from "../plan/part.ts";
import { structBytes } from "../plan/struct.ts";
import { printAssemblyScript } from "./assemblyscript.ts";
import { type Printed, printC } from "./c/file.ts";
import { costOf } from "./cost.ts";
import type { Routine, Storage } from "./ir.ts";
import { optimise } from "./optimise.ts";
import type { IntegerArray, Program } from "./program.ts";

/** A program in the target's language. `source()` has macros and functions, to stand below the tables. */
export interface Compiled extends Omit<Printed, "place"> {
  /** The exact size of a struct of `fields`. */
  readonly workspaceBytes: number;
  /** How glue in the same file spells one of the program's shared arrays. */
  place(array: IntegerArray): string;
  /** The same for one of its watched fields. */
  field(owner: object, name: string): string;
  /** `beside` are entries that it calls as externals. They count in its code and stack. */
  estimate(entry: string, ...beside: readonly string[]): Estimate;
}

export function compile(request: Request, program: Program): Compiled {
  const { target } = request;
  const module = optimise(program);
  const inC = printC(request, module);
  const printed = target.language === "c" ? inC : printAssemblyScript(module);
  const workspaceBytes = inC.fields.length === 0 ? 0 : structBytes(target, inC);
  const named = (name: string): Routine => module.entries.find((entry) => entry.name === name) as Routine;
  return {
    ...printed,
    fields: inC.fields,
    workspaceBytes,
    place: (array) => printed.place(module.model.arrays.get(array) as Storage),
    field: (owner, name) => printed.place(module.model.field(owner, name)),
    estimate: (name, ...beside) => ({
      ...costOf(named(name), target, beside.map(named)),
      workspaceBytes,
    }),
  };
}
