// Checks on emitted code, in process. `code` is a CODE, or a SourcedCode. `options` are GenerateOptions
// (`target`, `role`, `optimize`, `decoder: {...}`, `encoderPlan`, ...), with `cc`, `cflags` and `mcu`.
import { loadCode } from "../../cli/options/code.ts";
import { design } from "../../generator/choose/choose.ts";
import { codecFiles } from "../../generator/folder/files.ts";
import { measureDesign } from "../../generator/size/measure.ts";
import { verifyFiles } from "../../generator/verify/verify.ts";
import { describeMissing, missingTools } from "../../targets/build/tools.ts";
import { findTarget } from "../../targets/index.ts";

export function designOf(code, { cc, cflags, mcu, frames, allFunctions, quick, estimate, ...options }) {
  return design(typeof code === "string" ? loadCode(code) : code, { name: "demo", ...options });
}

/** Skips the test where the target cannot be built, run and counted here. */
export function needTarget(context, options) {
  const { compilers, runners, counters } = findTarget(options.target).toolchain(options);
  const missing = missingTools([...compilers, ...runners, ...counters]);
  context.skip(missing.length > 0, describeMissing(missing));
}

/** The verdict on a design's code, after `edit(path, text)` has had its say. `frames` bounds the work. */
export async function verdictOf(code, options, edit = (_path, text) => text) {
  const chosen = designOf(code, options);
  const files = [...(await codecFiles(chosen))].map(([path, data]) => [
    path,
    typeof data === "string" ? edit(path, data) : data,
  ]);
  return verifyFiles(chosen, new Map(files), options);
}

/** Builds the code with the target's compiler, runs it there, and throws unless it matches the model. */
export async function expectVerified(context, code, options) {
  needTarget(context, options);
  const { failure } = await verdictOf(code, options);
  if (failure) throw new Error(`${code.source?.text ?? code} ${JSON.stringify(options)}: ${failure.message}`);
}

/** What `size --json` gives. Unless `estimate` is set, it throws rather than return an estimate of flash. */
export async function measureSize(code, options) {
  const size = await measureDesign(designOf(code, options), options);
  if (size.estimated && !options.estimate) throw new Error(size.method);
  return size;
}
