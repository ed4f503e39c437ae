import type { Outcomes } from "../../src/simulation/counts.ts";
import type { NoiseKey, Trial } from "../../src/simulation/trial.ts";
import { AVX2_PROCESSOR, AVX512_PROCESSOR } from "../../targets/machines/processors.ts";

export const ENGINE_CHOICES = ["auto", "native", "wasm", "model"] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

/** The fastest first: vectors in WebAssembly beat scalar C. */
export const KERNEL_TARGETS: readonly {
  readonly target: string;
  readonly engine: EngineChoice;
  readonly runs?: () => boolean;
}[] = [
  { target: "avx512", engine: "native", runs: AVX512_PROCESSOR.present },
  { target: "avx2", engine: "native", runs: AVX2_PROCESSOR.present },
  { target: "neon", engine: "native", runs: () => process.arch === "arm64" },
  { target: "wasm-simd", engine: "wasm" },
  { target: "c99", engine: "native" },
  { target: "wasm", engine: "wasm" },
];

/** One point, as plain data that can go to another thread. */
export interface PointData {
  readonly channel: string;
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly key: NoiseKey;
  /** For a kernel; absent where only the model can run the point. */
  readonly request: Int32Array | undefined;
}

/** Frames of one point, in whole runs. */
export interface Job {
  readonly point: PointData;
  readonly first: number;
  readonly count: number;
}

/** Something that runs frames. Every engine gives the same outcomes for a job. */
export interface Engine {
  /** For people, such as "native avx2". */
  readonly name: string;
  readonly workers: number;
  /** A smaller job takes as long as one of this size. */
  readonly leastFrames: number;
  run(job: Job): Promise<Outcomes>;
}

/** The model in this thread, which needs no start-up. It lets signals in between jobs. */
export function localEngine(trial: Trial): Engine {
  return {
    name: "model",
    workers: 1,
    leastFrames: 1,
    async run({ first, count }) {
      await new Promise(setImmediate);
      return trial(first, count);
    },
  };
}
