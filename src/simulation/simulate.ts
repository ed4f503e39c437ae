import type { Channel } from "../channels/channel.ts";
import { channelAt, mainSetting, resolveChannel } from "../channels/registry.ts";
import type { Code, Decoder } from "../core/code.ts";
import type { Resolver } from "../core/family.ts";
import { checkNumber, type Range } from "../input/numbers.ts";
import { DEFAULT_SEED, SEED_RANGE } from "../math/random.ts";
import type { AnyDecoderOptions } from "../registry/decoders.ts";
import { checkDecoderOptions } from "../registry/decoders.ts";
import { type Counts, noCounts, type Rates, ratesOf, tally } from "./counts.ts";
import { modelTrial, type NoiseKey, noiseKey } from "./trial.ts";

export const DEFAULT_LIMITS = { errors: 100, frames: 1e6 } as const;
export const COUNT_RANGE: Range = { min: 1, max: 1e15, integer: true };

/** A point ends at whichever comes first. With neither, at 100 errors or a million frames. */
export interface Limits {
  readonly errors?: number | undefined;
  /** Rounded up to whole runs. */
  readonly frames?: number | undefined;
}

export interface Experiment {
  /** A CHANNEL; `awgn` by default. */
  readonly channel?: string | undefined;
  /** Options, or a decoder of the caller's own making. */
  readonly decoder?: AnyDecoderOptions | Decoder | undefined;
  readonly seed?: number | undefined;
  /** Supplies the files that the channel names. */
  readonly file?: Resolver["file"] | undefined;
}

export interface PointOptions extends Experiment, Limits {
  /** The channel's main parameter, unless `channel` holds it. */
  readonly at?: number | undefined;
}

/** A point's channel, and the key that fixes its frames. */
export interface SettledPoint {
  /** The CHANNEL with every key in place. */
  readonly text: string;
  readonly channel: Channel;
  readonly key: NoiseKey;
}

export function fillLimits({ errors, frames }: Limits): { errors: number; frames: number } {
  if (errors === undefined && frames === undefined) return DEFAULT_LIMITS;
  return {
    errors: checkNumber("errors", errors ?? COUNT_RANGE.max, COUNT_RANGE),
    frames: checkNumber("frames", frames ?? COUNT_RANGE.max, COUNT_RANGE),
  };
}

function decoderOf(code: Code, { decoder = {} }: Experiment): Decoder {
  return "decode" in decoder ? decoder : code.createDecoder(checkDecoderOptions(decoder));
}

export function settlePoint(code: Code, options: PointOptions): SettledPoint {
  const { channel: given = "awgn", at, seed = DEFAULT_SEED, file } = options;
  const text = at === undefined ? given : channelAt(given, code, at);
  const channel = resolveChannel(text, code, file);
  return {
    text,
    channel,
    key: noiseKey(checkNumber("seed", seed, SEED_RANGE), mainSetting(text, code) ?? 0),
  };
}

/** Measures one point on the model, in this thread. The `simulate` command gives the same counts. */
export function simulatePoint(code: Code, options: PointOptions): Counts & Rates {
  const { channel, key } = settlePoint(code, options);
  const trial = modelTrial(code, decoderOf(code, options), channel, key);
  const { errors, frames } = fillLimits(options);
  const { runFrames = 1 } = channel;
  const counts = noCounts();
  while (counts.frames < frames && counts.frameErrors < errors) {
    // No frame is wasted, since each brings one error at most.
    const wanted = Math.min(frames - counts.frames, errors - counts.frameErrors, 1024);
    tally(counts, trial(counts.frames, runFrames * Math.ceil(wanted / runFrames)), runFrames, errors);
  }
  return { ...counts, ...ratesOf(counts, code.messageBits, runFrames) };
}
