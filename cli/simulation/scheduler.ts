import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { formatRuns } from "../io/terminal.ts";

export interface SlurmJob {
  readonly id: string;
  /** Where it went to a cluster other than the local one. */
  readonly cluster: string | undefined;
}

/** The user's arguments for sbatch. */
export interface SbatchArguments {
  /** Such as "%4", from their --array; or empty. */
  readonly throttle: string;
  readonly rest: readonly string[];
}

async function slurm(program: string, args: readonly string[], cwd: string = "."): Promise<string> {
  // These are the user's own filters, which would hide our job or show it for ever.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^(SQUEUE|SCANCEL)_/.test(key)),
  );
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string };
    if (code !== "ENOENT") throw new UnmetError(`${program} failed: ${stderr?.trim()}`);
    throw new InputError(
      `--slurm needs ${program}, which is not on the PATH. Without Slurm, use --shard and \`merge\`.`,
    );
  }
}

/** From the answer of `sbatch --parsable`. */
export function parseJob(answer: string): SlurmJob {
  const [id = "", cluster] = (answer.trim().split("\n").at(-1) ?? "").split(";");
  return { id, cluster: cluster || undefined };
}

export function describeJob({ id, cluster }: SlurmJob): string {
  return `Slurm job ${id}${cluster === undefined ? "" : ` on ${cluster}`}`;
}

function clusterFlags({ cluster }: SlurmJob): string[] {
  return cluster === undefined ? [] : [`--clusters=${cluster}`];
}

/** The array's indices are the shards that are left, so only its limit on running tasks is the user's to give. */
export function readSbatchArguments(given: readonly string[], shards: number): SbatchArguments {
  const rest: string[] = [];
  const words = [...given];
  let array = process.env["SBATCH_ARRAY_INX"] ?? "";
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const match = /^(?:--array(?:[= ]|$)|-a ?)(.*)$/.exec(word);
    if (match === null) rest.push(word);
    else array = match[1] || (words.shift() ?? "");
  }
  const [, indices, throttle = ""] = /^([^%]*)(%[1-9]\d*)?$/.exec(array) ?? [];
  const allShards = indices === "" || indices === `1-${shards}`;
  if (throttle === "" && !allShards) {
    throw new InputError(
      `--slurm numbers the array itself, so sbatch cannot take --array=${array}. To run four shards at a time, give --sbatch=--array=%4.`,
    );
  }
  if (!allShards)
    console.error(
      `parityforge: note: --array keeps its limit of ${throttle}. Its indices are the shards, 1-${shards}.`,
    );
  return { throttle, rest };
}

/** Submits `folder`/job.sh for each of `indices`. Gives sbatch's answer. */
export async function submitArray(
  folder: string,
  name: string,
  indices: readonly number[],
  { throttle, rest }: SbatchArguments,
): Promise<string> {
  const array = `--array=${formatRuns(indices).join(",")}${throttle}`;
  const own = ["--parsable", `--job-name=${name}`, array, "--output=shard-%a.log", "job.sh"];
  try {
    return await slurm("sbatch", [...rest, ...own], folder);
  } catch (error) {
    if (!(error instanceof UnmetError && /invalid job array specification/i.test(error.message))) throw error;
    throw new UnmetError(
      `${error.message}. The count of shards, ${indices.at(-1)}, must be below the cluster's MaxArraySize, which is 1001 by default: ` +
        "see `scontrol show config`. Give --slurm fewer shards, and each more --workers.",
    );
  }
}

/** Whether any task is still to end. Without --all, squeue leaves out the jobs of hidden partitions. */
export async function isQueued(job: SlurmJob, name: string): Promise<boolean> {
  const args = ["--all", ...clusterFlags(job), "--noheader", `--name=${name}`, "--format=%F"];
  return (await slurm("squeue", args)).split("\n").includes(job.id);
}

export async function cancelJob(job: SlurmJob): Promise<void> {
  await slurm("scancel", [...clusterFlags(job), job.id]);
}
