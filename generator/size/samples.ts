import { UnmetError } from "../../src/input/errors.ts";
import type { Probe } from "../../targets/probe.ts";
import type { Job, Measured, Outcome, Toolchain } from "../../targets/toolchain.ts";
import type { Part } from "../plan/part.ts";
import { firstDifference } from "../verify/difference.ts";

export interface SampleOptions {
  /** Runs only the frames that finding the stack needs. Flash and RAM are as exact; time is rougher. */
  readonly quick?: boolean | undefined;
  /** Leaves out the frames that give the worst case. */
  readonly typicalOnly?: boolean | undefined;
}

/** One frame, run with its costs counted. */
export interface Sample extends Outcome {
  readonly job: SizeJob;
}

interface SizeJob extends Job {
  readonly typical: boolean;
}

const UNALIGNED = 5;
/** A slow emulator gets fewer typical frames: about this many seconds of them. */
const SECONDS_A_FUNCTION = 3;

export function jobsOf(
  probe: Probe,
  part: Part,
  { speed }: Toolchain,
  { quick, typicalOnly }: SampleOptions,
): SizeJob[] {
  const affordable = Math.ceil((SECONDS_A_FUNCTION * speed) / part.estimate.instructions);
  const typical = probe.cases("typical").slice(0, quick ? 1 : affordable);
  return [
    ...typical.map((frame) => ({ probe, frame, skew: 0, typical: true })),
    ...(quick || typicalOnly ? [] : probe.cases("worst")).map((frame) => ({
      probe,
      frame,
      skew: 0,
      typical: false,
    })),
    // Unaligned buffers may take a path with a deeper stack.
    ...typical.slice(0, 1).map((frame) => ({ probe, frame, skew: UNALIGNED, typical: false })),
  ];
}

/** Figures from code that does not work would mean nothing. */
export function samplesOf(jobs: readonly SizeJob[], { run }: Measured): Sample[] {
  if (run === undefined) return [];
  return jobs.map((job, index) => {
    const outcome = run.outcomes[index];
    const wrong =
      outcome === undefined ? `it ${run.fault}` : firstDifference(job.frame, outcome.output)?.text;
    if (outcome !== undefined && wrong === undefined) return { ...outcome, job };
    throw new UnmetError(`cannot measure ${job.probe.name} (${job.frame.label}): ${wrong}.`);
  });
}

export function timeOf(
  samples: readonly Sample[],
  key: "instructions" | "cycles",
): { mean: number; worst: number } | undefined {
  const perFrame = (chosen: readonly Sample[]): number[] =>
    chosen.map(({ cost, job }) => (cost?.[key] ?? Number.NaN) / (job.frame.frames ?? 1));
  const typical = perFrame(samples.filter(({ job }) => job.typical));
  const mean = Math.round(typical.reduce((sum, value) => sum + value, 0) / typical.length);
  const worst = Math.round(Math.max(...perFrame(samples.filter(({ job }) => job.skew === 0))));
  return Number.isNaN(mean) ? undefined : { mean, worst };
}
