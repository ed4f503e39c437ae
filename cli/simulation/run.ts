import { Simulator, type SimulatorOptions } from "../../generator/simulation/simulator.ts";
import { type Counts, noCounts, sumCounts } from "../../src/simulation/counts.ts";
import {
  limitReached,
  pointResult,
  type RunResult,
  runResult,
  type Span,
  type Stop,
  type StopRule,
} from "../../src/simulation/result.ts";
import type { StoredResult } from "../../src/simulation/result-file.ts";
import { type Shard, shardSpan } from "../../src/simulation/shards.ts";
import { COUNT_RANGE } from "../../src/simulation/simulate.ts";
import type { Sweep, SweepPoint } from "../../src/simulation/sweep.ts";
import { startProgress } from "../io/progress.ts";
import type { Checkpoint } from "./checkpoint.ts";

const SAVE_MILLISECONDS = 1000;

export interface RunOptions extends Omit<SimulatorOptions, "decoder"> {
  readonly shard: Shard;
  readonly checkpoint: Checkpoint;
  /** Stops the run, which then returns what it has. */
  readonly signal: AbortSignal;
}

export interface Outcome {
  readonly result: RunResult;
  /** Removes what was kept for resuming. Call it once the result is safely written. */
  discard(): void;
}

interface PointState {
  readonly point: SweepPoint;
  readonly span: Span;
  readonly counts: Counts;
  seconds: number;
}

function stopOf({ span, counts, seconds }: PointState, limits: StopRule): Stop {
  const reached = limitReached(counts, limits);
  if (reached !== undefined) return reached;
  if (counts.frames >= span[1] - span[0]) return "shard";
  return seconds >= (limits.seconds ?? Infinity) ? "time" : "unfinished";
}

/** How near a point is to its nearest limit, from 0 to 1. */
function fractionDone({ span, counts, seconds }: PointState, limits: StopRule): number {
  const byFrames = span[1] === span[0] ? 1 : counts.frames / (span[1] - span[0]);
  const byErrors = counts.frameErrors / (limits.errors ?? Infinity);
  return Math.min(1, Math.max(byFrames, byErrors, seconds / (limits.seconds ?? Infinity)));
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** Runs the points in turn, from the checkpoint where there is one. */
export async function runSweep(sweep: Sweep, options: RunOptions): Promise<Outcome> {
  const { shard, checkpoint, signal } = options;
  const { seed, file, limits } = sweep;
  const frames = limits.frames ?? COUNT_RANGE.max;
  const stored = await checkpoint.load();
  const states = sweep.points.map(
    (point, index): PointState => ({
      point,
      span: shardSpan(frames, point.runFrames, shard),
      counts: sumCounts([stored?.result.points[index] ?? noCounts()]),
      seconds: stored?.seconds[index] ?? 0,
    }),
  );
  const totalFrames = (): number => sumCounts(states.map(({ counts }) => counts)).frames;
  const snapshot = (): StoredResult => ({
    result: runResult(
      sweep,
      states.map((state) => {
        const { point, span, counts } = state;
        return pointResult(point, counts, [[span[0], span[0] + counts.frames]], stopOf(state, limits));
      }),
    ),
    seconds: states.map(({ seconds }) => seconds),
  });

  const resumedFrames = totalFrames();
  if (resumedFrames > 0) console.error(`Resuming after ${formatCount(resumedFrames)} frames.`);
  const started = performance.now();
  const progress = await startProgress();
  let saved = started;
  let simulator: Simulator | undefined;
  // Closing ends the jobs in hand, so a stop does not wait for a slow frame.
  const close = (): Promise<void> | undefined => simulator?.close();
  signal.addEventListener("abort", close);
  try {
    for (const [index, state] of states.entries()) {
      const { point, counts } = state;
      if (signal.aborted || fractionDone(state, limits) >= 1) continue;
      if (simulator?.code !== point.sourced.code) {
        await close();
        simulator = new Simulator(point.sourced, { ...options, decoder: sweep.options });
      }
      // The clock starts with the first frames, after any wait for a compiler.
      let ticked: number | undefined;
      const proceed = async (): Promise<boolean> => {
        const now = performance.now();
        state.seconds += (now - (ticked ?? now)) / 1000;
        ticked = now;
        const fraction = fractionDone(state, limits);
        const detail = `${formatCount(counts.frameErrors)} errors in ${formatCount(counts.frames)} frames`;
        progress.update(
          (index + fraction) / states.length,
          point.at === null ? detail : `at ${point.at}: ${detail}`,
        );
        if (now - saved >= SAVE_MILLISECONDS) {
          saved = now;
          await checkpoint.save(snapshot());
        }
        return fraction < 1 && !signal.aborted;
      };
      const errors = limits.errors ?? undefined;
      await simulator.measure({ channel: point.channel, seed, file, errors, frames, shard, counts, proceed });
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    progress.stop();
    await close();
  }
  if (checkpoint.own || signal.aborted || saved > started) await checkpoint.save(snapshot());
  if (simulator?.engine !== undefined && process.stderr.isTTY) {
    const { name, workers } = simulator.engine;
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    console.error(
      `${formatCount(totalFrames() - resumedFrames)} frames in ${seconds} s. Engine: ${name}. Workers: ${workers}.`,
    );
  }
  return { result: snapshot().result, discard: () => checkpoint.discard() };
}
