import { workerData } from "node:worker_threads";
import { resolveChannel } from "../../src/channels/registry.ts";
import type { Code, Decoder } from "../../src/core/code.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { InputError } from "../../src/input/errors.ts";
import type { CodeSource } from "../../src/registry/code-source.ts";
import type { Outcomes } from "../../src/simulation/counts.ts";
import { modelTrial, type Trial } from "../../src/simulation/trial.ts";
import type { Job } from "./engine.ts";
import { jobRequest } from "./request.ts";
import { loadSolverFor } from "./solver.ts";

export interface WorkerSetup {
  readonly source: CodeSource;
  readonly options: DecoderOptions;
}

/** An error loses its class on the way between threads, so bad input travels as a value. */
export type Answer = Outcomes | { readonly inputError: string };

export interface KernelJob extends Pick<Job, "first" | "count"> {
  readonly module: WebAssembly.Module;
  readonly request: Int32Array;
}

/** What templates/simulation/kernel.ts.hbs exports. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  requestAddress(): number;
  wrongBitsAddress(): number;
  statusAddress(): number;
  run(): void;
}

// Tinypool puts its own data first.
const setup: WorkerSetup = workerData[1];
let model: { readonly code: Code; readonly decoder: Decoder } | undefined;
let current: { readonly name: string; readonly trial: Trial } | undefined;
let kernel: Kernel | undefined;

export async function runModel({ point, first, count }: Job): Promise<Answer> {
  try {
    if (model === undefined) {
      await loadSolverFor(setup.options);
      const code = (await import("../../src/registry/code-source.ts")).rebuildCode(setup.source);
      model = { code, decoder: code.createDecoder(setup.options) };
    }
    const name = `${point.key.seed} ${point.channel}`;
    if (current?.name !== name) {
      const channel = resolveChannel(point.channel, model.code, (path) => point.files.get(path));
      current = { name, trial: modelTrial(model.code, model.decoder, channel, point.key) };
    }
    return current.trial(first, count);
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}

/** A pool runs one module for all its life. */
export function runKernel({ module, request, first, count }: KernelJob): Outcomes {
  kernel ??= new WebAssembly.Instance(module).exports as unknown as Kernel;
  new Uint8Array(kernel.memory.buffer).set(jobRequest(request, first, count), kernel.requestAddress());
  kernel.run();
  const { buffer } = kernel.memory;
  return {
    status: new Int16Array(buffer, kernel.statusAddress(), count).slice(),
    wrongBits: new Int32Array(buffer, kernel.wrongBitsAddress(), count).slice(),
  };
}
