import type { Degrees } from "../../math/matrix/degrees.ts";
import { portableExp } from "../../math/numeric/portable.ts";

/** Majority decoding of an LT code, in the limit of a long block. */
export interface MajorityProblem {
  /** Symbols sent for each source symbol. */
  readonly stretch: number;
  /** The mean over the frame. Each source symbol's rows fall all over it, so nothing else of the channel matters. */
  readonly flip: number;
  readonly iterations: number;
}

/** The chances that a source bit's tally is wrong, and that it is tied. */
export interface Votes {
  readonly wrong: number;
  readonly tied: number;
}

/** Far past its mean, so that the tail left out is below 1e-15. */
function poisson(mean: number): Float64Array {
  const chances = new Float64Array(Math.ceil(mean + 9 * Math.sqrt(mean) + 20));
  // Built outward from the mode and then normalised, since exp(-mean) may underflow.
  const mode = Math.floor(mean);
  chances[mode] = 1;
  for (let n = mode + 1; n < chances.length; n++) chances[n] = ((chances[n - 1] as number) * mean) / n;
  for (let n = mode; n > 0; n--) chances[n - 1] = ((chances[n] as number) * n) / mean;
  const total = chances.reduce((sum, chance) => sum + chance);
  return chances.map((chance) => chance / total);
}

/** A source bit lies in a Poisson number of rows, so its right and wrong votes are independent Poisson counts. */
function tally(meanRight: number, meanWrong: number): Votes {
  const right = poisson(meanRight);
  let [wrong, tied, fewer] = [0, 0, 0];
  for (const [count, chance] of poisson(meanWrong).entries()) {
    wrong += chance * fewer;
    tied += chance * (right[count] ?? 0);
    fewer += right[count] ?? 0;
  }
  return { wrong, tied };
}

function power(base: number, exponent: number): number {
  let result = 1;
  for (let left = exponent, square = base; left > 0; left >>= 1, square *= square)
    if (left & 1) result *= square;
  return result;
}

/**
 * Density evolution (Ndzana 2009, Algorithm 12): the votes after each iteration. The thesis leaves the wrong
 * messages out of a row's sign. A row speaks with chance ω(Q+ + Q-), and its mean vote is (1 - 2ν) ω(Q+ - Q-).
 */
export function evolveMajority(weights: Degrees, { stretch, flip, iterations }: MajorityProblem): Votes[] {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  // The rows at a source bit, times ω(x).
  const rows = (x: number): number =>
    (stretch * weights.reduce((sum, [degree, weight]) => sum + degree * weight * power(x, degree - 1), 0)) /
    total;
  let votes: Votes = { wrong: 0, tied: 1 };
  return Array.from({ length: iterations }, () => {
    const speaking = rows(1 - votes.tied);
    const lead = (1 - 2 * flip) * rows(1 - votes.tied - 2 * votes.wrong);
    votes = tally(Math.max(0, speaking + lead) / 2, Math.max(0, speaking - lead) / 2);
    return votes;
  });
}

/** A tie is a guess. */
export function bitErrorRate({ wrong, tied }: Votes): number {
  return wrong + tied / 2;
}

const LADDER = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];
const LEAST_STEP = 1 / 64;
const MOST_SWEEPS = 400;
const WEIGHT_PLACES = 4;

/** Multiplies or divides one weight at a time while that helps, by factors that shrink. */
function descend(start: Degrees, cost: (weights: Degrees) => number): Degrees {
  let [best, least] = [start, cost(start)];
  for (let step = 1, sweeps = 0; step >= LEAST_STEP && sweeps < MOST_SWEEPS; sweeps++) {
    const before = least;
    for (const place of start.keys()) {
      for (const factor of [portableExp(step), portableExp(-step)]) {
        const tried: Degrees = best.map(([degree, weight], at) => [
          degree,
          at === place ? weight * factor : weight,
        ]);
        const value = cost(tried);
        if (value < least) [best, least] = [tried, value];
      }
    }
    if (least > 0.999 * before) step /= 2;
  }
  return best;
}

function rounded(weights: Degrees): Degrees {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  return weights
    .map(([degree, weight]) => [degree, Number((weight / total).toFixed(WEIGHT_PLACES))] as const)
    .filter(([, weight]) => weight > 0);
}

/**
 * A distribution of degrees up to `maxDegree` with a low bit error rate. The votes have two free chances, so
 * this is no linear program: it is a local search, from several starts. The rate is taken after half of the
 * iterations, since a real block lags behind the limit, and one that only just converged would then fail.
 */
export function optimiseMajority(problem: MajorityProblem, maxDegree: number): Degrees {
  const degrees = [...LADDER.filter((degree) => degree < maxDegree), maxDegree];
  const early = { ...problem, iterations: Math.ceil(problem.iterations / 2) };
  const cost = (weights: Degrees): number => bitErrorRate(evolveMajority(weights, early).at(-1) as Votes);
  return [1, 2, 3]
    .map((fall) =>
      descend(
        degrees.map((degree) => [degree, 1 / power(degree, fall)]),
        cost,
      ),
    )
    .map(rounded)
    .reduce((best, weights) => (cost(weights) < cost(best) ? weights : best));
}
