import { type DecoderOptions, flagOf } from "../../../core/decoding/options.ts";
import {
  type CommonSettings,
  checkFits,
  iterationLimits,
  largestOf,
  refuseOtherOptions,
} from "../../../core/decoding/settings.ts";
import { InputError, oneOf } from "../../../input/errors.ts";
import { DEFAULT_MARGINS, defaultNumbers, type Outline, outlineOf, widthsOf } from "./defaults.ts";
import type { Graph } from "./graph.ts";
import { minSumSize } from "./min-sum.kernel.ts";
import { offsetsOf } from "./min-sum.ts";
import {
  type DecoderName,
  type HardSettings,
  LDPC_DECODERS,
  type LdpcSettings,
  type MinSumSettings,
  type SoftSettings,
  type SumProductSettings,
} from "./settings.ts";

const ITERATIONS = 50;

/** Emitted code counts its way through a list by iteration in one byte. */
const MOST_STAGES = 256;

/** Peeling stops by itself, and a long code near its threshold needs hundreds of rounds. */
const PEELING_ROUNDS = 10_000;

const SOFT_OPTIONS = ["checkBits", "posteriorBits", "checkMax", "prior"] as const;
const OWN_OPTIONS: Readonly<Partial<Record<DecoderName, readonly (keyof DecoderOptions)[]>>> = {
  "min-sum": [...SOFT_OPTIONS, "offset", "offsets", "normalise", "levels"],
  "sum-product": SOFT_OPTIONS,
  "gallager-b": ["margins"],
  float: ["prior"],
};

function refuseForeignOptions(decoder: DecoderName, options: DecoderOptions): void {
  refuseOtherOptions(decoder, options, ["schedule", ...(OWN_OPTIONS[decoder] ?? [])], (key) =>
    LDPC_DECODERS.filter((name) => OWN_OPTIONS[name]?.includes(key)),
  );
}

/** Vector decoders keep a shortened bit in its checks, at full scale. It must then count as certain. */
function checkRoomForShortening(settings: MinSumSettings): void {
  const { posteriorBits, checkMax, normalise } = settings;
  const offset = Math.max(...offsetsOf(settings));
  const least = largestOf(posteriorBits) - checkMax;
  if (least >= 0 && minSumSize(least, 16 * normalise, offset, checkMax) === checkMax) return;
  throw new InputError(
    `--posterior-bits ${posteriorBits} leaves no room for this code's shortened bits beside --check-max ${checkMax} and --offset ${offset}. Raise the first, or lower the others.`,
  );
}

function checkStages(key: string, values: readonly number[]): void {
  if (values.length >= 1 && values.length <= MOST_STAGES) return;
  throw new InputError(
    `${flagOf(key)} takes 1 to ${MOST_STAGES} values, not ${values.length}. The last repeats.`,
  );
}

function checkLevels(levels: readonly number[], { checkBits, checkMax }: SoftSettings): void {
  if (
    levels.length < 2 ||
    levels.some((level, index) => (index === 0 ? level !== 0 : level <= (levels[index - 1] as number)))
  ) {
    throw new InputError(`--levels must start at 0 and rise, such as 0,1,2,4,6,10,16,31, not ${levels}.`);
  }
  if (levels.length - 1 > largestOf(checkBits)) {
    throw new InputError(
      `--check-bits ${checkBits} holds a sign and ${largestOf(checkBits) + 1} levels, not ${levels.length}. Give fewer, or more bits.`,
    );
  }
  if (levels.at(-1) !== checkMax) {
    throw new InputError(`--check-max ${checkMax} is not the last of --levels. Leave it out.`);
  }
}

function minSumSettings(
  outline: Outline,
  soft: SoftSettings,
  suited: number,
  options: DecoderOptions,
): MinSumSettings {
  const { offsets, normalise = 1 } = options;
  const offset = options.offset ?? offsets?.at(-1) ?? (normalise === 1 ? suited : 0);
  if (offsets !== undefined) checkStages("offsets", offsets);
  if (offsets !== undefined && offsets.at(-1) !== offset) {
    throw new InputError(`--offset ${offset} is not the last of --offsets. Give one or the other.`);
  }
  const settings: MinSumSettings = {
    ...soft,
    decoder: "min-sum",
    offset,
    normalise: Math.round(16 * normalise) / 16,
    ...(offsets === undefined ? {} : { offsets }),
  };
  if (outline.shortened) checkRoomForShortening(settings);
  return settings;
}

function softSettings(
  outline: Outline,
  decoder: "min-sum" | "sum-product",
  options: DecoderOptions,
): MinSumSettings | SumProductSettings {
  const widths = widthsOf(outline, decoder, options);
  const { offset, levels, ...numbers } = defaultNumbers(outline, decoder, widths, options);
  const soft = {
    decoder,
    ...control(options, "layered", ITERATIONS),
    ...widths,
    ...numbers,
    ...(levels === undefined ? {} : { levels }),
  };
  checkFits("llrMax", soft.llrMax, "llrBits", soft.llrBits);
  checkFits("llrMax", soft.llrMax, "posteriorBits", soft.posteriorBits);
  if (levels === undefined) checkFits("checkMax", soft.checkMax, "checkBits", soft.checkBits);
  else checkLevels(levels, soft);
  checkFits("checkMax", soft.checkMax, "posteriorBits", soft.posteriorBits);
  return decoder === "min-sum" ? minSumSettings(outline, soft, offset, options) : { ...soft, decoder };
}

function control(
  options: DecoderOptions,
  schedule: CommonSettings["schedule"],
  iterations: number,
): Pick<CommonSettings, "schedule" | "iterations" | "earlyStop" | "prior"> {
  return {
    schedule: options.schedule ?? schedule,
    ...iterationLimits(options, iterations),
    ...(options.prior === undefined ? {} : { prior: options.prior }),
  };
}

function hardSettings(
  outline: Outline,
  decoder: HardSettings["decoder"],
  options: DecoderOptions,
): HardSettings {
  if (options.schedule === "layered") {
    throw new InputError(`the ${decoder} decoder has only the flooding schedule. Leave out --schedule.`);
  }
  const rounds = Math.max(1, Math.min(outline.checks, PEELING_ROUNDS));
  const margins = options.margins ?? DEFAULT_MARGINS;
  checkStages("margins", margins);
  return {
    decoder,
    ...control(options, "flooding", decoder === "erasure" ? rounds : ITERATIONS),
    // The finest scale, so that next to no LLR rounds to an erasure.
    llrScale: options.llrScale ?? 128,
    llrMax: options.llrMax ?? 1,
    ...(decoder === "gallager-b" ? { margins } : {}),
  };
}

/** Spells out every default. Given back as options, the result gives itself. */
export function ldpcSettings(graph: Graph, options: DecoderOptions): LdpcSettings {
  return settingsFor(outlineOf(graph), options);
}

export function settingsFor(outline: Outline, options: DecoderOptions): LdpcSettings {
  const decoder = oneOf("decoder", options.decoder ?? "min-sum", LDPC_DECODERS);
  refuseForeignOptions(decoder, options);
  if (decoder === "min-sum" || decoder === "sum-product") return softSettings(outline, decoder, options);
  if (decoder !== "float") return hardSettings(outline, decoder, options);
  return {
    decoder,
    ...control(options, "flooding", ITERATIONS),
    llrScale: options.llrScale ?? 8,
    llrMax: options.llrMax ?? 127,
  };
}
