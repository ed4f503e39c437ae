import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { CommonSettings } from "../../core/decoding/settings.ts";
import { hardLlrOf, iterationLimits, softInput } from "../../core/decoding/settings.ts";
import { oneOf } from "../../input/errors.ts";
import { checkNumber } from "../../input/numbers.ts";

export interface FormOptions {
  /** Decoding on linear forms: how many, and the iterations between the steps that join them. */
  readonly forms?: number;
  readonly joinEvery?: number;
}

export interface FountainSettings extends CommonSettings, FormOptions {}

/** The natural-log LLR of a hard decision that is wrong about one time in 150. */
const HARD_DECISION = 5;

export function fountainHardLlr(settings: FountainSettings): number {
  return hardLlrOf(settings, HARD_DECISION);
}

/** Fills in the defaults that every fountain decoder has. Each has one schedule. */
export function fountainSettings(
  decoder: string,
  schedule: FountainSettings["schedule"],
  options: DecoderOptions,
): FountainSettings {
  oneOf(`schedule for ${decoder} on a fountain code,`, options.schedule ?? schedule, [schedule]);
  const { llrScale, llrMax } = softInput(decoder, options);
  return {
    decoder,
    schedule,
    ...iterationLimits(options, 100),
    llrScale: checkNumber("--llr-scale", llrScale, { min: 0.25, max: 64 }),
    llrMax,
  };
}
