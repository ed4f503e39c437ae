import { sha256 } from "@noble/hashes/sha2.js";
import { isExchangeDecoder } from "../channels/channel.ts";
import { joinChannel } from "../channels/receiver.ts";
import { channelType, mainSetting } from "../channels/registry.ts";
import { hexId } from "../core/code.ts";
import type { DecoderOptions } from "../core/decoding/options.ts";
import { Recipe, withKey } from "../core/recipe.ts";
import { InputError } from "../input/errors.ts";
import { parseNumber, type Range } from "../input/numbers.ts";
import { toHex } from "../math/algebra/bits.ts";
import { clamp } from "../math/numeric/arrays.ts";
import { captureCode, recordFiles, type SourcedCode } from "../registry/code-source.ts";
import { optionsOver } from "../registry/decoders.ts";
import type { FileReader } from "../registry/resolve.ts";
import type { PointSettings, RunSettings, StopRule } from "./result.ts";
import { DEFAULT_LIMITS, settlePoint } from "./simulate.ts";

const MAX_POINTS = 1000;
const ANY_NUMBER: Range = { min: -1e15, max: 1e15 };

export interface SweepRequest {
  readonly code: string;
  readonly channel: string;
  /** `code.KEY` or `channel.KEY`; by default the channel's main parameter. */
  readonly sweep?: string | undefined;
  readonly at?: readonly number[] | undefined;
  readonly decoder: DecoderOptions;
  readonly seed: number;
  readonly limits: StopRule;
}

export interface SweepPoint extends PointSettings {
  readonly sourced: SourcedCode;
  /** With every key in place. */
  readonly channel: string;
}

/** A run whose every point has been checked, so that a mistake in the last does not wait for the first. */
export interface Sweep extends RunSettings {
  readonly options: DecoderOptions;
  readonly points: readonly SweepPoint[];
  /** The files as they were when the sweep was planned. */
  readonly file: FileReader;
}

export function stopRule(errors?: number, frames?: number, seconds?: number): StopRule {
  if ((errors ?? frames ?? seconds) === undefined) return { ...DEFAULT_LIMITS, seconds: null };
  return { errors: errors ?? null, frames: frames ?? null, seconds: seconds ?? null };
}

function expandRange(item: string): number[] {
  const [from = 0, step, to, ...more] = item.split(":").map((part) => parseNumber("--at", part, ANY_NUMBER));
  if (step === undefined) return [from];
  const steps = to === undefined || more.length > 0 ? -1 : Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MAX_POINTS)) {
    throw new InputError(
      `--at ${item} is not a range FROM:STEP:TO of 1 to ${MAX_POINTS} points, such as 1:0.5:3.`,
    );
  }
  // Rounding to the size of the step makes 0.1 + 0.2 the point 0.3, and -0.3 + 3 * 0.1 the point 0.
  const places = clamp(9 - Math.floor(Math.log10(Math.abs(step))), 0, 100);
  return Array.from({ length: steps + 1 }, (_, index) => Number((from + index * step).toFixed(places)) + 0);
}

/** Reads numbers and ranges FROM:STEP:TO, joined by commas. */
export function parsePoints(text: string): number[] {
  const points = text.split(",").flatMap(expandRange);
  if (points.length > MAX_POINTS) throw new InputError(`--at takes at most ${MAX_POINTS} points.`);
  return points;
}

function splitSweep(sweep: string): { readonly ofCode: boolean; readonly key: string } {
  const [, owner, key] = /^(code|channel)\.([A-Za-z][\w-]*)$/.exec(sweep) ?? [];
  if (key !== undefined) return { ofCode: owner === "code", key };
  throw new InputError(
    `--sweep must be code.KEY or channel.KEY, such as channel.sigma, not ${JSON.stringify(sweep)}.`,
  );
}

/** Without `at`, `awgn:ebn0=2` is the sweep of `awgn` at 2. */
function findAxis(
  { channel, sweep, at }: SweepRequest,
  load: () => SourcedCode,
): { channel: string; sweep: string | null; at: readonly (number | null)[] } {
  if (sweep !== undefined && at === undefined)
    throw new InputError("--sweep needs --at, the values of its key.");
  if (sweep !== undefined && at !== undefined) return { channel, sweep, at };
  const { code } = load();
  const { key } = channelType(channel).parameter(code);
  if (at !== undefined) return { channel, sweep: `channel.${key}`, at };
  const given = mainSetting(channel, code);
  if (given === undefined) return { channel, sweep: null, at: [null] };
  return { channel: new Recipe(channel).without(key), sweep: `channel.${key}`, at: [given] };
}

export function planSweep(request: SweepRequest, readFile: FileReader): Sweep {
  const { seed, limits } = request;
  const files = new Map<string, Uint8Array>();
  const file = recordFiles(readFile, files);
  let unswept: SourcedCode | undefined;
  const load = (): SourcedCode => {
    unswept ??= captureCode(request.code, file);
    return unswept;
  };
  const axis = findAxis(request, load);
  const { ofCode, key } = axis.sweep === null ? { ofCode: false, key: "" } : splitSweep(axis.sweep);
  const codes = axis.at.map((at) =>
    ofCode && at !== null ? captureCode(withKey(request.code, key, at), file) : load(),
  );
  const options = optionsOver(request.channel, (codes[0] as SourcedCode).code, request.decoder);
  const decoders = new Map(
    [...new Set(codes)].map((sourced) => [sourced, sourced.code.createDecoder(options)]),
  );
  const first = { ...[...decoders.values()][0]?.settings };
  const points = codes.map((sourced, index): SweepPoint => {
    const { messageBits, sentBits } = sourced.code;
    const at = axis.at[index] ?? null;
    const text = ofCode || at === null ? axis.channel : withKey(axis.channel, key, at);
    const { channel } = settlePoint(sourced.code, { channel: text, seed, file });
    const decoder = decoders.get(sourced);
    if (decoder !== undefined && isExchangeDecoder(decoder)) decoder.exchange(channel);
    else if (decoder !== undefined) joinChannel(channel, decoder, sentBits);
    return {
      at,
      codeId: hexId(sourced.code),
      messageBits,
      sentBits,
      runFrames: channel.runFrames ?? 1,
      ...(JSON.stringify(decoder?.settings) !== JSON.stringify(first) && {
        decoder: { ...decoder?.settings },
      }),
      sourced,
      channel: text,
    };
  });
  return {
    code: request.code.trim(),
    channel: axis.channel.trim(),
    sweep: axis.sweep,
    decoder: first,
    seed,
    limits,
    files: Object.fromEntries([...files].map(([path, bytes]) => [path, toHex(sha256(bytes))])),
    options,
    points,
    file,
  };
}
