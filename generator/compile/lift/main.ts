// The build step that lifts the model's kernels to AssemblyScript.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { packagePath } from "../../../targets/package-root.ts";
import { type KernelLibrary, LIBRARY_FILE } from "../../plan/kernels/library.ts";

function readSources(folder: string, suffix: string): [string, string][] {
  return readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(suffix))
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`)
    .sort()
    .map((path) => [path, readFileSync(packagePath(path), "utf8").replaceAll("\r\n", "\n")]);
}

const kernels = ["src", "generator"].flatMap((folder) => readSources(folder, ".kernel.ts"));
const inputs = JSON.stringify([kernels, readSources("generator/compile/lift", ".ts")]);
const stamp = createHash("sha256").update(inputs).digest("hex");

const LIBRARY_PATH = packagePath(LIBRARY_FILE);
if (!existsSync(LIBRARY_PATH) || !readFileSync(LIBRARY_PATH, "utf8").includes(stamp)) {
  const { LiftError, liftKernels } = await import("./lift.ts");
  try {
    const library: KernelLibrary = { stamp, declarations: liftKernels(new Map(kernels)) };
    writeFileSync(LIBRARY_PATH, JSON.stringify(library));
  } catch (error) {
    if (!(error instanceof LiftError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
