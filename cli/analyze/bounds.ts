import type { Command } from "commander";
import { rateBound, regularGrowth } from "../../src/analysis/bounds/distance.ts";
import { EnsembleBound, randomExponent } from "../../src/analysis/bounds/exponent.ts";
import { type Mixture, mixtureOf } from "../../src/analysis/symmetric.ts";
import { channelType, mainSetting } from "../../src/channels/registry.ts";
import { SweptParameter, shannonLimit } from "../../src/channels/swept-parameter.ts";
import { Recipe } from "../../src/core/recipe.ts";
import { InputError, oneOf } from "../../src/input/errors.ts";
import { bisect, evenSteps } from "../../src/math/numeric/roots.ts";
import { parsePoints } from "../../src/simulation/sweep.ts";
import { rounded } from "../io/terminal.ts";
import { addExamples } from "../options/common.ts";
import { flipFindings, lengthOption } from "./finite-ensemble.ts";
import { addCurveOptions, type ReportFlags, report } from "./report.ts";
import { addSubject, loadRegular, type Regular, type SubjectFlags } from "./subject.ts";

interface Flags extends SubjectFlags, ReportFlags {
  readonly channel: string;
  readonly at?: readonly number[];
  readonly length?: number;
  readonly flips?: readonly number[];
}

function runAtLength(regular: Regular, flags: Flags): Promise<void> {
  if (flags.channel !== "bsc" || flags.at !== undefined)
    throw new InputError("the bound at one length goes by --flips. Leave out --channel and --at.");
  const length = flags.length ?? ("code" in regular.source ? regular.subject.size.sentBits : undefined);
  if (length === undefined)
    throw new InputError("an ensemble has no length. Give one, such as --length 504.");
  return report(flipFindings(regular, length, flags.flips), flags);
}

function run(text: string | undefined, flags: Flags): Promise<void> {
  const regular = loadRegular(text, flags);
  if ((flags.length ?? flags.flips) !== undefined) return runAtLength(regular, flags);
  const { j, k, source, subject } = regular;
  if (j < 3)
    throw new InputError(
      `with j=${j} the distance does not grow with the length, so no exponent is above 0.`,
    );
  const rate = 1 - j / k;
  const size = { messageBits: rate * subject.size.sentBits, sentBits: subject.size.sentBits };
  const { key, label, logarithmic } = channelType(flags.channel).parameter(size);
  const given = flags.at === undefined ? mainSetting(flags.channel, size) : undefined;
  const channel = given === undefined ? flags.channel : new Recipe(flags.channel).without(key);
  oneOf("channel for these bounds,", new Recipe(channel).name, ["bsc", "awgn", "bec"]);
  if (new Recipe(channel).has("side"))
    throw new InputError("these bounds take no side information. Leave out side.");
  const swept = new SweptParameter(channel, size);
  const lawAt = (setting: number): Mixture => mixtureOf(swept.channelAt(setting)) as Mixture;
  const bound = new EnsembleBound(regularGrowth(j, k));
  const edge = bisect((place) => bound.isReliable(lawAt(swept.setting(place))), 1, 0, 1e-6);
  const breakpoint = rounded(swept.setting(edge));
  const limit = shannonLimit(channel, size) ?? breakpoint;
  const flips = channelType(channel).name === "bsc";
  const rateLimit = flips ? rounded(bisect((p) => rateBound(k, p) >= rate, 0, 0.5)) : undefined;
  const usual = evenSteps(limit, logarithmic ? breakpoint / 20 : breakpoint + 4, 19).map((at) =>
    rounded(at, 3),
  );
  const curve = (flags.at ?? (given === undefined ? usual : [given])).map((at) => ({
    at,
    exponent: rounded(bound.exponent(lawAt(at)), 4),
    random: rounded(randomExponent(lawAt(at), rate), 4),
    ...(flips && { rateBound: rounded(rateBound(k, at)) }),
  }));
  const line = (which: "exponent" | "random") => curve.map((point) => ({ x: point.at, y: point[which] }));
  const name = `(${j},${k})`;
  const limits = { breakpoint, rateBoundLimit: rateLimit, shannonLimit: limit };
  return report(
    {
      json: { ...source, j, k, rate, channel, parameter: key, ...limits, curve },
      facts: [
        [`maximum-likelihood breakpoint, ${label}`, breakpoint],
        [`limit of any code with checks of ${k} bits`, rateLimit],
        ["Shannon limit", limit],
      ],
      table: [
        [key, "exponent", "random code's", ...(flips ? ["highest rate"] : [])],
        ...curve.map(Object.values),
      ],
      plot: {
        x: { label },
        y: { label: "error exponent (nats a bit)" },
        series: [
          { name, style: "solid", points: line("exponent") },
          { name: "random code", style: "dashed", points: line("random") },
        ],
        markers: [{ x: breakpoint, label: "breakpoint", series: name }],
      },
    },
    flags,
  );
}

export function defineBounds(command: Command): void {
  addSubject(
    command.description("Gallager's breakpoint, rate bound and error exponents, for a regular ensemble"),
  )
    .option("--channel <channel>", "bsc, awgn or bec", "bsc")
    .option("--at <list>", "where to give the exponents: 0.02,0.05 or FROM:STEP:TO", parsePoints)
    .addOption(lengthOption("bound the frames lost at this length instead, by the flips in a frame"))
    .option("--flips <list>", "the flips for that bound: 32,37,41 or FROM:STEP:TO", parsePoints);
  addExamples(
    addCurveOptions(command).action(run),
    "parityforge analyze bounds --ensemble j=3,k=6 --plot exponents.svg",
    "parityforge analyze bounds --ensemble j=3,k=6 --length 504 --flips 30:2:46",
  );
}
