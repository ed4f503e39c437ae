import type { MainParameter } from "../channels/channel.ts";
import { settingAt } from "../channels/swept-parameter.ts";
import type { Code } from "../core/code.ts";
import { checkNumber } from "../input/numbers.ts";
import { clamp } from "../math/numeric/arrays.ts";
import type { Counts } from "./counts.ts";

export interface SearchGoal {
  readonly fer: number;
  /** Frame errors in the deciding measurement; 50 by default. A search sends about 3 * errors / fer frames. */
  readonly errors?: number | undefined;
}

export interface Crossing {
  /** Interpolated. For a whole-number parameter, the noisiest value that was measured to reach the rate. */
  readonly at: number;
  /** What the search cost. */
  readonly frames: number;
}

/** A point that the search wants measured. */
export interface Measurement {
  readonly at: number;
  readonly errors: number;
  readonly frames: number;
}

interface Sample {
  /** 0 is the noisy end, and 1 the clean end. */
  readonly place: number;
  /** The natural log of the measured rate over the goal. */
  readonly excess: number;
}

const BISECTIONS = 8;
const MOST_STEPS = 40;
/** A rate within this factor of the goal is near enough to interpolate from. */
const NEAR = Math.log(1.6);

function interpolate(a: Sample, b: Sample): number {
  return a.place + ((b.place - a.place) * a.excess) / (a.excess - b.excess);
}

/**
 * Yields the points to measure and takes their counts, so that any engine can drive it. Noisy points are
 * cheap, so it finds the top of the waterfall by bisection and walks down from there, a decade at a time.
 */
export function* searchSetting(
  parameter: MainParameter,
  { fer, errors = 50 }: SearchGoal,
): Generator<Measurement, Crossing | undefined, Counts> {
  checkNumber("the frame error rate", fer, { min: 1e-12, max: 0.9 });
  let spent = 0;
  function* measure(
    place: number,
    errorLimit: number,
    frames: number,
  ): Generator<Measurement, Sample, Counts> {
    const counts = yield { at: settingAt(parameter, place), errors: errorLimit, frames: Math.ceil(frames) };
    spent += counts.frames;
    return { place, excess: Math.log(Math.max(counts.frameErrors, 0.5) / counts.frames / fer) };
  }

  const top = Math.max(0.4, (1 + fer) / 2);
  let start = 0;
  for (let half = 1; half <= BISECTIONS; half++) {
    const { place, excess } = yield* measure(start + 2 ** -half, 6, 12);
    if (fer * Math.exp(excess) > top) start = place;
  }

  const unit = parameter.integer ? 1 / Math.max(1, Math.abs(parameter.clean - parameter.noisy)) : 0;
  const snap = (place: number): number => (unit === 0 ? place : unit * Math.round(place / unit));
  const goalFrames = errors / fer;
  let above = yield* measure(snap(start), errors, goalFrames);
  // Luck may have put the start past the goal.
  for (let back = 2 ** -BISECTIONS; above.excess <= 0; back *= 2) {
    if (above.place <= 0) return { at: parameter.noisy, frames: spent };
    above = yield* measure(Math.max(0, snap(above.place - Math.max(unit, back))), errors, goalFrames);
  }

  let below: Sample | undefined;
  for (let stride = Math.max(unit, 2 ** -BISECTIONS); below === undefined; ) {
    if (above.place >= 1) return undefined;
    const next = yield* measure(Math.min(1, snap(above.place + stride)), errors, goalFrames);
    if (next.excess <= 0) below = next;
    else {
      const slope = (above.excess - next.excess) / (next.place - above.place);
      const fall = Math.min(Math.LN10, next.excess + NEAR / 2);
      stride = clamp(slope > 0 ? fall / slope : Infinity, unit, 2 * stride);
      above = next;
    }
  }

  for (let step = 0; step < MOST_STEPS; step++) {
    const settled =
      unit > 0 ? below.place - above.place < 1.5 * unit : Math.min(above.excess, -below.excess) < NEAR;
    if (settled) break;
    const place = clamp(snap(interpolate(above, below)), above.place + unit, below.place - unit);
    const next: Sample = yield* measure(place, errors, goalFrames);
    if (next.excess <= 0) below = next;
    else above = next;
  }
  return { at: settingAt(parameter, unit > 0 ? below.place : interpolate(above, below)), frames: spent };
}

/** Long codes are slow to simulate, and their curves are steep, so they are compared higher up. */
export function comparedAt({ sentBits }: Code): number {
  return sentBits > 2500 ? 1e-1 : 1e-2;
}
