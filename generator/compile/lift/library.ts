/** Written when the package is built, so that `generate` does not need ts-morph. */
export const LIBRARY_FILE = "dist/kernels.json";

export interface Reference {
  readonly module: string;
  readonly name: string;
}

export interface Member {
  readonly name: string;
  readonly type: string;
}

/** A top-level function, constant or interface of a kernel file, as AssemblyScript. */
export interface Declaration extends Reference {
  readonly kind: "function" | "constant" | "class";
  readonly exported: boolean;
  readonly text: string;
  readonly uses: readonly Reference[];
  /** A function's parameters or a class's fields. */
  readonly members: readonly Member[];
}

export interface KernelLibrary {
  /** A hash of what it was lifted from. */
  readonly stamp: string;
  readonly declarations: readonly Declaration[];
}

export const INTRINSICS_MODULE = "intrinsics";

function intrinsic(name: string, operator: string): Declaration {
  const text = `@inline\nexport function ${name}(a: i32, b: i32): i32 {\n  return a ${operator} b;\n}`;
  return { module: INTRINSICS_MODULE, name, kind: "function", exported: true, text, uses: [], members: [] };
}

/** The intrinsics that AssemblyScript lacks, or has only for floats. */
export const LIFTED_INTRINSICS: readonly Declaration[] = [intrinsic("imul", "*"), intrinsic("divide", "/")];
