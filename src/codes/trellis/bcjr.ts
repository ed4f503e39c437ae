import type { DecoderSettings } from "../../core/code.ts";
import { type DecoderKind, kindOf } from "../../core/decoding/descriptor.ts";
import { whole } from "../../core/decoding/options.ts";
import type { Bcjr } from "./bcjr.kernel.ts";
import type { Trellis } from "./trellis.kernel.ts";

export interface DelayOptions {
  /** BCJR: each bit is decided from what has arrived this many message bits later. */
  readonly delay?: number;
}

export const DELAY = { delay: whole(0, 16_000, "BCJR: message bits that pass before a bit is decided") };

interface BcjrKind extends DecoderKind {
  /** Whether a sum of likelihoods is more than the larger of them. */
  readonly corrects: boolean;
  /** The share of its extrinsic LLRs that a turbo decoder passes on. */
  readonly quarters: number;
}

export const LOG_MAP: BcjrKind = { name: "bcjr", options: {}, corrects: true, quarters: 4 };

/** The same pass, with the larger of two likelihoods for their sum. */
export const MAX_LOG: BcjrKind = { name: "max-log", options: {}, corrects: false, quarters: 3 };

export const BCJR_KINDS = [LOG_MAP, MAX_LOG] as const;

/** The most forward costs that a frame may keep. */
export const MOST_BCJR_METRICS = 2 ** 26;

function correctionsFor(settings: DecoderSettings): Uint8Array {
  const { llrScale } = settings;
  const { corrects } = kindOf(BCJR_KINDS, settings);
  const corrections: number[] = [];
  for (let gap = 0; corrections.at(-1) !== 0; gap++) {
    const exact = llrScale * Math.log1p(Math.exp(-gap / llrScale));
    corrections.push(corrects ? Math.round(exact) : 0);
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
