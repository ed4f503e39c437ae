import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { CommonSettings } from "../../core/decoding/settings.ts";
import { hardLlrOf, refuseOtherOptions, softInput } from "../../core/decoding/settings.ts";
import { oneOf } from "../../input/errors.ts";
import { checkNumber } from "../../input/numbers.ts";
import type { FountainBlock } from "./block.ts";

/** These take a likelihood for every value of a symbol. */
const SYMBOL_DECODERS = ["hadamard", "multilevel", "forms", "joined-forms"] as const;
export const FOUNTAIN_DECODERS = ["sum-product", "erasure", "majority", "float", ...SYMBOL_DECODERS] as const;

export interface FountainSettings extends CommonSettings {
  readonly decoder: (typeof FOUNTAIN_DECODERS)[number];
}

/** The natural-log LLR of a hard decision that is wrong about one time in 150. */
const HARD_DECISION = 5;

export function fountainHardLlr(settings: FountainSettings): number {
  return hardLlrOf(settings, HARD_DECISION);
}

const OWN_OPTIONS: Partial<Record<FountainSettings["decoder"], readonly (keyof DecoderOptions)[]>> = {
  forms: ["forms"],
  "joined-forms": ["forms", "joinEvery"],
};

/** Fills in the defaults. `usual` is the decoder that suits the code. */
export function fountainSettings(
  { symbolBits }: FountainBlock,
  options: DecoderOptions,
  usual: FountainSettings["decoder"],
): FountainSettings {
  const decoder = oneOf("decoder for a fountain code,", options.decoder ?? usual, FOUNTAIN_DECODERS);
  const taken = OWN_OPTIONS[decoder] ?? [];
  refuseOtherOptions(decoder, options, [...taken, "earlyStop", "schedule"]);
  const schedule = decoder === "majority" || decoder === "float" ? "flooding" : "layered";
  oneOf(`schedule for ${decoder} on a fountain code,`, options.schedule ?? schedule, [schedule]);
  const { llrScale, llrMax } = softInput(decoder, options);
  return {
    decoder,
    schedule,
    iterations: decoder === "erasure" ? 1 : (options.iterations ?? 100),
    earlyStop: options.earlyStop ?? true,
    llrScale: checkNumber("--llr-scale", llrScale, { min: 0.25, max: 64 }),
    llrMax,
    ...(taken.includes("forms") && { forms: options.forms ?? usualForms(symbolBits) }),
    ...(taken.includes("joinEvery") && { joinEvery: options.joinEvery ?? 2 }),
  };
}

function usualForms(symbolBits: number): number {
  return symbolBits === 8 ? 29 : 2 ** symbolBits - 1;
}
