import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import * as fs from "node:fs";
import { UnmetError } from "../../src/input/errors.ts";
import type { Outcomes } from "../../src/simulation/counts.ts";
import { buildProgram, type NativeCompiler } from "../../targets/build/native.ts";
import type { Engine } from "./engine.ts";
import type { KernelSource } from "./kernel.ts";
import { jobRequest, REQUEST } from "./request.ts";

/** A frame's wrong bits, and its status. */
const OUTCOME_BYTES = 4 + 2;

interface PendingRequest {
  readonly count: number;
  resolve(outcomes: Outcomes): void;
  reject(error: Error): void;
}

/** A running kernel. It answers requests in order, and ends with its input, so it cannot outlive this process. */
class KernelProcess {
  readonly waiting: PendingRequest[] = [];
  private readonly child: ChildProcessWithoutNullStreams;
  private chunks: Buffer[] = [];
  private failure: Error | undefined;

  constructor(path: string) {
    this.child = spawn(path);
    this.child.stdout.on("data", (chunk: Buffer) => this.receive(chunk));
    this.child.stderr.resume();
    // A broken pipe only says what `close` is about to.
    this.child.stdin.on("error", () => undefined);
    this.child.on("error", (error) => this.fail(error.message));
    this.child.on("close", (status, signal) => this.fail(`it ended with ${signal ?? `status ${status}`}`));
  }

  run(request: Uint8Array, count: number): Promise<Outcomes> {
    return new Promise((resolve, reject) => {
      if (this.failure !== undefined) throw this.failure;
      this.waiting.push({ count, resolve, reject });
      this.child.stdin.write(request);
    });
  }

  close(): void {
    this.child.kill("SIGKILL");
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    const held = (): number => this.chunks.reduce((sum, { length }) => sum + length, 0);
    while (this.waiting[0] !== undefined && held() >= OUTCOME_BYTES * this.waiting[0].count) {
      const { count, resolve } = this.waiting.shift() as PendingRequest;
      const bytes = Buffer.concat(this.chunks);
      this.chunks = [bytes.subarray(OUTCOME_BYTES * count)];
      const { buffer } = new Uint8Array(bytes.subarray(0, OUTCOME_BYTES * count));
      resolve({
        wrongBits: new Int32Array(buffer, 0, count),
        status: new Int16Array(buffer, 4 * count, count),
      });
    }
  }

  private fail(cause: string): void {
    this.failure ??= new UnmetError(`the native kernel stopped: ${cause}.`);
    for (const { reject } of this.waiting.splice(0)) reject(this.failure);
  }
}

/** Builds the kernel and starts a process for each worker. They end when `signal` aborts. */
export async function nativeEngine(
  source: KernelSource,
  compiler: NativeCompiler,
  workers: number,
  signal: AbortSignal,
): Promise<Engine> {
  const { files, target, leastFrames } = source;
  const path = await buildProgram(files, target, compiler, signal);
  signal.throwIfAborted();
  const processes = Array.from({ length: workers }, () => new KernelProcess(path));
  const close = (): void => {
    for (const kernel of processes) kernel.close();
  };
  signal.addEventListener("abort", close);
  const engine: Engine = {
    name: `native ${target}`,
    workers,
    leastFrames,
    run({ point, first, count }) {
      const idlest = processes.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
      return idlest.run(jobRequest(point.request as Int32Array, first, count), count);
    },
  };
  // One frame without flips shows that this processor runs the kernel.
  const trial = jobRequest(new Int32Array(REQUEST.words), 0, 1);
  await processes[0]?.run(trial, 1).catch((error: unknown) => {
    close();
    if (!signal.aborted) fs.rmSync(path, { force: true });
    throw error;
  });
  return engine;
}
