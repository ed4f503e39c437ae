// Which other conventions would make the model give what the user's decoder gave.

import { largestOf } from "../../../src/core/decoding/settings.ts";
import { unlessRefused } from "../../../src/input/errors.ts";
import type { AnyDecoderOptions, AnyDecoderSettings } from "../../../src/registry/decoders.ts";
import { flagWords } from "../../folder/command-line.ts";
import type { ReceivedFrame } from "../../plan/probes/frames.ts";
import { decoderQuestion, isRightAnswer } from "./compare.ts";
import type { Reference } from "./stimulus.ts";
import type { Transcript } from "./transcript.ts";

type Habits = { readonly [Key in keyof AnyDecoderOptions]?: AnyDecoderOptions[Key] | undefined } & {
  readonly invert?: boolean | undefined;
};

/** A way for a decoder to differ from the model. Each phrase follows "your decoder". */
interface Departure {
  /** The one option that makes the model follow it. */
  readonly habit: Habits;
  readonly does: string;
  /** What a decoder does that lacks the habit. */
  readonly otherwise: string;
}

export interface Diagnosis {
  /** The flags to add, and those to drop. */
  readonly add: readonly string[];
  readonly drop: readonly string[];
  /** How many answers then match: all that were read. */
  readonly frames: number;
  readonly message: string;
}

function departuresFrom({ posteriorBits = 8, checkMax, normalise = 1 }: AnyDecoderSettings): Departure[] {
  const top = largestOf(posteriorBits);
  const departure = (habit: Habits, does: string, otherwise: string): Departure => ({
    habit,
    does,
    otherwise,
  });
  return [
    departure({ saturation: "symmetric" }, `saturates at ±${top}`, `saturates at -${top + 1} and ${top}`),
    departure({ freeze: false }, "never freezes a posterior", "freezes a posterior at full scale"),
    ...(normalise === 1
      ? []
      : [departure({ rounding: "truncate" }, "truncates when it normalises", "rounds when it normalises")]),
    departure({ clipFirst: true }, `clips to ${checkMax} before the minimum`, "clips after the offset"),
    departure({ stop: "syndrome" }, "stops on the syndrome alone", "goes on while a message bit is 0"),
    departure({ invert: true }, "takes a positive LLR for 1", "takes a positive LLR for 0"),
    departure({ schedule: "flooding" }, "updates every check at once", "updates one check after another"),
    departure({ earlyStop: false }, "runs every iteration", "stops early"),
  ];
}

/** Every choice of one or more, the fewest first. */
function mixesOf<T>(items: readonly T[]): T[][] {
  return Array.from({ length: 2 ** items.length - 1 }, (_, index) =>
    items.filter((_item, place) => ((index + 1) >> place) & 1),
  ).sort((a, b) => a.length - b.length);
}

function has(habits: Habits, { habit }: Departure): boolean {
  return Object.entries(habit).every(([key, value]) => habits[key as keyof Habits] === value);
}

/** The model with each of these departures switched. Undefined where its decoder has no such option. */
function switched({ code }: Reference, present: Habits, mix: readonly Departure[]): Reference | undefined {
  const changes = mix.flatMap((one) =>
    Object.entries(one.habit).map(([key, value]) => [key, has(present, one) ? undefined : value]),
  );
  const { invert = false, ...all }: Habits = { ...present, ...Object.fromEntries(changes) };
  const options = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  return unlessRefused(() => ({ code, decoder: code.createDecoder(options), inverted: invert }));
}

function describe(present: Habits, mix: readonly Departure[], frames: number): Diagnosis {
  const flagsOf = (had: boolean): string[] =>
    mix
      .filter((one) => has(present, one) === had)
      .map(({ habit }) => (habit.invert ? "--invert" : flagWords(habit).join(" ")));
  const [add, drop] = [flagsOf(false), flagsOf(true)];
  const phrases = mix.map((one) => (has(present, one) ? one.otherwise : one.does));
  const advice = Object.entries({ add, drop }).flatMap(([verb, flags]) =>
    flags.length === 0 ? [] : [`${verb} \`${flags.join(" ")}\``],
  );
  const does = new Intl.ListFormat("en-GB").format(phrases);
  return { add, drop, frames, message: `your decoder ${does}: ${advice.join(", and ")}` };
}

/**
 * The fewest changes under which every answer matches, those still to come included.
 * `goOn` is asked before each trial.
 */
export async function diagnose(
  reference: Reference,
  frames: readonly ReceivedFrame[],
  transcript: Transcript,
  failed: number,
  goOn: () => boolean,
): Promise<Diagnosis | undefined> {
  if (transcript.answered <= failed && !(await transcript.nextAnswer())) return undefined;
  const settings: AnyDecoderSettings = reference.decoder.settings;
  const present = { ...settings, invert: reference.inverted };
  let hardest = failed;
  async function explains(other: Reference): Promise<boolean> {
    const matches = (frame: number): boolean => {
      const lines = transcript.answers.get(frame);
      const right =
        lines === undefined || isRightAnswer(decoderQuestion(other, frames[frame] as ReceivedFrame), lines);
      if (!right) hardest = frame;
      return right;
    };
    // What refuted the last mix is the likeliest to refute this one.
    if (![...new Set([hardest, ...transcript.answers.keys()])].every(matches)) return false;
    while (transcript.answered < frames.length && (await transcript.nextAnswer())) {
      if (!matches(transcript.answered - 1)) return false;
    }
    return true;
  }
  for (const mix of mixesOf(departuresFrom(settings))) {
    if (!goOn()) break;
    const other = switched(reference, present, mix);
    if (other !== undefined && (await explains(other))) return describe(present, mix, transcript.answered);
  }
  return undefined;
}
