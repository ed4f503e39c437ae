import { InputError } from "../input/errors.ts";
import { DEFAULT_SEED } from "../math/random.ts";
import { checkDecoderOptions } from "../registry/decoders.ts";
import { givenFiles } from "../registry/resolve.ts";
import { limitReached, pointResult, type RunResult, runResult } from "../simulation/result.ts";
import { type Limits, simulatePoint } from "../simulation/simulate.ts";
import { planSweep, stopRule } from "../simulation/sweep.ts";
import type { CodecOptions } from "./codec.ts";

export interface SimulationOptions extends CodecOptions, Limits {
  /** `awgn` by default. */
  readonly channel?: string | undefined;
  /** Values of the channel's main key, or of the one that `sweep` names. */
  readonly at?: readonly number[] | undefined;
  /** `code.KEY` or `channel.KEY`. */
  readonly sweep?: string | undefined;
  readonly seed?: number | undefined;
}

/** Measures error rates on the model, in this thread. The result equals that of `parityforge simulate --json`. */
export function simulate(code: string, options: SimulationOptions): RunResult {
  const { channel = "awgn", at, sweep, seed = DEFAULT_SEED, errors, frames, files, ...rest } = options;
  if (typeof code !== "string" || typeof channel !== "string") {
    throw new InputError('a code and a channel are named by strings, such as "ccsds-tc512" and "awgn".');
  }
  if (at !== undefined && !(Array.isArray(at) && at.length > 0 && at.every(Number.isFinite))) {
    throw new InputError("at must be a list of numbers, such as [1, 1.5, 2].");
  }
  const decoder = checkDecoderOptions(rest);
  const limits = stopRule(errors, frames);
  const plan = planSweep({ code, channel, at, sweep, seed, decoder, limits }, givenFiles(files));
  const points = plan.points.map((point) => {
    const experiment = {
      channel: point.channel,
      decoder: plan.options,
      seed,
      file: plan.file,
      errors,
      frames,
    };
    const counts = simulatePoint(point.sourced.code, experiment);
    return pointResult(point, counts, [[0, counts.frames]], limitReached(counts, limits) ?? "frames");
  });
  return runResult(plan, points);
}
