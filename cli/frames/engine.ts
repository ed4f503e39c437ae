import type { Binding, RuntimeRequest } from "../../generator/runtime/load.ts";
import { UnmetError } from "../../src/input/errors.ts";

/** A kernel is built only for a job that would take the model this long. */
const WORTH_A_BUILD_MS = 1000;
/** Until then the model is still warming up, and its pace says little. */
const SETTLED_MS = 25;
const LARGE_PIECE = 2 ** 15;

function stayOnModel(error: unknown): void {
  if (!(error instanceof UnmetError)) throw error;
}

/** Starts on the model, and changes over to an emitted kernel once the job proves long and that is built. */
export class Engine<Kernel> {
  /** Undefined while the model runs. */
  kernel: Kernel | undefined;
  private readonly request: RuntimeRequest;
  private readonly binding: Binding<Kernel>;
  private readonly stop = new AbortController();
  private loading: Promise<void> | undefined;
  private lookedInCache = false;
  private modelMs = 0;

  constructor(request: Omit<RuntimeRequest, "signal">, binding: Binding<Kernel>) {
    this.request = { ...request, signal: this.stop.signal };
    this.binding = binding;
  }

  /** Runs the job. An engine that was asked for by name is built first. */
  async during<T>(job: () => Promise<T>): Promise<T> {
    try {
      if (this.request.choice === "native" || this.request.choice === "wasm") await this.load();
      return await job();
    } finally {
      this.stop.abort();
      await this.loading;
    }
  }

  /** Notes time that the model took, and the share of the job that is now done: 1 where its length is unknown. */
  spent(milliseconds: number, shareDone: number): void {
    this.modelMs += milliseconds;
    if (this.request.choice !== "auto" || this.modelMs < Math.max(SETTLED_MS, WORTH_A_BUILD_MS * shareDone))
      return;
    this.loading ??= this.load().catch(stayOnModel);
  }

  /** For a piece of input that shows the job is not tiny: a kernel from an earlier run spares the model's warming up. */
  async expect(values: number): Promise<void> {
    if (this.request.choice !== "auto" || values < LARGE_PIECE || this.lookedInCache) return;
    this.lookedInCache = true;
    if (this.loading === undefined) await this.load(true).catch(stayOnModel);
  }

  /** Waits until it is known whether there is a kernel. */
  async settle(): Promise<void> {
    this.spent(Infinity, 1);
    await this.loading;
  }

  private async load(cachedOnly: boolean = false): Promise<void> {
    const { loadKernel } = await import("../../generator/runtime/load.ts");
    this.kernel = await loadKernel({ ...this.request, cachedOnly }, this.binding, (fault) =>
      console.error(`parityforge: note: passing over ${fault}`),
    );
  }
}
