import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { UnmetError } from "../../src/input/errors.ts";
import { cachedBuild } from "../cache.ts";
import { BuildError, splitWords } from "./tools.ts";

const AVX_FLAGS = ["-mavx2", "-mpopcnt"];
const TARGET_FLAGS: Readonly<Record<string, readonly string[]>> = { avx2: AVX_FLAGS, avx512: AVX_FLAGS };

export interface NativeCompiler {
  readonly command: readonly [string, ...string[]];
  readonly version: string;
}

/** `CC` where it is set. Otherwise clang comes first, as it makes the faster vector code. */
export async function findCompiler(): Promise<NativeCompiler> {
  const names = process.env["CC"]?.trim() ? [process.env["CC"].trim()] : ["clang", "cc", "gcc"];
  for (const name of names) {
    const [program = "", ...args] = splitWords("CC", name);
    const answer = await promisify(execFile)(program, [...args, "--version"]).catch(() => undefined);
    if (answer !== undefined) return { command: [program, ...args], version: answer.stdout };
  }
  throw new UnmetError(`no C compiler was found (tried ${names.join(", ")}).`);
}

async function compile(
  [program, ...args]: NativeCompiler["command"],
  cwd: string,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted();
  // In a group of its own, so that the compiler's passes end with it.
  const child = spawn(program, args, {
    cwd,
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
    env: { ...process.env, TMPDIR: cwd },
  });
  const stop = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) {
      if (process.platform === "win32") child.kill();
      else process.kill(-child.pid, "SIGKILL");
    }
  };
  signal.addEventListener("abort", stop);
  let diagnostics = "";
  child.stderr.on("data", (chunk) => {
    diagnostics += chunk;
  });
  const [status] = await once(child, "close").finally(() => signal.removeEventListener("abort", stop));
  if (status !== 0)
    throw new BuildError(`${program} failed: ${/.*error.*/.exec(diagnostics)?.[0] ?? diagnostics.trim()}`);
}

async function compileFiles(
  files: ReadonlyMap<string, string>,
  command: NativeCompiler["command"],
  folder: string,
  output: string,
  signal: AbortSignal,
): Promise<void> {
  for (const [name, text] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const units = [...files.keys()].filter((name) => name.endsWith(".c"));
  await compile([...command, ...units, "-o", output], folder, signal);
}

/** A program for this machine, from the cache where it is there. Unlike a build for `verify`, it can be interrupted. */
export function buildProgram(
  files: ReadonlyMap<string, string>,
  target: string,
  compiler: NativeCompiler,
  signal: AbortSignal,
): Promise<string> {
  const flags = ["-std=gnu11", "-O2", ...(TARGET_FLAGS[target] ?? [])];
  return cachedBuild(files, [...compiler.command, compiler.version, ...flags], (folder, output) =>
    compileFiles(files, [...compiler.command, ...flags], folder, output, signal),
  );
}

/** A library for Node to load. It asks the processor before it uses vectors, so no flag allows them everywhere. */
export function buildAddon(
  files: ReadonlyMap<string, string>,
  compiler: NativeCompiler,
  folder: string,
  output: string,
  signal: AbortSignal,
): Promise<void> {
  const flags = [
    "-std=gnu11",
    "-O2",
    "-ftree-vectorize",
    "-fno-trapping-math",
    "-shared",
    "-fPIC",
    "-fvisibility=hidden",
  ];
  if (process.arch === "x64") flags.push("-mpopcnt");
  if (process.platform === "darwin") flags.push("-undefined", "dynamic_lookup");
  return compileFiles(files, [...compiler.command, ...flags], folder, output, signal);
}
