import type { Command } from "commander";
import { leastFer, spreadOf } from "../../src/analysis/bounds/finite-length.ts";
import type { Channel, FrameSize } from "../../src/channels/channel.ts";
import { channelType, mainSetting, resolveChannel } from "../../src/channels/registry.ts";
import { SweptParameter } from "../../src/channels/swept-parameter.ts";
import { Recipe } from "../../src/core/recipe.ts";
import { InputError, unlessRefused } from "../../src/input/errors.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { bisect, evenSteps } from "../../src/math/numeric/roots.ts";
import type { LinePlot } from "../../src/plot/line-plot.ts";
import { parsePoints } from "../../src/simulation/sweep.ts";
import { readFileIfPresent } from "../io/files.ts";
import { rounded } from "../io/terminal.ts";
import { addCodeArgument, type CodeFlags, loadCode, printNotes } from "../options/code.ts";
import { addExamples, integerOption, numberOption, seedOption } from "../options/common.ts";
import { type MarkerFlags, markerFindings } from "./markers.ts";
import { addCurveOptions, type Fact, type ReportFlags, report } from "./report.ts";

interface Flags extends CodeFlags, ReportFlags, MarkerFlags {
  readonly rate?: number;
  readonly ber?: number;
  readonly side?: number;
  readonly fer: number;
  readonly at?: readonly number[];
}

/** For the channels that need a frame where no length is given. Symbols of 1 to 8 bits all divide it. */
const SOME_LENGTH = 8400;
/** How a limit is sought past the noisy end of a sweep, in shares of its range. */
const BEYOND = { step: 0.002, most: 0.1 };

/** What is known of one setting, with the name of each figure. */
const FIGURES = {
  capacity: "capacity",
  capacityLow: "capacity, at least",
  capacityHigh: "capacity, at most",
  dispersion: "dispersion",
  bestRate: "best rate",
  leastFer: "least frame error rate",
  berRate: "best rate at that bit error rate",
  leastBer: "least bit error rate",
  sideRate: "best rate with side information",
} as const;

type Figures = { readonly [Key in keyof typeof FIGURES]?: number | undefined };

interface Question {
  readonly size: FrameSize;
  readonly fer: number;
  /** Whether the length is the user's own. */
  readonly finite: boolean;
  /** The share of message bits that may come out wrong. */
  readonly ber: number | undefined;
  /** The chance that a message bit differs from the receiver's side information. */
  readonly side: number | undefined;
}

/** R = C / (1 - H(p)) where bits may be wrong, and R = C / H(Y|X) with side information (Ndzana 2009, eq. 4.2). */
function relaxedFigures({ capacity }: Channel, { size, ber, side }: Question): Figures {
  if (capacity === undefined) return {};
  if (side !== undefined) return { sideRate: capacity / binaryEntropy(side) };
  if (ber === undefined) return {};
  const doubt = 1 - (capacity * size.sentBits) / size.messageBits;
  return {
    berRate: capacity / (1 - binaryEntropy(ber)),
    leastBer: bisect((p) => binaryEntropy(p) < doubt, 0, 0.5),
  };
}

function ferCurve(channel: Channel, { size, finite }: Question): ReturnType<typeof leastFer> {
  return finite || channel.outage !== undefined ? leastFer(channel, size) : undefined;
}

function figuresOf(channel: Channel, question: Question): Figures {
  const { size, fer } = question;
  const ferOf = ferCurve(channel, question);
  const figures: Figures = {
    capacity: channel.capacity,
    capacityLow: channel.capacityBounds?.low,
    capacityHigh: channel.capacityBounds?.high,
    dispersion: spreadOf(channel)?.dispersion,
    bestRate: ferOf && bisect((rate) => ferOf(rate * size.sentBits) <= fer, 0, 1, 1e-7),
    leastFer: ferOf?.(size.messageBits),
    ...relaxedFigures(channel, question),
  };
  return Object.fromEntries(
    Object.entries(figures).flatMap(([key, value]) => (value === undefined ? [] : [[key, rounded(value)]])),
  );
}

/** A fact, with what it adds to JSON. */
type Limit = readonly [...Fact, json: number | null | undefined];

/** The noisiest setting at which a margin is still positive. It has no value where the channel has no such margin. */
function limitOf(
  label: string,
  swept: SweptParameter,
  margin: (channel: Channel) => number | undefined,
): Limit {
  const holds = (place: number): boolean => (margin(swept.channel(place)) ?? 0) > 0;
  if (margin(swept.channel(1)) === undefined) return [label, undefined, undefined];
  if (!holds(1)) return [label, "none: no setting is clean enough", null];
  // A sweep ends where useful codes do, and the limit of a low rate may lie beyond.
  let noisiest = 0;
  for (; holds(noisiest); noisiest -= BEYOND.step) {
    if (noisiest < -BEYOND.most || unlessRefused(() => swept.channel(noisiest - BEYOND.step)) === undefined)
      return [label, `none up to ${rounded(swept.setting(noisiest), 2)}`, null];
  }
  const setting = rounded(
    swept.setting(bisect(holds, noisiest < 0 ? noisiest + BEYOND.step : 1, noisiest, 1e-6)),
  );
  return [label, setting, setting];
}

function limitsOf(swept: SweptParameter, question: Question): Record<string, Limit> {
  const { size, fer } = question;
  const over = (capacity: number | undefined): number | undefined =>
    capacity === undefined ? undefined : capacity - size.messageBits / size.sentBits;
  const spare = (channel: Channel): number | undefined => {
    const least = ferCurve(channel, question)?.(size.messageBits);
    return least === undefined ? undefined : fer - least;
  };
  const { label } = swept.parameter;
  const name = `Shannon limit, ${label}`;
  if (question.side !== undefined) {
    const margin = (at: Channel): number | undefined => over(relaxedFigures(at, question).sideRate);
    return { sideLimit: limitOf(`limit with side information, ${label}`, swept, margin) };
  }
  return {
    shannonLimit: limitOf(name, swept, ({ capacity }) => over(capacity)),
    lowerBoundLimit: limitOf(`${name}, by the lower bound`, swept, (at) => over(at.capacityBounds?.low)),
    upperBoundLimit: limitOf(`${name}, by the upper bound`, swept, (at) => over(at.capacityBounds?.high)),
    ferLimit: limitOf(`limit at a frame error rate of ${fer}`, swept, spare),
    berLimit: limitOf(`limit at a bit error rate of ${question.ber}`, swept, (at) =>
      over(relaxedFigures(at, question).berRate),
    ),
  };
}

function plotOf(
  swept: SweptParameter,
  curve: readonly (Figures & { at: number })[],
  channel: string,
): LinePlot {
  const series = (
    ["capacity", "capacityLow", "capacityHigh", "bestRate", "berRate", "sideRate"] as const
  ).map((key) => ({
    name: FIGURES[key],
    style: key.endsWith("Rate") ? ("dashed" as const) : ("solid" as const),
    points: curve.flatMap((point) => (point[key] === undefined ? [] : { x: point.at, y: point[key] })),
  }));
  return {
    title: channel,
    x: { label: swept.parameter.label, logarithmic: swept.parameter.logarithmic },
    y: { label: "bits a sent bit" },
    series: series.filter(({ points }) => points.length > 0),
  };
}

function sizeOf(text: string | undefined, flags: Flags): FrameSize {
  const { rate = 0.5, length = SOME_LENGTH } = flags;
  if (rate > 0.999 && (flags.ber ?? flags.side) === undefined)
    throw new InputError("--rate must be from 0.001 to 0.999, unless --ber or --side is given.");
  if (text === undefined) return { messageBits: rate * length, sentBits: length };
  if ((flags.rate ?? flags.length) === undefined) return loadCode(text, flags).code;
  throw new InputError("a code has its own rate and length. Leave out --rate and --length, or the code.");
}

/** A CHANNEL may be one setting, as `awgn:sigma=1` is, or a range of them, as `awgn` is, or give both. */
function readChannel(text: string, size: FrameSize): { one?: Channel; swept?: SweptParameter } {
  const sweep = (): SweptParameter => {
    const swept = new SweptParameter(
      new Recipe(text).without(channelType(text).parameter(size).key),
      size,
      readFileIfPresent,
    );
    swept.channel(1);
    return swept;
  };
  const resolve = (): Channel => resolveChannel(text, size, readFileIfPresent);
  if (new Recipe(text).name === text.trim()) return { swept: sweep() };
  const swept = unlessRefused(sweep);
  const one =
    swept === undefined || mainSetting(text, size) !== undefined ? resolve() : unlessRefused(resolve);
  return { ...(one && { one }), ...(swept && { swept }) };
}

function run(text: string | undefined, flags: Flags): Promise<void> {
  if ((flags.markers ?? flags.spacing) !== undefined) {
    if ((text ?? flags.rate ?? flags.at ?? flags.ber ?? flags.side) !== undefined)
      throw new InputError(
        "markers are chosen for a channel alone. Leave out the code, --rate, --at, --ber and --side.",
      );
    return report(markerFindings(flags), flags);
  }
  const { channel, fer, ber, side } = flags;
  if (side !== undefined && text !== undefined)
    throw new InputError(`for a code, side is a key of the channel, as in --channel bsc:side=${side}.`);
  const size = sizeOf(text, flags);
  // Eb is the energy for each bit that the receiver lacks.
  const lacking =
    side === undefined ? size : { ...size, messageBits: size.messageBits * binaryEntropy(side) };
  const question = { size, fer, ber, side, finite: (text ?? flags.length) !== undefined };
  const { one, swept } = readChannel(channel, lacking);
  const wantsCurve = (flags.at ?? flags.plot) !== undefined;
  if (wantsCurve && swept === undefined)
    throw new InputError(`${channel} fixes its noise, so it has no curve. Leave out the key that does so.`);
  const figures: Figures = one === undefined ? {} : figuresOf(one, question);
  const limits: Record<string, Limit> = swept === undefined ? {} : limitsOf(swept, question);
  const curve =
    swept && wantsCurve
      ? (flags.at ?? evenSteps(0, 0.5, 30).map((place) => swept.setting(place))).map((at) => ({
          at,
          ...figuresOf(swept.channelAt(at), question),
        }))
      : undefined;
  const named = (values: Figures): Fact[] =>
    Object.entries(FIGURES).map(([key, label]) => [label, values[key as keyof Figures]]);
  const heading = named(curve?.[0] ?? {}).flatMap(([label, value]) => (value === undefined ? [] : label));
  const rate = size.messageBits / size.sentBits;
  // A count of flips means nothing without the frame that it falls in.
  const length = question.finite || channelType(channel).parameter(size).integer ? size.sentBits : undefined;
  const values = Object.fromEntries(Object.entries(limits).map(([key, [, , json]]) => [key, json]));
  if (question.finite && (figures.leastFer ?? limits["ferLimit"]?.[1]) === undefined)
    printNotes(channel, ["no limit at a finite length is known here, so the figures are for endless codes."]);
  if ((ber ?? side) !== undefined && (one ?? swept?.channel(1))?.capacity === undefined)
    throw new InputError(`--ber and --side need a capacity, and that of ${channel} is not known.`);
  return report(
    {
      json: {
        channel,
        parameter: swept?.parameter.key,
        rate,
        length,
        fer,
        ber,
        side,
        ...figures,
        ...values,
        details: one?.describe?.(),
        curve,
      },
      facts: [
        ["rate", rate],
        ["length", length],
        ...named(figures),
        ...Object.values(limits).map(([label, value]): Fact => [label, value]),
      ],
      table: flags.at && curve && [[swept?.parameter.key ?? "", ...heading], ...curve.map(Object.values)],
      plot: swept && curve && plotOf(swept, curve, channel),
    },
    flags,
  );
}

export function defineCapacity(command: Command): void {
  addCodeArgument(
    command.description("a channel's capacity and Shannon limit, and the limit at a finite length"),
    "[code]",
  )
    .option(
      "--channel <channel>",
      "as for simulate; with its main key, also the figures at that setting",
      "awgn",
    )
    .addOption(numberOption("--rate <r>", "in place of a code's (default: 1/2)", { min: 0.001, max: 1000 }))
    .addOption(integerOption("--length <n>", "sent bits, in place of a code's", 2, 1_000_000))
    .addOption(
      numberOption("--fer <rate>", "the frame error rate to reach", { min: 1e-15, max: 0.9 }).default(1e-3),
    )
    .option("--at <list>", "values of the main key to list: 1,2,2.5 or FROM:STEP:TO", parsePoints)
    .addOption(
      numberOption("--ber <rate>", "also the limits where this share of bits may be wrong", {
        min: 0,
        max: 0.49,
      }),
    )
    .addOption(
      numberOption(
        "--side <p>",
        "also the limits where the receiver has the message with this share flipped",
        { min: 1e-9, max: 0.5 },
      ).conflicts(["ber", "length"]),
    )
    .option("--markers [list]", "choose markers for indel or deletion, by effective capacity: 01,001+110")
    .option("--spacing <list>", "the bits between markers to try: 9,19 or FROM:STEP:TO", parsePoints)
    .addOption(seedOption());
  addExamples(
    addCurveOptions(command).action(run),
    "parityforge analyze capacity --channel bsc:p=0.05",
    "parityforge analyze capacity ccsds-tc128 --fer 1e-4 --plot capacity.svg",
    "parityforge analyze capacity --channel indel:p=0.005 --markers 01 --spacing 9,19,39",
  );
}
