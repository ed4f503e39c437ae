import { InputError } from "../../src/input/errors.ts";
import { BuildError, describeMissing, missingTools } from "../../targets/build/tools.ts";
import { forCompiler } from "../../targets/chips.ts";
import type { Probe } from "../../targets/probe.ts";
import type { BuildOptions, Job, Program, Run } from "../../targets/toolchain.ts";
import { type Design, partFor } from "../choose/choose.ts";
import { probesIn } from "../choose/probes.ts";
import { DecodableFrames } from "../plan/probes/frames.ts";
import { type Difference, firstDifference } from "./difference.ts";
import { programOf } from "./program.ts";

export interface VerifyOptions extends BuildOptions {
  /** The most frames for each function. */
  readonly frames?: number | undefined;
  /** Leaves out what a later release may mend: the search for packets, and frames that cannot be decoded. */
  readonly decodableOnly?: boolean;
}

export interface Failure extends Partial<Omit<Difference, "text">> {
  readonly kind: "mismatch" | "fault" | "build" | "table" | "size";
  readonly function?: string;
  /** Counted from 0, for each function. */
  readonly frame?: number;
  /** Counted from 1. */
  readonly iteration?: number;
  /** For an implementation of the user's own: the flags under which it matches, and in how many frames. */
  readonly wouldMatch?: {
    readonly add: readonly string[];
    readonly drop: readonly string[];
    readonly frames: number;
  };
  readonly message: string;
}

export interface Verdict {
  readonly ok: boolean;
  /** Each build, with the frames that matched for each function. */
  readonly builds: readonly { readonly method: string; readonly frames: Readonly<Record<string, number>> }[];
  readonly failure?: Failure | undefined;
  /** Where a sound folder from another release departs from today's model. */
  readonly outdated?: string;
}

/** Aligned, unaligned and mixed buffers. The count shares no factor with the cycle of kinds of frame. */
const SKEWS = [0, 5, 0, 4, 1, 0, 10, 0, 15];
/** A slow emulator gets fewer frames: about this many seconds of a function's worst case. */
const SECONDS_A_FUNCTION = 15;
const LEAST_FRAMES = 4;

function jobsOf(chosen: Design, probe: Probe, speed: number, most: number): Job[] {
  const part = partFor(chosen, probe.role);
  const affordable = Math.floor((SECONDS_A_FUNCTION * speed) / (part?.estimate.worstInstructions ?? 1));
  return probe
    .cases("thorough")
    .slice(0, Math.min(most, Math.max(LEAST_FRAMES, affordable)))
    .map((frame, index) => ({ probe, frame, skew: SKEWS[index % SKEWS.length] as number }));
}

function judge({ name }: Design, jobs: readonly Job[], { how, outcomes, fault }: Run): Verdict {
  const frames: Record<string, number> = {};
  const builds = [{ method: how, frames }];
  for (const [index, job] of jobs.entries()) {
    const called = `${name}_${job.probe.name}`;
    const frame = frames[called] ?? 0;
    const place = `${called}, frame ${frame} (${job.frame.label})`;
    const outcome = outcomes[index];
    if (outcome === undefined) {
      return {
        ok: false,
        builds,
        failure: { kind: "fault", function: called, frame, message: `${place}: it ${fault}` },
      };
    }
    const difference = firstDifference(job.frame, outcome.output);
    if (difference !== undefined) {
      const { text, ...where } = difference;
      return {
        ok: false,
        builds,
        failure: { kind: "mismatch", function: called, frame, ...where, message: `${place}: ${text}` },
      };
    }
    frames[called] = frame + (job.frame.frames ?? 1);
  }
  return { ok: true, builds };
}

/** Builds `files` for the design's target, runs them, and holds every output to the model's. */
export async function verifyFiles(
  chosen: Design,
  files: Program["files"],
  options: VerifyOptions = {},
): Promise<Verdict> {
  const toolchain = chosen.target.toolchain(forCompiler(options));
  const missing = missingTools([...toolchain.compilers, ...toolchain.runners]);
  if (missing.length > 0)
    throw new InputError(`cannot verify for ${chosen.target.name}: ${describeMissing(missing)}`);
  const probes = options.decodableOnly
    ? probesIn(chosen, files, new DecodableFrames(chosen.code)).filter(({ name }) => name !== "find")
    : probesIn(chosen, files);
  const jobs = probes.flatMap((probe) => jobsOf(chosen, probe, toolchain.speed, options.frames ?? Infinity));
  if (jobs.length === 0)
    throw new InputError(`${chosen.name} has no function that can be run on ${chosen.target.name}.`);
  try {
    const runs = await toolchain.check(programOf(chosen, files, probes), jobs);
    const verdicts = runs.map((run) => judge(chosen, jobs, run));
    const failed = verdicts.findIndex(({ ok }) => !ok);
    const builds = verdicts
      .slice(0, failed < 0 ? undefined : failed + 1)
      .flatMap((verdict) => verdict.builds);
    return { ok: failed < 0, builds, failure: verdicts[failed]?.failure };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return { ok: false, builds: [], failure: { kind: "build", message: error.message } };
  }
}
