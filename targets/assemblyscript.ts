import { posix } from "node:path";
import { BuildError } from "./build/tools.ts";

export interface AssemblyScriptOptions {
  readonly simd: boolean;
}

/** The `options` of an asconfig.json: optimised, unchecked, and with nothing imported. */
export function asconfigOptions({ simd }: AssemblyScriptOptions): Record<string, unknown> {
  return {
    optimizeLevel: 3,
    shrinkLevel: 0,
    runtime: "stub",
    noAssert: true,
    uncheckedBehavior: "always",
    use: ["abort="],
    ...(simd ? { enable: ["simd"] } : {}),
  };
}

type Asc = typeof import("assemblyscript/asc");
let compiler: Promise<Asc> | undefined;

/**
 * Binaryen is itself WebAssembly, and V8 spends longer optimising it than a compilation takes. A module keeps the
 * budget that it was loaded with, so only Binaryen waits longer to be optimised.
 */
async function loadCompiler(): Promise<Asc> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--wasm-tiering-budget=1000000000");
  try {
    return await import("assemblyscript/asc");
  } finally {
    setFlagsFromString("--wasm-tiering-budget=1800000");
  }
}

/** Compiles in memory. `files` maps paths such as `assembly/index.ts` to their text. */
export async function compileAssemblyScript(
  files: ReadonlyMap<string, string>,
  entry: string,
  options: AssemblyScriptOptions,
): Promise<Uint8Array> {
  compiler ??= loadCompiler();
  const asc = await compiler;
  const config = JSON.stringify({ options: asconfigOptions(options) });
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, "--outFile", "module.wasm", "--noColors"], {
    readFile: (name) =>
      posix.basename(name) === "asconfig.json" ? config : (files.get(posix.normalize(name)) ?? null),
    writeFile: (_name, contents) => {
      if (typeof contents !== "string") binary = contents;
    },
    listFiles: () => [],
  });
  if (error || binary === undefined)
    throw new BuildError(`asc failed:\n${stderr.toString().trim() || error?.message}`);
  return binary;
}
