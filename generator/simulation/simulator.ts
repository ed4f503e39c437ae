import { availableParallelism } from "node:os";
import { channelType } from "../../src/channels/registry.ts";
import type { Code, Decoder } from "../../src/core/code.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { recordFiles, type SourcedCode } from "../../src/registry/code-source.ts";
import { type Counts, noCounts, type Rates, ratesOf } from "../../src/simulation/counts.ts";
import { type Crossing, type SearchGoal, searchSetting } from "../../src/simulation/search.ts";
import { type Shard, shardSpan, WHOLE_RUN } from "../../src/simulation/shards.ts";
import {
  type Experiment,
  fillLimits,
  type PointOptions,
  settlePoint,
} from "../../src/simulation/simulate.ts";
import { directLaw, modelTrial, skewedSource } from "../../src/simulation/trial.ts";
import { type Engine, type EngineChoice, localEngine, type PointData } from "./engine.ts";
import type { KernelSearch } from "./kernels.ts";
import { pointRequest } from "./request.ts";
import { runAssignment } from "./schedule.ts";
import { Threads } from "./threads.ts";

/** A run that ends within this time on the model starts no thread and no compiler. */
const SHORT_RUN_MILLISECONDS = 200;
/** While a kernel is being built the model keeps to one core, but not for longer than this. */
const BUILD_MILLISECONDS = 8000;

export interface SimulatorOptions {
  readonly decoder?: DecoderOptions | undefined;
  readonly engine?: EngineChoice | undefined;
  /** Every core by default. */
  readonly workers?: number | undefined;
}

export interface MeasureOptions extends Omit<PointOptions, "decoder"> {
  readonly shard?: Shard | undefined;
  /** Counts to go on from. They are updated in place. */
  readonly counts?: Counts | undefined;
  /** Called several times a second. False stops the point. */
  readonly proceed?: (() => Promise<boolean>) | undefined;
}

/**
 * Measures one code and decoder. All engines give the same outcomes, so it starts at once on the model, builds
 * a kernel meanwhile, and changes over in the middle of a point. Close it when done.
 */
export class Simulator {
  readonly code: Code;
  /** The engine that ran the latest frames. */
  engine: Engine | undefined;
  private readonly sourced: SourcedCode;
  private readonly decoder: Decoder;
  private readonly choice: EngineChoice;
  private readonly threads: Threads;
  private readonly closing = new AbortController();
  private started: number | undefined;
  private search: Promise<KernelSearch> | undefined;
  private found: KernelSearch | undefined;
  private closed: Promise<unknown> | undefined;

  constructor(sourced: SourcedCode, options: SimulatorOptions = {}) {
    const { decoder = {}, engine = "auto", workers = availableParallelism() } = options;
    this.sourced = sourced;
    this.code = sourced.code;
    this.decoder = this.code.createDecoder(decoder);
    this.choice = engine;
    this.threads = new Threads({ source: sourced.source, options: decoder }, workers, this.closing.signal);
  }

  async measure(options: MeasureOptions): Promise<Counts & Rates> {
    const { counts = noCounts(), shard = WHOLE_RUN, proceed = async () => true } = options;
    const files = new Map<string, Uint8Array>();
    const file = recordFiles(options.file ?? (() => undefined), files);
    const { text, channel, key } = settlePoint(this.code, { ...options, file });
    const { errors, frames } = fillLimits(options);
    const { runFrames = 1 } = channel;
    const mayUseKernel = this.choice !== "model" && skewedSource(this.code, this.decoder) === undefined;
    const law = mayUseKernel ? directLaw(channel, this.decoder) : undefined;
    const point: PointData = { channel: text, files, key, request: law && pointRequest(key, law) };
    if (this.choice === "native" || this.choice === "wasm") await this.requireKernel(point);
    let local: Engine | undefined;
    const engine = (): Engine => {
      this.engine = this.fasterEngine(point);
      if (this.engine === undefined) local ??= localEngine(modelTrial(this.code, this.decoder, channel, key));
      this.engine ??= local as Engine;
      return this.engine;
    };
    const span = shardSpan(frames, runFrames, shard);
    await runAssignment({ point, runFrames, span, errors, counts, engine, proceed });
    return { ...counts, ...ratesOf(counts, this.code.messageBits, runFrames) };
  }

  /** The channel setting at which the code reaches a frame error rate, or undefined where it never does. */
  async findSetting(options: Omit<Experiment, "decoder"> & SearchGoal): Promise<Crossing | undefined> {
    const search = searchSetting(channelType(options.channel ?? "awgn").parameter(this.code), options);
    let step = search.next();
    while (!step.done) step = search.next(await this.measure({ ...options, ...step.value }));
    return step.value;
  }

  /** Ends threads, kernels and compilers, and with them any measurement in progress. */
  async close(): Promise<void> {
    this.closing.abort();
    this.closed ??= Promise.all([this.threads.close(), this.search]);
    await this.closed;
  }

  private findKernel(): Promise<KernelSearch> {
    const { sourced, choice, threads } = this;
    const { signal } = this.closing;
    this.search ??= import("./kernels.ts").then(async ({ startKernel }) => {
      this.found = await startKernel({ sourced, settings: this.decoder.settings, choice, threads, signal });
      const [fault] = this.found.faults;
      if (fault !== undefined && choice === "auto" && !signal.aborted) {
        console.error(`parityforge: going on with a slower engine, which gives the same counts. ${fault}`);
      }
      return this.found;
    });
    return this.search;
  }

  private async requireKernel({ request }: PointData): Promise<void> {
    const { engine, reasons } =
      request === undefined
        ? { engine: undefined, reasons: ["this code, channel and decoder run together only on the model"] }
        : await this.findKernel();
    if (engine === undefined)
      throw new UnmetError(`--engine ${this.choice} cannot run: ${reasons[0]}. Leave --engine out.`);
  }

  /** Undefined while the model in this thread is the best that can be had. */
  private fasterEngine({ request }: PointData): Engine | undefined {
    if (request !== undefined && this.found?.engine !== undefined) return this.found.engine;
    this.started ??= performance.now();
    const elapsed = performance.now() - this.started;
    if (elapsed < SHORT_RUN_MILLISECONDS) return undefined;
    const building = request !== undefined && this.found === undefined;
    if (building) void this.findKernel();
    return this.threads.workers === 1 || (building && elapsed < BUILD_MILLISECONDS)
      ? undefined
      : this.threads.model;
  }
}

export async function withSimulator<T>(
  sourced: SourcedCode,
  options: SimulatorOptions,
  use: (simulator: Simulator) => Promise<T>,
): Promise<T> {
  const simulator = new Simulator(sourced, options);
  try {
    return await use(simulator);
  } finally {
    await simulator.close();
  }
}

/** The channel's main setting at which a decoder reaches the goal, or undefined where it never does. */
export async function settingFor(
  sourced: SourcedCode,
  options: Parameters<typeof withSimulator>[1],
  goal: Parameters<Simulator["findSetting"]>[0],
): Promise<number | undefined> {
  return (await withSimulator(sourced, options, (simulator) => simulator.findSetting(goal)))?.at;
}
