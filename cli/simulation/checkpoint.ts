import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../src/input/errors.ts";
import type { PointResult, RunResult } from "../../src/simulation/result.ts";
import type { StoredResult } from "../../src/simulation/result-file.ts";
import { type Shard, settingsDifference, shardSpan } from "../../src/simulation/shards.ts";
import type { Sweep } from "../../src/simulation/sweep.ts";
import { cachePath, openCache } from "../../targets/cache.ts";
import { VERSION } from "../../targets/version.ts";
import { readOwnFile, readWholeFile, writeOutput } from "../io/files.ts";

const FOLDER = "runs";

/** Equal for runs that give the same result. */
export function runName(sweep: Sweep, ...more: readonly number[]): string {
  const { code, channel, decoder, seed, limits, files } = sweep;
  const points = sweep.points.map(({ at, codeId }) => [at, codeId]);
  const settings = [VERSION, code, channel, sweep.sweep, decoder, seed, limits, files, points, more];
  return createHash("sha256").update(JSON.stringify(settings)).digest("hex").slice(0, 16);
}

export async function loadResult(
  path: string,
  read: typeof readOwnFile = readWholeFile,
): Promise<StoredResult> {
  return (await import("../../src/simulation/result-file.ts")).readResult(path, read(path));
}

/** Whether a run under the sweep's limits passes through these counts. */
function isResumable(point: PointResult, { limits }: Sweep, shard: Shard): boolean {
  const [first, end] = shardSpan(limits.frames ?? Number.MAX_SAFE_INTEGER, point.runFrames, shard);
  const errors = limits.errors ?? Infinity;
  const atLimit = point.stoppedBy === "errors" && point.frameErrors - errors < point.runFrames;
  return (
    point.spans.every((span) => span[0] === first && span[1] <= end) &&
    (point.frameErrors < errors || atLimit)
  );
}

/** A run's counts so far. The user's own file is kept; the one in the cache goes when the run is done. */
export class Checkpoint {
  /** False once the cache has proved unwritable. */
  works: boolean = true;
  private readonly path: string;
  readonly own: boolean;
  private readonly sweep: Sweep;
  private readonly shard: Shard;

  constructor(sweep: Sweep, shard: Shard, path: string | undefined) {
    this.sweep = sweep;
    this.shard = shard;
    this.own = path !== undefined;
    this.path = path ?? join(cachePath(FOLDER), `${runName(sweep, shard.index, shard.count)}.json`);
  }

  async load(): Promise<StoredResult | undefined> {
    if (!existsSync(this.path)) return undefined;
    try {
      const stored = await loadResult(this.path, readOwnFile);
      const difference = settingsDifference(stored.result, this.sweep);
      const fits = stored.result.points.every((point) => isResumable(point, this.sweep, this.shard));
      if (difference === undefined && fits) return stored;
      const cause =
        difference === undefined ? "has another shard or higher limits" : `differs in ${difference}`;
      throw new InputError(
        `${this.path} is from a run that ${cause}. Name another checkpoint, or delete it.`,
      );
    } catch (error) {
      if (this.own || !(error instanceof InputError)) throw error;
      return undefined;
    }
  }

  async save({ result, seconds }: StoredResult): Promise<void> {
    const points = result.points.map((point, index) => ({ ...point, seconds: seconds[index] }));
    const text = `${JSON.stringify({ ...result, points } satisfies RunResult)}\n`;
    if (this.own) return writeOutput(this.path, text);
    if (!this.works) return;
    try {
      openCache(FOLDER);
      await writeOutput(this.path, text);
    } catch (error) {
      this.works = false;
      console.error(`parityforge: ${(error as Error).message} To be able to resume, give --checkpoint FILE.`);
    }
  }

  discard(): void {
    if (!this.own && existsSync(this.path)) rmSync(this.path, { force: true });
  }
}
