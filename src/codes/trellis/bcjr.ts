import type { DecoderSettings } from "../../core/code.ts";
import type { DecoderKind } from "../../core/decoding/descriptor.ts";
import { whole } from "../../core/decoding/options.ts";
import type { Bcjr } from "./bcjr.kernel.ts";
import type { Trellis } from "./trellis.kernel.ts";

export interface DelayOptions {
  /** BCJR: each bit is decided from what has arrived this many message bits later. */
  readonly delay?: number;
}

export const DELAY = { delay: whole(0, 16_000, "BCJR: message bits that pass before a bit is decided") };

export const LOG_MAP: DecoderKind = { name: "bcjr", options: {} };

/** The same pass, with the larger of two likelihoods for their sum. */
export const MAX_LOG: DecoderKind = { name: "max-log", options: {} };

/** The most forward costs that a frame may keep. */
export const MOST_BCJR_METRICS = 2 ** 26;

function correctionsFor({ decoder, llrScale }: DecoderSettings): Uint8Array {
  const corrections: number[] = [];
  for (let gap = 0; corrections.at(-1) !== 0; gap++) {
    const exact = llrScale * Math.log1p(Math.exp(-gap / llrScale));
    corrections.push(decoder === MAX_LOG.name ? 0 : Math.round(exact));
  }
  return Uint8Array.from(corrections);
}

/** Room for the values of `steps` steps. A whole frame takes two more sets of metrics than it has steps. */
export function createBcjr(
  trellis: Trellis,
  settings: DecoderSettings,
  steps: number,
  metricSets: number = steps + 2,
): Bcjr {
  const width = trellis.outputs + trellis.inputs;
  return {
    trellis,
    width,
    corrections: correctionsFor(settings),
    values: new Int16Array(steps * width),
    posteriors: new Int16Array(steps * width),
    costs: new Int16Array(2 ** width),
    sums: new Int16Array(2 ** width),
    metrics: new Int16Array(metricSets * trellis.states),
  };
}
