import { InputError } from "../../input/errors.ts";
import { quantiseLlrs } from "../../math/fixed/quantise.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { type Decoder, type DecoderSettings, FAILED } from "../code.ts";
import { type DecoderOptions, flagOf } from "./options.ts";

/** The input of a soft decoder. Metrics are wide enough for any input, so `bits` sets the input alone. */
export function softInput(decoder: string, options: DecoderOptions): DecoderSettings {
  const llrBits = options.llrBits ?? Math.min(8, options.bits ?? 8);
  const llrMax = options.llrMax ?? largestOf(llrBits);
  checkFits("llrMax", llrMax, "llrBits", llrBits);
  const llrScale = options.llrScale ?? Math.min(8, Math.max(0.625, Math.round((4 * llrMax) / 3) / 8));
  return { decoder, llrScale, llrMax };
}

/** The input of a decoder that reads only signs. The scale is fine, so that few weak values round to erasures. */
export function hardInput(decoder: string, options: DecoderOptions): DecoderSettings {
  return { decoder, llrScale: options.llrScale ?? 128, llrMax: 1 };
}

/** A hard decision, in steps. At `sureness` 3, a natural-log LLR, it is wrong about one time in twenty. */
export function hardLlrOf({ llrScale, llrMax }: DecoderSettings, sureness: number = 3): number {
  return clamp(Math.round(sureness * llrScale), 1, llrMax);
}

/** A decoder that does not iterate. `run` says whether it trusts its answer. */
export function onePassDecoder(
  settings: DecoderSettings,
  run: (llr: Int8Array, message: Uint8Array) => boolean,
): Decoder {
  return {
    settings,
    hardLlr: hardLlrOf(settings),
    detectsFailure: true,
    decode: (llr, message) => (run(llr, message) ? 1 : FAILED),
  };
}

export interface CommonSettings extends IterativeSettings {
  readonly schedule: "layered" | "flooding";
}

/** The largest positive value of a two's-complement width. */
export function largestOf(bits: number): number {
  return 2 ** (bits - 1) - 1;
}

/** A setting that is listed by iteration, after `done` of them. The last entry serves for all that follow. */
export function byIteration(values: readonly number[], done: number): number {
  return values[Math.min(done, values.length - 1)] as number;
}

/** Such a list, without the repeats that end it. */
export function withoutRepeats(values: readonly number[]): number[] {
  return values.slice(0, values.findLastIndex((value) => value !== values.at(-1)) + 2);
}

/** What a skewed source says of each message bit, in natural-log units (Cohen 2008, ch. 4). */
export function sourceLlr({ prior = 0.5 }: DecoderSettings): number {
  return Math.log((1 - prior) / prior);
}

/** The same in steps, quantised like an input. */
export function priorLlrOf(settings: DecoderSettings): number {
  return quantiseLlrs([sourceLlr(settings)], settings.llrScale, settings.llrMax)[0] as number;
}

export interface IterativeSettings extends DecoderSettings {
  readonly iterations: number;
  readonly earlyStop: boolean;
}

export function iterationLimits(
  options: DecoderOptions,
  usual: number,
): Pick<IterativeSettings, "iterations" | "earlyStop"> {
  return { iterations: options.iterations ?? usual, earlyStop: options.earlyStop ?? true };
}

export function checkFits(key: string, value: number, widthKey: string, bits: number): void {
  if (value <= largestOf(bits)) return;
  throw new InputError(
    `${flagOf(key)} ${value} does not fit ${flagOf(widthKey)} ${bits}, which holds ${largestOf(bits)} at most. Lower the one or raise the other.`,
  );
}
