import type { JsonObject } from "../input/json.ts";
import { type Counts, type Rates, ratesOf, sumCounts } from "./counts.ts";

export const RESULT_FORMAT = "parityforge-simulation";
export const RESULT_VERSION = 1;

/** `shard` and `unfinished` mean that frames are still to come. */
export const STOPS = ["errors", "frames", "time", "shard", "unfinished"] as const;
export type Stop = (typeof STOPS)[number];

/** What ends each point; null where there is no such limit. */
export interface StopRule {
  readonly errors: number | null;
  readonly frames: number | null;
  readonly seconds: number | null;
}

export interface RunSettings {
  /** Both are without the swept key. */
  readonly code: string;
  readonly channel: string;
  /** The key that `at` sets, such as `channel.ebn0`; null for a single point that sets none. */
  readonly sweep: string | null;
  /** With every default spelt out. */
  readonly decoder: JsonObject;
  readonly seed: number;
  readonly limits: StopRule;
  /** The SHA-256 of each file that the code or the channel names. */
  readonly files: Readonly<Record<string, string>>;
}

export interface PointSettings {
  readonly at: number | null;
  readonly codeId: string;
  readonly messageBits: number;
  readonly sentBits: number;
  /** Frames that share the channel's state. */
  readonly runFrames: number;
  /** Where a key of the code is swept, and this point's defaults are not the first point's. */
  readonly decoder?: JsonObject;
}

/** Frames from the first number up to, and without, the second. */
export type Span = readonly [number, number];

export interface PointResult extends PointSettings, Counts, Rates {
  readonly stoppedBy: Stop;
  /** The frames that were counted. */
  readonly spans: readonly Span[];
}

/** It holds nothing of the machine, the engine or the clock, so equal runs give equal bytes. */
export interface RunResult extends RunSettings {
  readonly format: typeof RESULT_FORMAT;
  readonly version: typeof RESULT_VERSION;
  /** False for a shard, a merge that lacks some, and an interrupted run. */
  readonly complete: boolean;
  readonly points: readonly PointResult[];
}

export function pointResult(
  { at, codeId, messageBits, sentBits, runFrames, decoder }: PointSettings,
  counts: Counts,
  spans: readonly Span[],
  stoppedBy: Stop,
): PointResult {
  return {
    at,
    ...sumCounts([counts]),
    ...ratesOf(counts, messageBits, runFrames),
    stoppedBy,
    spans: spans.filter(([first, end]) => end > first),
    codeId,
    messageBits,
    sentBits,
    runFrames,
    ...(decoder && { decoder }),
  };
}

export function runResult(settings: RunSettings, points: readonly PointResult[]): RunResult {
  const { code, channel, sweep, decoder, seed, limits, files } = settings;
  return {
    format: RESULT_FORMAT,
    version: RESULT_VERSION,
    code,
    channel,
    sweep,
    decoder,
    seed,
    limits,
    files,
    complete: points.every(({ stoppedBy }) => stoppedBy !== "shard" && stoppedBy !== "unfinished"),
    points,
  };
}

/** The limit on errors or frames that the counts have reached. */
export function limitReached({ frames, frameErrors }: Counts, limits: StopRule): Stop | undefined {
  if (frameErrors >= (limits.errors ?? Infinity)) return "errors";
  return frames >= (limits.frames ?? Infinity) ? "frames" : undefined;
}
