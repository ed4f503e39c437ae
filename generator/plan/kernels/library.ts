import type { Lines, Term } from "./syntax.ts";

/** Written when the package is built, so that `generate` does not need ts-morph. */
export const LIBRARY_FILE = "dist/kernels.json";

export interface Reference {
  readonly module: string;
  readonly name: string;
}

export interface Member {
  readonly name: string;
  readonly type: string;
  /** A field that is not `readonly`. */
  readonly mutable?: boolean;
  readonly comment?: string;
}

/** A top-level function, constant or interface of a kernel file. */
export interface Declaration extends Reference {
  readonly kind: "function" | "constant" | "class";
  readonly exported: boolean;
  /** As AssemblyScript. */
  readonly text: string;
  readonly uses: readonly Reference[];
  /** A function's parameters or a class's fields. */
  readonly members: readonly Member[];
  readonly comment?: string;
  /** Of a function. */
  readonly body?: Lines;
  readonly returns?: string;
  /** Of a constant. */
  readonly value?: Term;
}

export interface KernelLibrary {
  /** A hash of what it was lifted from. */
  readonly stamp: string;
  readonly declarations: readonly Declaration[];
}

export const INTRINSICS_MODULE = "intrinsics";

function intrinsic(name: string, parameters: string, value: string): Declaration {
  const text = `@inline\nexport function ${name}(${parameters}): i32 {\n  return ${value};\n}`;
  return { module: INTRINSICS_MODULE, name, kind: "function", exported: true, text, uses: [], members: [] };
}

/** The intrinsics that AssemblyScript lacks, or has only for floats. */
export const LIFTED_INTRINSICS: readonly Declaration[] = [
  intrinsic("imul", "a: i32, b: i32", "a * b"),
  intrinsic("divide", "a: i32, b: i32", "a / b"),
  intrinsic("within", "value: i32, low: i32, high: i32", "value"),
];
