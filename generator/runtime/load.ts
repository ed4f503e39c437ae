// Loads emitted code into this process: C as a Node addon, and AssemblyScript as WebAssembly.

import * as fs from "node:fs";
import type { DecoderOptions } from "../../src/core/code.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { buildAddon, findCompiler } from "../../targets/build/native.ts";
import { cachedBuild, cachedModule } from "../../targets/cache.ts";
import { packagePath } from "../../targets/package-root.ts";
import { type EngineChoice, KERNEL_TARGETS } from "../simulation/engine.ts";
import type { Job, RuntimeSource } from "./print.ts";

export interface RuntimeRequest {
  readonly sourced: SourcedCode;
  readonly options: DecoderOptions;
  readonly choice: EngineChoice;
  readonly signal: AbortSignal;
  /** Take only an addon that was built before, which costs no time. */
  readonly cachedOnly?: boolean;
}

/** Makes one kind of kernel from what either engine exports. */
export interface Binding<Kernel> {
  readonly job: Job;
  native(exports: object): Kernel;
  wasm(exports: object): Kernel;
}

async function print({ sourced, options }: RuntimeRequest, target: string, job: Job): Promise<RuntimeSource> {
  return (await import("./print.ts")).printRuntime(sourced, options, target, job);
}

/** It is cached by the request and not by its text, since printing takes longer than decoding most files. */
async function loadAddon(request: RuntimeRequest, target: string, job: Job): Promise<object> {
  const { sourced, options, signal } = request;
  const files = [...sourced.source.files].map(
    ([name, bytes]) => [name, Buffer.from(bytes).toString("latin1")] as const,
  );
  const built = fs.statSync(packagePath("dist", "bundle", "main.js")).mtimeMs;
  const key = JSON.stringify([
    built,
    process.arch,
    process.env["CC"],
    target,
    job,
    sourced.source.text,
    options,
  ]);
  const path = await cachedBuild(new Map(files), [key], async (folder, output) => {
    if (request.cachedOnly) throw new UnmetError(`${target} has not been built.`);
    const compiler = await findCompiler();
    await buildAddon((await print(request, target, job)).files, compiler, folder, output, signal);
  });
  const addon = { exports: {} };
  try {
    process.dlopen(addon, path);
  } catch (error) {
    fs.rmSync(path, { force: true });
    throw error;
  }
  if (Object.keys(addon.exports).length === 0) throw new UnmetError(`this processor lacks ${target}.`);
  return addon.exports;
}

async function loadModule(request: RuntimeRequest, target: string, job: Job): Promise<object> {
  const { files, entry } = await print(request, target, job);
  const module = await cachedModule(files, entry, { simd: true, signal: request.signal });
  return new WebAssembly.Instance(module).exports;
}

/** The fastest kernel that can be built here. A kernel that was printed and did not work goes to `onFault`. */
export async function loadKernel<Kernel>(
  request: RuntimeRequest,
  binding: Binding<Kernel>,
  onFault: (fault: string) => void,
): Promise<Kernel> {
  const { choice, signal } = request;
  const reasons = new Set<string>();
  for (const { target, engine, runs } of KERNEL_TARGETS) {
    if (runs?.() === false || (choice !== "auto" && choice !== engine)) continue;
    if (request.cachedOnly && engine !== "native") continue;
    if (engine === "native" && process.platform === "win32") continue;
    try {
      return engine === "native"
        ? binding.native(await loadAddon(request, target, binding.job))
        : binding.wasm(await loadModule(request, target, binding.job));
    } catch (error) {
      if (signal.aborted) break;
      const { message } = error as Error;
      reasons.add(message.replace(/\.$/, ""));
      if (!(error instanceof InputError || error instanceof UnmetError)) onFault(`${target}: ${message}`);
    }
  }
  throw new UnmetError(
    `--engine ${choice} cannot run this: ${[...reasons].join("; ") || "it is not for this system"}.`,
  );
}
