import type { DeframerKernel, FoundPacket, Samples } from "../../generator/runtime/deframer.ts";
import type { Batches } from "../../src/samples/batches.ts";
import type { Engine } from "./engine.ts";

/** A call to the deframer cannot be interrupted, so it takes this many samples at most. */
const CALL_SAMPLES = 2 ** 16;
/** With so many samples kept for a kernel, the search waits for it. */
const MOST_KEPT = 2 ** 24;

/**
 * A search that starts on the model. A deframer has a state, so a kernel that takes over hears the stream from its start,
 * and the packets that the model has given are left out.
 */
export class Search {
  private deframer: DeframerKernel;
  private readonly engine: Engine<DeframerKernel>;
  private readonly total: number | undefined;
  private kept: Samples[] | undefined = [];
  private heard = 0;

  /** `total` is the number of samples to come, where that is known. */
  constructor(model: DeframerKernel, engine: Engine<DeframerKernel>, total: number | undefined) {
    this.deframer = model;
    this.engine = engine;
    this.total = total;
  }

  async *packetsIn(batches: Batches<Samples>): Batches<FoundPacket[]> {
    for await (const batch of batches) {
      for (const samples of batch) {
        if (this.kept !== undefined) await this.engine.expect(samples.length);
        yield this.inCalls(samples);
        if (this.kept === undefined || this.heard < MOST_KEPT) continue;
        await this.engine.settle();
        this.changeOver();
        this.kept = undefined;
      }
    }
  }

  finish(): FoundPacket[] {
    return this.deframer.finish();
  }

  private changeOver(): void {
    const { kernel } = this.engine;
    if (kernel === undefined || this.kept === undefined) return;
    for (const samples of this.kept) kernel.push(samples);
    [this.deframer, this.kept] = [kernel, undefined];
  }

  private *inCalls(samples: Samples): Generator<FoundPacket[]> {
    for (let first = 0; first < samples.length; first += CALL_SAMPLES) {
      this.changeOver();
      const [piece, start] = [samples.subarray(first, first + CALL_SAMPLES), performance.now()];
      const packets = this.deframer.push(piece);
      this.heard += piece.length;
      if (this.kept?.push(piece.slice()))
        this.engine.spent(performance.now() - start, this.total === undefined ? 1 : this.heard / this.total);
      yield packets;
    }
  }
}
