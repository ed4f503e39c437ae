import type { LlrFormat } from "../../math/fixed/quantise.ts";
import type { Detector, Reception } from "../channel.ts";
import { costFormat, costOf } from "../costs.ts";
import type { DriftModel } from "../models.kernel.ts";
import { quantiseSamples, SIGNS } from "../plan.ts";
import { type DriftWork, driftWidth, loadDrift, resynchronise, SLOPE_SHIFT } from "./drift.kernel.ts";

/** Before each bit, fair bits are inserted, each with the chance `ins`. Then it is deleted or passed on. */
export interface Indels {
  readonly ins: number;
  readonly del: number;
  /** The chance that a bit which is passed on flips. */
  readonly sub: number;
  readonly bits: number;
  /** The furthest that the receiver follows a frame from its mean course. */
  readonly drift: number;
}

/** The mean number of samples a bit, with the fraction bits of the kernel. */
export function slopeOf({ ins, del }: Pick<Indels, "ins" | "del">): number {
  return Math.round((2 ** SLOPE_SHIFT * (1 - del)) / (1 - ins));
}

export function meanLength(indels: Indels): number {
  return (indels.bits * slopeOf(indels)) >> SLOPE_SHIFT;
}

export function driftModel(indels: Indels, format: LlrFormat): DriftModel {
  const { ins, del, sub, bits, drift } = indels;
  const pass = 1 - ins - del;
  return {
    format: costFormat(format),
    bits,
    drift,
    slope: slopeOf(indels),
    insertion: costOf(ins),
    deletion: costOf(del),
    kept: costOf(2 * pass * (1 - sub)),
    flipped: costOf(2 * pass * sub),
    erased: costOf(pass),
  };
}

/** Slack before a frame is at most twice the drift, and moves every row by half of itself. */
export function driftWork(model: DriftModel): DriftWork {
  const rows = model.bits + 1;
  return {
    signs: new Uint8Array(((model.bits * model.slope) >> SLOPE_SHIFT) + 2 * model.drift + 2),
    count: 0,
    before: 0,
    after: 0,
    forward: new Int16Array(rows * driftWidth(model)),
    first: new Uint16Array(rows),
    last: new Uint16Array(rows),
    backward: new Int16Array(4 * driftWidth(model)),
    passes: new Int32Array(3),
    sums: new Int32Array(3),
  };
}

export function loadReception(work: DriftWork, { samples, slack }: Reception): void {
  loadDrift(work, quantiseSamples(samples, SIGNS), samples.length, slack?.before ?? 0, slack?.after ?? 0);
}

/** `interval` is 0 for serial resynchronisation. */
export function driftDetector(model: DriftModel, foreknown: Int16Array, interval: number): Detector {
  const work = driftWork(model);
  return {
    detect(reception, llr) {
      loadReception(work, reception);
      resynchronise(model, work, foreknown, llr);
    },
    ...(interval > 0 && { interval, refine: (extrinsic, llr) => resynchronise(model, work, extrinsic, llr) }),
  };
}
