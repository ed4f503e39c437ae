import type { DecoderDescriptor } from "../../../../core/decoding/descriptor.ts";
import { type DecoderOptions, SCHEDULE, whole } from "../../../../core/decoding/options.ts";
import { type CommonSettings, checkFits, hardLlrOf, largestOf } from "../../../../core/decoding/settings.ts";
import { type DecoderWith, steppedDecoder } from "../../../../core/decoding/stepped.ts";
import { InputError } from "../../../../input/errors.ts";
import type { LdpcLayout } from "../../../../math/matrix/layout.ts";
import { clamp } from "../../../../math/numeric/arrays.ts";
import { control, SOFT_OPTIONS } from "../choose.ts";
import { FINEST_SCALE, type Outline, outlineOf, overestimate } from "../defaults.ts";
import { readMessage } from "../graph.kernel.ts";
import { decoderGraph } from "../graph.ts";
import { blockDegrees, circulantsOf, lanesOf } from "./lanes.ts";
import { beginSliced, isSlicedDecoded, iterateSliced, type SlicedMinSum } from "./min-sum.kernel.ts";

const NAME = "sliced-min-sum";

/** An input is a nibble: a sign and this many steps. */
const MOST_CLIP = 7;
/** Narrower messages than the usual leave some codes a floor, and their degrees do not tell which. */
const CHECK_BITS = { least: 3, usual: 5, most: 8 };

export interface SlicedOptions {
  readonly checkBits?: number;
  readonly messageStep?: number;
  readonly inputClip?: number;
}

export interface SlicedSettings extends CommonSettings, Required<SlicedOptions> {}

/**
 * Fitted by simulation. Half a step is the offset. The clip lies well under what a column's messages can outvote,
 * and narrow messages need more iterations to free a trapped frame.
 */
function formatFor(
  checkBits: number,
  outline: Outline,
): Required<Omit<SlicedOptions, "checkBits">> & { iterations: number } {
  const highRate = outline.rate > 0.6;
  if (checkBits === 3) return { inputClip: 4, messageStep: 1.25, iterations: 200 };
  if (checkBits === 4) return { inputClip: 5, messageStep: highRate ? 1.125 : 0.8, iterations: 100 };
  const messageStep = highRate ? clamp(Math.round(32 * overestimate(outline)) / 16, 0.875, 1.125) : 0.875;
  return { inputClip: MOST_CLIP, messageStep, iterations: 50 };
}

function slicedSettings(layout: LdpcLayout, options: DecoderOptions & SlicedOptions): SlicedSettings {
  if (options.schedule === "flooding")
    throw new InputError(`the ${NAME} decoder has only the layered schedule. Leave out --schedule.`);
  const ample = layout.ampleCheckBits ?? CHECK_BITS.usual;
  const { checkBits = clamp(options.bits ?? ample, CHECK_BITS.least, ample) } = options;
  if (checkBits < CHECK_BITS.least || checkBits > CHECK_BITS.most) {
    throw new InputError(
      `the ${NAME} decoder takes --check-bits from ${CHECK_BITS.least} to ${CHECK_BITS.most}, not ${checkBits}.`,
    );
  }
  const suited = formatFor(checkBits, outlineOf(decoderGraph(layout)));
  const { messageStep = suited.messageStep, inputClip = suited.inputClip } = options;
  const { llrBits = Math.min(8, options.bits ?? 8), llrMax = largestOf(llrBits) } = options;
  checkFits("llrMax", llrMax, "llrBits", llrBits);
  const spanning = Math.max(1, Math.floor((8 * llrMax) / (messageStep * inputClip))) / 8;
  const { llrScale = Math.min(FINEST_SCALE, spanning) } = options;
  const limits = control(options, "layered", suited.iterations);
  return { decoder: NAME, ...limits, llrScale, llrMax, checkBits, messageStep, inputClip };
}

/** The steps that a shortened bit starts at, and the most that any posterior reaches. */
export function posteriorRange(
  layout: LdpcLayout,
  settings: SlicedSettings,
): { certain: number; most: number } {
  const circulants = circulantsOf(layout, NAME);
  const degrees = blockDegrees(circulants);
  const checkMax = largestOf(settings.checkBits);
  const shortened = new Set(
    Array.from(layout.shortenedColumns, (column) => Math.floor(column / circulants.z)),
  );
  const certain = checkMax * Math.max(0, ...degrees.filter((_, block) => shortened.has(block)));
  return { certain, most: Math.max(2 * certain, settings.inputClip + checkMax * Math.max(...degrees)) };
}

export function slicedState(layout: LdpcLayout, settings: SlicedSettings): SlicedMinSum {
  const { z, blockRows } = circulantsOf(layout, NAME);
  const { llrScale, llrMax, messageStep, inputClip } = settings;
  const { certain, most } = posteriorRange(layout, settings);
  if (most > largestOf(15))
    throw new InputError(
      `this code's columns have too many checks for --check-bits ${settings.checkBits}. Lower it.`,
    );
  const circulants = blockRows.flat();
  const lanes = lanesOf(z);
  const firstCirculant = [0];
  for (const row of blockRows) firstCirculant.push((firstCirculant.at(-1) as number) + row.length);
  const stepsOf = (size: number): number => Math.floor(Math.min(size, llrMax) / (llrScale * messageStep));
  return {
    lanes,
    firstCirculant: Int32Array.from(firstCirculant),
    bases: Int32Array.from(circulants, ({ blockColumn }) => blockColumn * z),
    shifts: Int32Array.from(circulants, ({ shift }) => shift),
    sentColumns: layout.sentColumns,
    shortenedColumns: layout.shortenedColumns,
    levels: Uint8Array.from({ length: 129 }, (_, size) => size && 2 * Math.min(inputClip, stepsOf(size)) + 1),
    certain: 2 * certain + 1,
    checkMax: largestOf(settings.checkBits),
    posteriors: new Int16Array(layout.matrix.n),
    messages: new Int8Array(circulants.length * z),
    changes: new Int16Array(lanes.count * Math.max(...blockRows.map((row) => row.length))),
  };
}

export const SLICED_MIN_SUM = {
  name: NAME,
  suits: "chips",
  options: {
    ...SCHEDULE,
    checkBits: SOFT_OPTIONS.checkBits,
    messageStep: {
      kind: "number",
      range: { min: 0.125, max: 4 },
      help: "sliced-min-sum: natural-log units in one step of a message",
    },
    inputClip: whole(1, MOST_CLIP, "sliced-min-sum: largest input, in steps of a message"),
  },
  create(layout, options): DecoderWith<SlicedSettings> {
    const settings = slicedSettings(layout, options);
    const state = slicedState(layout, settings);
    const graph = decoderGraph(layout);
    return steppedDecoder(settings, hardLlrOf(settings), {
      posteriors: state.posteriors,
      begin: (llr) => beginSliced(state, llr),
      iterate: () => iterateSliced(state),
      isDecoded: () => isSlicedDecoded(state),
      finish: (message) => readMessage(graph, state.posteriors, message),
    });
  },
} as const satisfies DecoderDescriptor<LdpcLayout, SlicedOptions>;
