import type { DecoderSettings } from "../../src/core/code.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { findCompiler } from "../../targets/build/native.ts";
import { type Engine, type EngineChoice, KERNEL_TARGETS } from "./engine.ts";
import { printKernel } from "./kernel.ts";
import { nativeEngine } from "./native.ts";
import type { Threads } from "./threads.ts";

export interface KernelRequest {
  readonly sourced: SourcedCode;
  readonly settings: DecoderSettings;
  readonly choice: EngineChoice;
  readonly threads: Threads;
  readonly signal: AbortSignal;
}

export interface KernelSearch {
  readonly engine: Engine | undefined;
  /** Why each faster engine was passed over. */
  readonly reasons: readonly string[];
  /** Those of the reasons that the user could not have expected: a kernel was printed, and did not work. */
  readonly faults: readonly string[];
}

/** Starts the fastest kernel that can be built here. */
export async function startKernel({
  sourced,
  settings,
  choice,
  threads,
  signal,
}: KernelRequest): Promise<KernelSearch> {
  const reasons: string[] = [];
  const faults: string[] = [];
  for (const { target, engine, runs } of KERNEL_TARGETS) {
    if (signal.aborted || runs?.() === false || (choice !== "auto" && choice !== engine)) continue;
    try {
      const compiler = engine === "native" ? await findCompiler() : undefined;
      const source = printKernel(sourced, settings, target);
      const started =
        compiler === undefined
          ? threads.webAssembly(source)
          : nativeEngine(source, compiler, threads.workers, signal);
      return { engine: await started, reasons, faults };
    } catch (error) {
      const { message } = error as Error;
      reasons.push(message.replace(/\.$/, ""));
      if (!(error instanceof InputError || error instanceof UnmetError)) faults.push(`${target}: ${message}`);
    }
  }
  return { engine: undefined, reasons, faults };
}
