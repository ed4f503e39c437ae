import type { DecoderKind } from "../../core/decoding/descriptor.ts";
import { type DecoderOptions, flagOf } from "../../core/decoding/options.ts";
import type { CommonSettings } from "../../core/decoding/settings.ts";
import { InputError, oneOf } from "../../input/errors.ts";
import type { JsonObject } from "../../input/json.ts";
import { PRIOR_SCALE, SURE_INPUT } from "../symbols.kernel.ts";

interface SourceKind extends DecoderKind {
  /** Whether it is told how the side information differs from the reading, or must learn that. */
  readonly knowsChannel: boolean;
}

export const SOURCE_DECODERS: readonly SourceKind[] = [
  { name: "blind", options: {}, knowsChannel: false },
  { name: "detector", options: {}, knowsChannel: true, modelOnly: "runs only in the model. Choose blind." },
];

const NAMES = SOURCE_DECODERS.map(({ name }) => name);

export type SourceSettings = CommonSettings;

const FIXED_SETTINGS = {
  schedule: "layered",
  earlyStop: true,
  llrScale: PRIOR_SCALE,
  llrMax: SURE_INPUT,
} as const;

export function sourceSettings({
  decoder = "blind",
  iterations = 60,
  ...others
}: DecoderOptions): SourceSettings {
  const settings = {
    decoder: oneOf("decoder for a source code,", decoder, NAMES),
    iterations,
    ...FIXED_SETTINGS,
  };
  for (const [key, value] of Object.entries(others)) {
    if (value !== undefined && value !== (FIXED_SETTINGS as JsonObject)[key])
      throw new InputError(`the ${decoder} decoder has no ${flagOf(key)}. Leave it out.`);
  }
  return settings;
}
