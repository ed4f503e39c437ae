import type { Decoder, DecoderSteps } from "../../core/code.ts";
import { pickDecoder } from "../../core/decoding/descriptor.ts";
import type { DecoderOptions, OptionSpecs } from "../../core/decoding/options.ts";
import {
  hardLlrOf,
  type IterativeSettings,
  iterationLimits,
  softInput,
} from "../../core/decoding/settings.ts";
import { runSteps } from "../../core/decoding/stepped.ts";
import { BCJR_KINDS, LOG_MAP } from "./bcjr.ts";

export function iterativeSettings(
  options: DecoderOptions,
  iterations: number,
  own: OptionSpecs = {},
): IterativeSettings {
  const kinds = BCJR_KINDS.map((kind) => ({ ...kind, options: own }));
  const decoder = pickDecoder(kinds, options, LOG_MAP).name;
  return { ...softInput(decoder, options), ...iterationLimits(options, iterations) };
}

export function iterativeDecoder(settings: IterativeSettings, steps: DecoderSteps): Decoder {
  return {
    settings,
    hardLlr: hardLlrOf(settings),
    detectsFailure: true,
    steps,
    decode(llr, message) {
      steps.begin(llr);
      return runSteps(steps, settings, message);
    },
  };
}
