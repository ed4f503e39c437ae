import type { Decoder, DecoderSteps } from "../../../core/code.ts";
import { steppedDecoder } from "../../../core/decoding/stepped.ts";
import { byteLength } from "../../../math/algebra/bits.kernel.ts";
import { clamp } from "../../../math/numeric/arrays.ts";
import type { FountainBlock } from "../block.ts";
import { type FountainSettings, fountainHardLlr } from "../settings.ts";
import { iterateMajority } from "./majority.kernel.ts";
import { addChannelLlr, bitPlaneExtrinsic, loadBitPlane } from "./planes.kernel.ts";
import { BitPlanes, graphOf } from "./planes.ts";
import { FINE_SHIFT, iterateBitPlane, type WeightTables } from "./sum-product.kernel.ts";
import { weightTables } from "./tables.ts";
import { isPlaneDecoded, readBitPlane } from "./verdict.kernel.ts";

/** Posteriors are read clipped to this, so that they fit an `int` on any machine. */
export const MOST_POSTERIOR = 2 ** 15 - 1;

/** A vote of the majority decoder, in fine steps: two natural-log units. */
export function voteOf({ llrScale }: FountainSettings): number {
  return Math.round(2 * llrScale * 2 ** FINE_SHIFT);
}

/** How a column weighs what its rows say. */
export type BitRule = "weights" | "votes";

/** Sum-product or majority decoding of each bit of the symbols on its own. It goes on as symbols arrive. */
export class SoftDecoder extends BitPlanes {
  readonly block: FountainBlock;
  readonly settings: FountainSettings;
  readonly rule: BitRule;
  private readonly tables: WeightTables;
  /** The symbols below this index have had their rows from the start. */
  private readonly initial: number;
  private readonly laterRows = new Map<number, number>();

  /** Starts with rows for the first `count` symbols, all erased. */
  constructor(block: FountainBlock, settings: FountainSettings, rule: BitRule, count: number = 0) {
    const initial = block.isSystematicLt ? Math.max(count, block.shape.sources) : count;
    super(graphOf(block, initial), block.shape.columns, block.symbolBits);
    this.block = block;
    this.settings = settings;
    this.rule = rule;
    this.tables = weightTables(settings.llrScale);
    this.initial = initial;
  }

  /** Takes one LLR for each bit of a symbol. Those of an index that came before add to what it said. */
  add(index: number, llr: Int8Array): void {
    const row = this.rowOf(index);
    for (const [bit, plane] of this.planes.entries())
      addChannelLlr(plane, row, llr[bit] as number, this.settings.llrMax);
  }

  /** Replaces the input of every row, from a frame of the first symbols. */
  load(llr: Int8Array): void {
    this.planes.forEach((plane, bit) => {
      loadBitPlane(this.graph, plane, llr, this.settings.llrMax, bit, this.planes.length);
    });
  }

  iterate(): void {
    for (const plane of this.planes) {
      if (this.rule === "votes") iterateMajority(this.graph, plane, voteOf(this.settings));
      else iterateBitPlane(this.graph, this.tables, plane);
    }
  }

  isDecoded(): boolean {
    return this.planes.every((plane) => isPlaneDecoded(this.block.shape, this.graph, this.tables, plane));
  }

  /** Writes the best guess at the source symbols. */
  finish(message: Uint8Array): void {
    const { shape, symbolBits } = this.block;
    message.fill(0, 0, byteLength(shape.sources * symbolBits));
    for (const [bit, plane] of this.planes.entries()) readBitPlane(shape, plane, message, bit, symbolBits);
  }

  private rowOf(index: number): number {
    if (index < this.initial) return this.graph.checks + index;
    const row = this.laterRows.get(index) ?? this.addRow(this.block.neighbours(index));
    this.laterRows.set(index, row);
    return row;
  }
}

/** The decoder for frames of the symbols that `soft` started with. */
export function softFrameDecoder(soft: SoftDecoder): Decoder {
  const decoder = steppedDecoder(soft.settings, fountainHardLlr(soft.settings), {
    posteriors: soft.posteriors,
    begin(llr) {
      soft.clear();
      soft.load(llr);
    },
    iterate: () => soft.iterate(),
    isDecoded: () => soft.isDecoded(),
    finish: (message) => soft.finish(message),
    soft: {
      extrinsic(out) {
        for (const [bit, plane] of soft.planes.entries()) {
          bitPlaneExtrinsic(soft.graph, plane, out, bit, soft.planes.length);
        }
      },
      update: (llr) => soft.load(llr),
    },
  });
  const steps: DecoderSteps = {
    ...(decoder.steps as DecoderSteps),
    get posteriors() {
      return soft.posteriors.map((sum) => clamp(sum, -MOST_POSTERIOR, MOST_POSTERIOR));
    },
  };
  return { ...decoder, steps };
}
