import { type Counts, type Outcomes, tally } from "../../src/simulation/counts.ts";
import type { Span } from "../../src/simulation/result.ts";
import type { Engine, PointData } from "./engine.ts";
import { MAX_JOB_FRAMES } from "./request.ts";

/** From handing a job out to having its outcomes. It bounds the work that a stop wastes. */
const JOB_MILLISECONDS = 150;

export interface Assignment {
  readonly point: PointData;
  readonly runFrames: number;
  readonly span: Span;
  readonly errors: number;
  /** Those of the span's first frames, to be added to. */
  readonly counts: Counts;
  /** Asked before each job, so a faster engine can take over midway. */
  engine(): Engine;
  /** Called after each job. False stops the point. */
  proceed(): Promise<boolean>;
}

/**
 * Keeps the workers busy and counts their outcomes in the order of the frames. A point thus ends at the
 * same frame however it was cut into jobs, and what has been counted is always the start of the span.
 */
export async function runAssignment(assignment: Assignment): Promise<void> {
  const { point, runFrames, span, errors, counts } = assignment;
  const pending: Promise<Outcomes>[] = [];
  const sizes = new Map<Engine, number>();
  let next = span[0] + counts.frames;

  function handOut(engine: Engine): void {
    const expected = ((errors - counts.frameErrors) * (counts.frames + 1)) / (counts.frameErrors + 1);
    const wanted = Math.min(sizes.get(engine) ?? 1, expected / engine.workers, MAX_JOB_FRAMES);
    const grain = runFrames * engine.leastFrames;
    const count = Math.min(span[1] - next, grain * Math.max(1, Math.floor(wanted / grain)));
    const started = performance.now();
    const outcomes = engine.run({ point, first: next, count });
    outcomes.then(
      () => sizes.set(engine, count * Math.min(4, JOB_MILLISECONDS / (performance.now() - started))),
      // A failure is thrown when its turn comes, and is of no interest if that never does.
      () => undefined,
    );
    pending.push(outcomes);
    next += count;
  }

  while (counts.frameErrors < errors && span[0] + counts.frames < span[1]) {
    const engine = assignment.engine();
    // Two jobs a worker, so that none idles while an earlier job is awaited.
    while (pending.length < 2 * engine.workers && next < span[1]) handOut(engine);
    tally(counts, await (pending.shift() as Promise<Outcomes>), runFrames, errors);
    if (!(await assignment.proceed())) return;
  }
}
