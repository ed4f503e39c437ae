import { pathToFileURL } from "node:url";
import type { Tinypool } from "tinypool";
import { InputError } from "../../src/input/errors.ts";
import type { Outcomes } from "../../src/simulation/counts.ts";
import { cachedModule } from "../../targets/cache.ts";
import { packagePath } from "../../targets/package-root.ts";
import type { Engine } from "./engine.ts";
import type { KernelSource } from "./kernel.ts";
import type { Answer, KernelJob, WorkerSetup } from "./worker.ts";

/** Worker threads for one code and decoder. They start when first needed, and end when `signal` aborts. */
export class Threads {
  readonly workers: number;
  readonly model: Engine;
  private readonly setup: WorkerSetup;
  private readonly signal: AbortSignal;
  private pool: Promise<Tinypool> | undefined;

  constructor(setup: WorkerSetup, workers: number, signal: AbortSignal) {
    this.setup = setup;
    this.workers = workers;
    this.signal = signal;
    this.model = {
      name: "model",
      workers,
      leastFrames: 1,
      run: async (job) => {
        const answer = await this.call<Answer>("runModel", job);
        if ("inputError" in answer) throw new InputError(answer.inputError);
        return answer;
      },
    };
  }

  async webAssembly(source: KernelSource): Promise<Engine> {
    const module = await cachedModule(source.files, source.entry, { simd: true, signal: this.signal });
    return {
      name: source.target,
      workers: this.workers,
      leastFrames: source.leastFrames,
      run: ({ point, first, count }) => {
        const job: KernelJob = { module, request: point.request as Int32Array, first, count };
        return this.call<Outcomes>("runKernel", job);
      },
    };
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  private async call<T>(name: string, task: unknown): Promise<T> {
    this.signal.throwIfAborted();
    this.pool ??= import("tinypool").then(
      ({ Tinypool }) =>
        new Tinypool({
          filename: pathToFileURL(packagePath("dist", "bundle", "worker.js")).href,
          minThreads: this.workers,
          maxThreads: this.workers,
          workerData: this.setup,
          execArgv: [],
        }),
    );
    const pool = await this.pool;
    this.signal.throwIfAborted();
    return pool.run(task, { name });
  }
}
