import { type DecoderOptions, whole, wholes } from "../../../core/decoding/options.ts";
import { byIteration, checkFits, largestOf } from "../../../core/decoding/settings.ts";
import type { DecoderWith } from "../../../core/decoding/stepped.ts";
import { InputError } from "../../../input/errors.ts";
import { checkMessagesFit, checkStages, SOFT_OPTIONS, softSettings } from "./choose.ts";
import { CONVENTION_OPTIONS, checkedConventions, hasConventions, roundingBias } from "./conventions.ts";
import { CLIPPED_SHARE, FINEST_SCALE, type Outline, overestimate, type SoftRule } from "./defaults.ts";
import { graphDecoder } from "./descriptor.ts";
import { type Graph, inLayerOrder } from "./graph.ts";
import { fillSizes, iterateMinSum, minSumSize } from "./min-sum.kernel.ts";
import { iterateMinSumFast, suitsFastPath } from "./min-sum-fast.ts";
import type { MinSumOptions, MinSumSettings, SoftSettings } from "./settings.ts";
import { softDecoder } from "./soft.ts";

/** The offset of each iteration. The last serves for all that follow. */
export function offsetsOf({ offsets, offset }: MinSumSettings): readonly number[] {
  return offsets ?? [offset];
}

/** For each size from 0 to checkMax, the nearest level. A tie goes to the lower. */
export function roundedSizes({ levels, checkMax }: MinSumSettings): Int16Array {
  return Int16Array.from({ length: checkMax + 1 }, (_, size) =>
    levels === undefined ? size : levels.reduce((best, level) => (level - size < size - best ? level : best)),
  );
}

/** A least size from which on a check sends its largest message, in every iteration. */
export function ceilingOf(settings: MinSumSettings): number {
  if (settings.clipFirst) return settings.checkMax;
  return Math.ceil((settings.checkMax + Math.max(...offsetsOf(settings))) / settings.normalise);
}

function minSumDecoder(usual: Graph, settings: MinSumSettings): DecoderWith<MinSumSettings> {
  const graph = inLayerOrder(usual, settings.layerOrder);
  const sixteenths = 16 * settings.normalise;
  const offsets = offsetsOf(settings);
  const rounded = roundedSizes(settings);
  const sizes = new Int16Array(ceilingOf(settings) + 1);
  const iterate = suitsFastPath(graph, settings.schedule === "flooding") ? iterateMinSumFast : iterateMinSum;
  return softDecoder(graph, settings, (state, done) => {
    if (done < offsets.length)
      fillSizes(sizes, sixteenths, roundingBias(settings), byIteration(offsets, done), rounded);
    iterate(graph, state, sizes);
  });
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

function checkLevels(levels: readonly number[], { checkBits, checkMax, posteriorBits }: SoftSettings): void {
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
  checkFits("checkMax", checkMax, "posteriorBits", posteriorBits);
}

const RULE: SoftRule = {
  name: "min-sum",
  widestForByte: 8,
  highestCap: 255,
  inputShare: 0.5,
  scale(spanning, _llrMax, outline) {
    if (spanning >= FINEST_SCALE) return spanning;
    // An offset is whole, so the scale is chosen to make it the right size.
    const excess = overestimate(outline);
    return Math.min(spanning / CLIPPED_SHARE, Math.max(1, Math.floor(excess * spanning + 0.25)) / excess);
  },
};

function minSumSettings(outline: Outline, options: DecoderOptions & MinSumOptions): MinSumSettings {
  const { offsets, levels, normalise = 1, checkMax = levels?.at(-1) } = options;
  const soft = softSettings(outline, RULE, { ...options, ...(checkMax !== undefined && { checkMax }) });
  if (levels === undefined) checkMessagesFit(soft);
  else checkLevels(levels, soft);
  const suited = Math.floor(overestimate(outline) * soft.llrScale + 0.55);
  const offset = options.offset ?? offsets?.at(-1) ?? (normalise === 1 ? suited : 0);
  if (offsets !== undefined) checkStages("offsets", offsets);
  if (offsets !== undefined && offsets.at(-1) !== offset) {
    throw new InputError(`--offset ${offset} is not the last of --offsets. Give one or the other.`);
  }
  const settings: MinSumSettings = {
    ...soft,
    ...(levels && { levels }),
    decoder: "min-sum",
    offset,
    normalise: Math.round(16 * normalise) / 16,
    ...(offsets && { offsets }),
    ...checkedConventions(options, outline.checks),
  };
  if (outline.shortened && !hasConventions(settings)) checkRoomForShortening(settings);
  return settings;
}

export const MIN_SUM = graphDecoder<MinSumSettings, MinSumOptions>({
  name: RULE.name,
  options: {
    ...SOFT_OPTIONS,
    offset: whole(0, 127, "min-sum: steps taken from each message"),
    offsets: wholes(0, 127, "min-sum: the offset of each iteration; the last repeats"),
    normalise: {
      kind: "number",
      range: { min: 0.5, max: 1 },
      help: "min-sum: factor on each message, to 1/16",
    },
    levels: wholes(0, 1023, "min-sum: the sizes that a check's message is rounded to, rising from 0"),
    ...CONVENTION_OPTIONS,
  },
  settings: minSumSettings,
  onGraph: minSumDecoder,
});
