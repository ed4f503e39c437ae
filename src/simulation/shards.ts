import { InputError } from "../input/errors.ts";
import { sumCounts } from "./counts.ts";
import {
  limitReached,
  type PointResult,
  type PointSettings,
  pointResult,
  type RunResult,
  type RunSettings,
  runResult,
  type Span,
  type StopRule,
} from "./result.ts";

const MAX_SHARDS = 1_000_000;

/** Number `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE_RUN: Shard = { index: 1, count: 1 };

export interface NamedResult {
  /** For messages. */
  readonly name: string;
  readonly result: RunResult;
}

export function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InputError(
    `--shard must be I/N with 1 <= I <= N <= ${MAX_SHARDS}, such as 1/4, not ${JSON.stringify(text)}.`,
  );
}

/** A shard cannot know how many errors the others see, so only a count of frames can be divided. */
export function checkShardable(flag: string, { errors, frames }: Pick<StopRule, "errors" | "frames">): void {
  if (frames === null) throw new InputError(`${flag} needs --frames, the total over all shards.`);
  if (errors !== null && errors < frames) {
    throw new InputError(
      `${flag} cannot stop by --errors, as no shard sees the others'. Give --frames alone.`,
    );
  }
}

/** A shard's share of the frames, in whole runs. */
export function shardSpan(frames: number, runFrames: number, { index, count }: Shard): Span {
  const runs = BigInt(Math.ceil(frames / runFrames));
  const edge = (shard: number): number => runFrames * Number((runs * BigInt(shard)) / BigInt(count));
  return [edge(index - 1), edge(index)];
}

type Run = RunSettings & { readonly points: readonly PointSettings[] };

/** What decides a run's frames, by name: the value to show, and the one to compare. */
function decidingSettings(run: Run): Map<string, readonly [string, string]> {
  const plain = (value: unknown): [string, string] => [String(value), String(value)];
  // A file counts by its contents, since its path may differ from one machine to the next.
  const withFiles = (text: string): [string, string] => {
    const named = Object.entries(run.files).filter(([path]) => text.includes(path));
    return [
      [text, ...named.map(([, hash]) => `(SHA-256 ${hash.slice(0, 8)})`)].join(" "),
      named.reduce((replaced, [path, hash]) => replaced.replaceAll(path, hash), text),
    ];
  };
  return new Map([
    ["the code", withFiles(run.code)],
    ["the channel", withFiles(run.channel)],
    ["the swept key", plain(run.sweep)],
    ["--at", plain(run.points.map(({ at }) => at))],
    ["--seed", plain(run.seed)],
    ["the code's id", plain(run.points.map(({ codeId }) => codeId))],
    [
      "the frame's size",
      plain(run.points.map((point) => [point.messageBits, point.sentBits, point.runFrames])),
    ],
    ...Object.entries(run.decoder).map(
      ([key, value]) => [`the decoder setting "${key}"`, plain(JSON.stringify(value))] as const,
    ),
  ]);
}

/** The first setting, limits aside, in which two runs differ, as a phrase. */
export function settingsDifference(a: Run, b: Run): string | undefined {
  const [first, second] = [decidingSettings(a), decidingSettings(b)];
  for (const what of new Set([...first.keys(), ...second.keys()])) {
    const [shownA = "none", comparedA] = first.get(what) ?? [];
    const [shownB = "none", comparedB] = second.get(what) ?? [];
    if (comparedA !== comparedB) return `${what}: ${shownA} against ${shownB}`;
  }
  return undefined;
}

function mergePoint(shards: readonly NamedResult[], index: number, limits: StopRule): PointResult {
  const points = shards.map(({ name, result }) => ({ name, point: result.points[index] as PointResult }));
  const pieces = points
    .flatMap(({ name, point }) => point.spans.map(([first, end]) => ({ name, first, end })))
    .sort((a, b) => a.first - b.first);
  const spans: Span[] = [];
  pieces.forEach(({ name, first, end }, place) => {
    const before = pieces[place - 1];
    if (before !== undefined && before.end > first) {
      throw new InputError(
        `${before.name} and ${name} overlap: both hold frames ${first} to ${Math.min(end, before.end) - 1}. ` +
          "Give each shard once.",
      );
    }
    spans.push([before?.end === first ? (spans.pop() as Span)[0] : first, end]);
  });
  const counts = sumCounts(points.map(({ point }) => point));
  const { point } = points[0] as (typeof points)[number];
  const stop = limitReached(counts, limits) ?? (points.length === 1 ? point.stoppedBy : "shard");
  return pointResult(point, counts, spans, stop);
}

/** Adds up shards. All of them give exactly the result of one run; fewer give one that is not `complete`. */
export function mergeResults(shards: readonly [NamedResult, ...NamedResult[]]): RunResult {
  const [{ name, result: first }] = shards;
  for (const { name: other, result } of shards) {
    const [frames, otherFrames] = [first.limits.frames, result.limits.frames];
    const difference =
      settingsDifference(first, result) ??
      (frames === otherFrames ? undefined : `--frames: ${frames} against ${otherFrames}`);
    if (difference !== undefined) {
      throw new InputError(
        `${name} and ${other} differ in ${difference}. Shards must come from one command, with only --shard changed.`,
      );
    }
  }
  return runResult(
    first,
    first.points.map((_, index) => mergePoint(shards, index, first.limits)),
  );
}
