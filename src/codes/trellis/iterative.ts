import type { Decoder, DecoderSteps } from "../../core/code.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import {
  hardLlrOf,
  type IterativeSettings,
  iterationLimits,
  refuseOtherOptions,
  softInput,
} from "../../core/decoding/settings.ts";
import { runSteps } from "../../core/decoding/stepped.ts";
import { oneOf } from "../../input/errors.ts";
import { BCJR_DECODERS } from "./bcjr.ts";

export function iterativeSettings(
  options: DecoderOptions,
  iterations: number,
  own: readonly (keyof DecoderOptions)[] = [],
): IterativeSettings {
  const decoder = oneOf("decoder", options.decoder ?? "bcjr", BCJR_DECODERS);
  refuseOtherOptions(decoder, options, own);
  return { ...softInput(decoder, options), ...iterationLimits(options, iterations) };
}

export function iterativeDecoder(settings: IterativeSettings, steps: DecoderSteps): Decoder {
  return {
    settings,
    hardLlr: hardLlrOf(settings),
    steps,
    decode(llr, message) {
      steps.begin(llr);
      return runSteps(steps, settings, message);
    },
  };
}
