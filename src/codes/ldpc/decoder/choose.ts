import { type DecoderOptions, flagOf, PRIOR, SCHEDULE, whole } from "../../../core/decoding/options.ts";
import { type CommonSettings, checkFits, iterationLimits } from "../../../core/decoding/settings.ts";
import { InputError } from "../../../input/errors.ts";
import type { SoftRule } from "./defaults.ts";
import { defaultNumbers, type Outline, widthsOf } from "./defaults.ts";
import type { SoftSettings, WidthOptions } from "./settings.ts";

const ITERATIONS = 50;

/** The options of every decoder that passes soft messages. */
export const SOFT_OPTIONS = {
  checkBits: whole(2, 16, "width of a check's message"),
  posteriorBits: whole(2, 16, "width of a posterior"),
  checkMax: whole(1, 1023, "largest message of a check, in steps"),
  ...SCHEDULE,
  ...PRIOR,
};

/** Emitted code counts its way through a list by iteration in one byte. */
const MOST_STAGES = 256;

export function checkStages(key: string, values: readonly number[]): void {
  if (values.length >= 1 && values.length <= MOST_STAGES) return;
  throw new InputError(
    `${flagOf(key)} takes 1 to ${MOST_STAGES} values, not ${values.length}. The last repeats.`,
  );
}

/** The widths and caps of a decoder that passes soft messages. `checkMax` may outgrow `checkBits`, if levels index it. */
export function softSettings(
  outline: Outline,
  rule: SoftRule,
  options: DecoderOptions & WidthOptions,
): SoftSettings {
  const widths = widthsOf(outline, rule, options);
  const soft = {
    decoder: rule.name,
    ...control(options, "layered"),
    ...widths,
    ...defaultNumbers(outline, rule, widths, options),
  };
  checkFits("llrMax", soft.llrMax, "llrBits", soft.llrBits);
  checkFits("llrMax", soft.llrMax, "posteriorBits", soft.posteriorBits);
  return soft;
}

export function checkMessagesFit({ checkMax, checkBits, posteriorBits }: SoftSettings): void {
  checkFits("checkMax", checkMax, "checkBits", checkBits);
  checkFits("checkMax", checkMax, "posteriorBits", posteriorBits);
}

export function control(
  options: DecoderOptions,
  schedule: CommonSettings["schedule"],
  iterations: number = ITERATIONS,
): Pick<CommonSettings, "schedule" | "iterations" | "earlyStop" | "prior"> {
  return {
    schedule: options.schedule ?? schedule,
    ...iterationLimits(options, iterations),
    ...(options.prior === undefined ? {} : { prior: options.prior }),
  };
}

/** The settings of a decoder that reads only signs. */
export function hardSettings<Name extends string>(
  decoder: Name,
  options: DecoderOptions,
  iterations?: number,
): CommonSettings & { readonly decoder: Name } {
  if (options.schedule === "layered") {
    throw new InputError(`the ${decoder} decoder has only the flooding schedule. Leave out --schedule.`);
  }
  return {
    decoder,
    ...control(options, "flooding", iterations),
    // The finest scale, so that next to no LLR rounds to an erasure.
    llrScale: options.llrScale ?? 128,
    llrMax: options.llrMax ?? 1,
  };
}
