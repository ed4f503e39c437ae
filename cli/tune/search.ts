import { flagWords } from "../../generator/folder/command-line.ts";
import { settingFor, withSimulator } from "../../generator/simulation/simulator.ts";
import { subjectOfCode } from "../../src/analysis/ensemble/subject.ts";
import { evolvedQuantisers } from "../../src/analysis/evolution/quantiser.ts";
import { equivalentDecibels } from "../../src/channels/capacity.ts";
import { isExchangeDecoder } from "../../src/channels/channel.ts";
import { channelAt, channelType, resolveChannel } from "../../src/channels/registry.ts";
import { SweptParameter } from "../../src/channels/swept-parameter.ts";
import { LdpcCode } from "../../src/codes/ldpc/code.ts";
import type { Code } from "../../src/core/code.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { InputError, UnmetError, unlessRefused } from "../../src/input/errors.ts";
import { SEED_RANGE } from "../../src/math/random.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import type { AnyDecoderSettings } from "../../src/registry/decoders.ts";
import { COUNT_RANGE } from "../../src/simulation/simulate.ts";
import { PROPOSERS, tuneSettings } from "../../src/simulation/tuning.ts";
import { readFileIfPresent } from "../io/files.ts";
import type { Progress } from "../io/progress.ts";

export interface Goal {
  readonly channel: string;
  readonly fer: number;
  readonly errors: number;
  readonly seed: number;
}

/** What sets the pace, and changes no result. */
export interface Pace {
  readonly progress: Progress;
  readonly workers?: number | undefined;
}

/** Where a decoder reaches the goal. */
export interface OperatingPoint {
  readonly settings: AnyDecoderSettings;
  readonly at: number;
  /** Against `float`. Null without that decoder, or on a channel whose capacity is not known. */
  readonly lossDb: number | null;
}

export interface Tuned extends Goal, OperatingPoint {
  readonly code: string;
  /** The options that give the tuned decoder. */
  readonly flags: string;
  readonly defaults: OperatingPoint;
  readonly float: { readonly at: number } | null;
}

/** What the search may change. */
const TUNED_KEYS = ["llrScale", "llrMax", "checkMax", "offset", "offsets", "levels", "margins"] as const;

/** `float` with the same schedule and iterations, where the code has it. */
function referenceOf(
  code: Code,
  { schedule, iterations, prior }: AnyDecoderSettings,
): DecoderOptions | undefined {
  const shared = Object.entries({ schedule, iterations, prior }).filter(([, value]) => value !== undefined);
  return unlessRefused(
    () => code.createDecoder({ decoder: "float", ...Object.fromEntries(shared) }).settings,
  );
}

function lossOf(code: Code, channel: string, at: number, floatAt: number | undefined): number | null {
  if (floatAt === undefined) return null;
  const [own, reference] = [at, floatAt].map((value) => {
    if (channelType(channel).name === "awgn") return value;
    const { capacity } = resolveChannel(channelAt(channel, code, value), code, readFileIfPresent);
    return capacity === undefined ? undefined : equivalentDecibels(capacity);
  });
  return own === undefined || reference === undefined ? null : Number((own - reference).toFixed(3));
}

/** The settings that lose fewest frames at `goal.at`. */
export function searchSettings(
  sourced: SourcedCode,
  given: DecoderOptions,
  goal: Goal & { readonly at: number },
  { progress, workers }: Pace,
): Promise<AnyDecoderSettings> {
  const { code } = sourced;
  progress.update(0.05, "density evolution");
  const subject = code instanceof LdpcCode ? subjectOfCode(code) : undefined;
  const swept = new SweptParameter(goal.channel, code, readFileIfPresent);
  let trials = 0;
  return tuneSettings({
    code,
    given,
    starts: subject === undefined ? [] : evolvedQuantisers(subject, given, swept),
    proposers: PROPOSERS,
    async countErrors(decoder, limit) {
      progress.update(0.1 + (0.5 * trials) / (trials + 8), `trial ${++trials}`);
      // The search has frames of its own, so that what it finds by luck does not show as a gain.
      const seed = goal.seed === SEED_RANGE.max ? 0 : goal.seed + 1;
      const point = {
        channel: goal.channel,
        at: goal.at,
        seed,
        frames: Math.ceil((2 * goal.errors) / goal.fer),
      };
      const errors = Math.min(limit, COUNT_RANGE.max);
      return (
        await withSimulator(sourced, { decoder, workers }, (simulator) =>
          simulator.measure({ ...point, errors, file: readFileIfPresent }),
        )
      ).frameErrors;
    },
  });
}

export async function tune(
  sourced: SourcedCode,
  given: DecoderOptions,
  goal: Goal,
  pace: Pace,
): Promise<Tuned> {
  const { code } = sourced;
  const { progress, workers } = pace;
  const reach = (decoder: DecoderOptions): Promise<number | undefined> =>
    settingFor(sourced, { decoder, workers }, { ...goal, file: readFileIfPresent });
  const usual = code.createDecoder(given);
  const defaults = usual.settings;
  if (usual.decodeFloat !== undefined)
    throw new InputError(
      `${defaults.decoder} is a reference, and has nothing to tune. Choose another --decoder.`,
    );
  if (isExchangeDecoder(usual))
    throw new InputError(
      `${code.name} asks for bytes until it succeeds, so there is no error rate to tune. Compare rates with \`parityforge simulate\`.`,
    );

  progress.update(0, "the defaults");
  const start = await reach(defaults);
  if (start === undefined) {
    throw new UnmetError(
      `this decoder never reaches a frame error rate of ${goal.fer} on ${goal.channel}. Try more bits, another decoder or a higher --fer.`,
    );
  }
  const found = await searchSettings(sourced, given, { ...goal, at: start }, pace);
  progress.update(0.6, "the best");
  const foundAt = JSON.stringify(found) === JSON.stringify(defaults) ? undefined : await reach(found);
  const { noisy, clean } = channelType(goal.channel).parameter(code);
  const gained = foundAt !== undefined && (start - foundAt) * (clean - noisy) >= 0;
  const [settings, at] = gained ? [found, foundAt] : [defaults, start];

  progress.update(0.7, "float");
  const reference = referenceOf(code, defaults);
  const floatAt = reference && (await reach(reference));
  const chosen = Object.fromEntries(TUNED_KEYS.map((key) => [key, (settings as AnyDecoderSettings)[key]]));
  return {
    code: sourced.source.text,
    ...goal,
    at,
    lossDb: lossOf(code, goal.channel, at, floatAt),
    flags: flagWords({ ...given, ...chosen }).join(" "),
    settings,
    defaults: { settings: defaults, at: start, lossDb: lossOf(code, goal.channel, start, floatAt) },
    float: floatAt === undefined ? null : { at: floatAt },
  };
}
