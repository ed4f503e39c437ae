// Compiles kernels that a test gives as text, and runs them in each language.
import { transformSync } from "esbuild";
import { compile } from "../../../generator/compile/compile.ts";
import { liftKernels } from "../../../generator/compile/lift/lift.ts";
import { printTables } from "../../../generator/folder/c-files.ts";
import { liftedDeclarations } from "../../../generator/plan/kernels/link.ts";
import { declareStructs, field } from "../../../generator/plan/struct.ts";
import * as intrinsics from "../../../src/math/fixed/intrinsics.ts";
import { compileAssemblyScript } from "../../../targets/assemblyscript.ts";
import { Scratch } from "../../../targets/build/scratch.ts";
import { execute } from "../../../targets/build/tools.ts";
import { findTarget } from "../../../targets/index.ts";

let modules = 0;

/** Adds the kernels to the library, and gives them as JavaScript functions. */
export function addKernels(text) {
  const lifted = liftKernels(new Map([[`src/trial${modules++}.kernel.ts`, text]]));
  liftedDeclarations().push(...lifted.filter(({ module }) => module.startsWith("trial")));
  const module = {};
  const { code } = transformSync(text, { loader: "ts", format: "cjs" });
  new Function("module", ...Object.keys(intrinsics), code)(module, ...Object.values(intrinsics));
  return module.exports;
}

export function compileFor(target, program) {
  const request = { name: "demo", target: findTarget(target), optimize: "size" };
  return { request, ...compile(request, { workspace: { type: "state" }, ...program }) };
}

/** One file, with `glue` above the compiled functions. */
export function cText({ request, fields, tables, source }, glue = "") {
  const body = source();
  const struct = { name: "state", meaning: "State", fields: [...fields, field("int", "extra")] };
  const includes = "#include <stddef.h>\n#include <stdint.h>";
  return [includes, declareStructs(request, struct), printTables(request, tables, body), glue, body].join(
    "\n",
  );
}

/** What `main` prints, with undefined behaviour trapped. It has `work`, full of ones. */
export function runC(text, main) {
  const program = `#include <stdio.h>\n#include <string.h>\n${text}
int main(void) { static demo_state state; demo_state *work = &state; memset(work, 0xff, sizeof state); ${main} return 0; }`;
  return Scratch.with(new Map([["a.c", program]]), (scratch) => {
    const flags = "-std=c99 -Wshadow -Werror -fsanitize=undefined -fno-sanitize-recover".split(" ");
    scratch.build(["gcc", ...flags, scratch.path("a.c"), "-o", scratch.path("a")]);
    const { stdout, stderr } = execute([scratch.path("a")]);
    return `${stdout}${stderr}`.trim();
  });
}

export async function runAssemblyScript({ tables, source }, glue = "") {
  if (tables.length > 0) throw new Error("tables are printed with a folder");
  const files = new Map([["assembly/index.ts", `${glue}\n${source()}`]]);
  const binary = await compileAssemblyScript(files, "assembly/index.ts", { simd: false });
  return (await WebAssembly.instantiate(binary, {})).instance.exports;
}
