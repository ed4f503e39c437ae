import { clamp } from "../../math/numeric/arrays.ts";
import type { Random } from "../../math/random.ts";
import { quantiseSamples, type SampleFormat, SIGNS } from "../plan.ts";
import type { Transitions } from "./chain.ts";

/** What one state does to a bit, in this order. */
export interface StateNoise {
  readonly flip: number;
  /** Of Gaussian noise on ±1. Either every state has some, or none has. */
  readonly sigma: number;
  /** The chance that nothing arrives. */
  readonly loss: number;
}

export interface BurstModel {
  readonly transitions: Transitions;
  readonly states: readonly StateNoise[];
}

/** Sixteenths, up to nearly four times the clean level. */
const GAUSSIAN_SAMPLES: SampleFormat = { scale: 16, limit: 63 };

export function flipState(flip: number): StateNoise {
  return { flip, sigma: 0, loss: 0 };
}

export function sampleFormatOf({ states }: BurstModel): SampleFormat {
  return states.some(({ sigma }) => sigma > 0) ? GAUSSIAN_SAMPLES : SIGNS;
}

/** From 0 for the lowest sample. */
export function levelsOf(samples: ArrayLike<number>, format: SampleFormat): Uint8Array {
  const levels = new Uint8Array(quantiseSamples(samples, format).buffer);
  for (let bit = 0; bit < levels.length; bit++) levels[bit] = (levels[bit] as number) + format.limit;
  return levels;
}

export function corrupt({ flip, sigma, loss }: StateNoise, clean: number, random: Random): number {
  const flipped = random.uniform() < flip ? -clean : clean;
  if (loss > 0 && random.uniform() < loss) return 0;
  return sigma > 0 ? flipped + sigma * random.gaussian() : flipped;
}

/** Far from every mean, densities would all underflow. The nearest state should win there. */
function logGaussianMix(sample: number, flip: number, variance: number): number {
  const [kept, flipped] = [
    Math.log1p(-flip) - (sample - 1) ** 2 / (2 * variance),
    Math.log(flip) - (sample + 1) ** 2 / (2 * variance),
  ];
  const sum = Math.max(kept, flipped) + Math.log1p(Math.exp(-Math.abs(kept - flipped)));
  return sum - Math.log(2 * Math.PI * variance) / 2;
}

/** Of `sample`, had +1 been sent. `step` is what it was rounded to, or 0. */
function logChance({ flip, sigma, loss }: StateNoise, sample: number, step: number): number {
  if (sigma === 0) return Math.log(sample === 0 ? loss : (1 - loss) * (sample > 0 ? 1 - flip : flip));
  const near = clamp(sample, -100, 100);
  const density = Math.log1p(-loss) + logGaussianMix(near, flip, sigma ** 2 + step ** 2 / 12);
  return sample === 0 && loss > 0
    ? Math.log(loss + step * Math.exp(density))
    : density + (sample === 0 ? Math.log(step) : 0);
}

/**
 * Writes the chance of `sample` at `2 state + bit`, scaled so that the greatest is 1. A sample that no state
 * can give says nothing.
 */
export function fillChances(
  { states }: BurstModel,
  sample: number,
  step: number,
  out: Float64Array,
): Float64Array {
  let most = -Infinity;
  for (let at = 0; at < 2 * states.length; at++) {
    out[at] = logChance(states[at >> 1] as StateNoise, at & 1 ? -sample : sample, step);
    most = Math.max(most, out[at] as number);
  }
  for (let at = 0; at < 2 * states.length; at++)
    out[at] = most === -Infinity ? 1 : Math.exp((out[at] as number) - most);
  return out;
}

/** For each level in turn, what `fillChances` gives. */
export function levelChances(model: BurstModel): Float64Array[] {
  const { scale, limit } = sampleFormatOf(model);
  return Array.from({ length: 2 * limit + 1 }, (_, level) =>
    fillChances(model, (level - limit) / scale, 1 / scale, new Float64Array(2 * model.states.length)),
  );
}
