import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { flagWords, quoteWord } from "../../generator/folder/command-line.ts";
import type { EngineChoice } from "../../generator/simulation/engine.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { noCounts, sumCounts } from "../../src/simulation/counts.ts";
import { pointResult, type RunResult, runResult } from "../../src/simulation/result.ts";
import { mergeResults, type NamedResult } from "../../src/simulation/shards.ts";
import type { Sweep } from "../../src/simulation/sweep.ts";
import { packagePath } from "../../targets/package-root.ts";
import { writeOutput } from "../io/files.ts";
import { startProgress } from "../io/progress.ts";
import { formatRuns } from "../io/terminal.ts";
import { loadResult, runName } from "./checkpoint.ts";
import { formatCount, type Outcome } from "./run.ts";
import { cancelJob, describeJob, isQueued, parseJob, readSbatchArguments, submitArray } from "./scheduler.ts";

/** Looks at the queue grow rarer, up to this far apart, to spare the controller. */
const MAX_POLL_MILLISECONDS = 20_000;

export interface SlurmOptions {
  readonly shards: number;
  /** Arguments for sbatch. */
  readonly sbatch: readonly string[];
  readonly engine: EngineChoice;
  /** Cores for each shard. */
  readonly workers: number | undefined;
  readonly signal: AbortSignal;
}

function jobScript(sweep: Sweep, folder: string, { shards, engine }: SlurmOptions): string {
  const { code, channel, seed, limits, points, options } = sweep;
  const axis = sweep.sweep === null ? {} : { sweep: sweep.sweep, at: points.map(({ at }) => at) };
  const command = [
    process.execPath,
    packagePath("bin", "parityforge.js"),
    "simulate",
    ...flagWords({ channel, ...axis, frames: limits.frames, seed, engine, ...options }),
  ];
  return [
    "#!/usr/bin/env bash",
    `cd ${quoteWord(process.cwd())} || exit 2`,
    `exec ${command.map(quoteWord).join(" ")} \\`,
    `  --workers "\${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/${shards}" \\`,
    `  --checkpoint ${quoteWord(folder)}"/shard-$SLURM_ARRAY_TASK_ID.json" -- ${quoteWord(code)}`,
    "",
  ].join("\n");
}

/** The shards' checkpoints are also their results. */
async function readShards(folder: string, shards: number): Promise<{ found: NamedResult[]; left: number[] }> {
  const found: NamedResult[] = [];
  const left: number[] = [];
  for (let index = 1; index <= shards; index++) {
    const name = join(folder, `shard-${index}.json`);
    const result = fs.existsSync(name) ? (await loadResult(name)).result : undefined;
    if (result !== undefined) found.push({ name, result });
    if (result?.points.some(({ stoppedBy }) => stoppedBy === "unfinished") ?? true) left.push(index);
  }
  return { found, left };
}

function mergeShards(sweep: Sweep, found: readonly NamedResult[]): RunResult {
  // Merging into the empty run checks each shard against the settings here.
  const points = sweep.points.map((point) => pointResult(point, noCounts(), [], "unfinished"));
  return mergeResults([{ name: "this command", result: runResult(sweep, points) }, ...found]);
}

/**
 * Submits the shards that are not done, waits, and merges. Its folder lies in the working directory, which the
 * nodes must share. The job is found by the folder's name, so the same command picks up one that is running.
 */
export async function runOnSlurm(sweep: Sweep, options: SlurmOptions): Promise<Outcome> {
  const { shards, workers, signal } = options;
  const name = `parityforge-${runName(sweep, shards)}`;
  const folder = resolve(name);
  const jobFile = join(folder, "job-id");
  const { throttle, rest } = readSbatchArguments(options.sbatch, shards);
  const discard = (): void => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

  let job = fs.existsSync(jobFile) ? parseJob(fs.readFileSync(jobFile, "utf8")) : undefined;
  let { found, left } = await readShards(folder, shards);
  if (job !== undefined && (await isQueued(job, name)))
    console.error(`Waiting for ${describeJob(job)}, which is still queued or running.`);
  else if (left.length === 0) return { result: mergeShards(sweep, found), discard };
  else {
    const isNew = fs.mkdirSync(folder, { recursive: true }) !== undefined;
    await writeOutput(join(folder, "job.sh"), jobScript(sweep, folder, options));
    const sbatch = {
      throttle,
      rest: [...(workers === undefined ? [] : [`--cpus-per-task=${workers}`]), ...rest],
    };
    const answer = await submitArray(folder, name, left, sbatch).catch((error: unknown) => {
      if (isNew) discard();
      throw error;
    });
    job = parseJob(answer);
    await writeOutput(jobFile, `${answer}\n`);
    console.error(
      `Submitted ${left.length} of ${shards} shards as ${describeJob(job)}. Their logs are in ${name}.`,
    );
  }

  const progress = await startProgress();
  try {
    for (
      let pause = 500, queued = true;
      queued && !signal.aborted;
      pause = Math.min(1.1 * pause, MAX_POLL_MILLISECONDS)
    ) {
      await sleep(pause, undefined, { signal }).catch(() => undefined);
      // A controller that does not answer has not ended the job.
      queued = await isQueued(job, name).catch(() => left.length > 0);
      ({ found, left } = await readShards(folder, shards));
      const { frames } = sumCounts(found.flatMap(({ result }) => result.points));
      const total = (sweep.limits.frames ?? 1) * sweep.points.length;
      progress.update(
        frames / total,
        `${shards - left.length} of ${shards} shards, ${formatCount(frames)} frames`,
      );
    }
  } finally {
    progress.stop();
  }
  if (signal.aborted) await cancelJob(job);
  else if (left.length > 0) {
    throw new UnmetError(
      `${describeJob(job)} ended with shards ${formatRuns(left).join(",")} unfinished: see ${join(name, `shard-${left[0]}.log`)}. ` +
        "The nodes must share this folder. The same command submits what is left.",
    );
  }
  return { result: mergeShards(sweep, found), discard };
}
