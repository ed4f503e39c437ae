import { roundingBias } from "../../codes/ldpc/decoder/conventions.ts";
import { fillSizes } from "../../codes/ldpc/decoder/min-sum.kernel.ts";
import { ceilingOf, offsetsOf, roundedSizes } from "../../codes/ldpc/decoder/min-sum.ts";
import type { MinSumSettings, SoftSettings, SumProductSettings } from "../../codes/ldpc/decoder/settings.ts";
import { isMinSum } from "../../codes/ldpc/decoder/settings.ts";
import { sizeOfWeight } from "../../codes/ldpc/decoder/sum-product.kernel.ts";
import { gallagerTable } from "../../codes/ldpc/decoder/sum-product.ts";
import { byIteration, largestOf } from "../../core/decoding/settings.ts";
import { convolve, mixArrays, normalised, type Rules } from "./law.ts";

// At a bit, a law is the chance of each whole number of steps, with 0 in the middle. At a check it has a pair for
// each size: its chance, and that times the mean sign. Signs multiply there, so the two halves follow one rule.

/** Sum-product's sums of weights are kept on a grid of at least this many points. */
const WEIGHT_POINTS = 128;

function saturated(law: Float64Array, limit: number): Float64Array {
  const excess = (law.length >> 1) - limit;
  if (excess <= 0) return law;
  for (let at = 0, top = law.length - 1; at < excess; at++, top--) {
    law[at + 1] = (law[at + 1] as number) + (law[at] as number);
    law[top - 1] = (law[top - 1] as number) + (law[top] as number);
  }
  return law.subarray(excess, -excess);
}

function atBits(
  input: Float64Array,
  { posteriorBits }: SoftSettings,
): Pick<Rules<Float64Array>, "bits" | "input" | "silence" | "error"> {
  return {
    bits: {
      join: (a, b) => saturated(convolve(a, b), largestOf(posteriorBits)),
      mix: (laws, weights) => mixArrays(laws, weights, true),
    },
    input,
    silence: Float64Array.of(1),
    // A tie decides for 0, which is right for half of a random word.
    error: (combined) =>
      combined
        .subarray(0, combined.length >> 1)
        .reduce((a, b) => a + b, (combined[combined.length >> 1] as number) / 2),
  };
}

/** Sorts signed values into `places` pairs. */
function toPairs(law: Float64Array, places: number, placeOf: (size: number) => number): Float64Array {
  const pairs = new Float64Array(2 * places);
  const middle = law.length >> 1;
  pairs[0] = law[middle] as number;
  for (let size = 1; size <= middle; size++) {
    const [right, wrong, at] = [
      law[middle + size] as number,
      law[middle - size] as number,
      2 * placeOf(size),
    ];
    pairs[at] = (pairs[at] as number) + right + wrong;
    pairs[at + 1] = (pairs[at + 1] as number) + right - wrong;
  }
  return pairs;
}

/** The law of a check's message, whose size is listed for each pair. */
function fromPairs(pairs: Float64Array, sizes: ArrayLike<number>, checkMax: number): Float64Array {
  const law = new Float64Array(2 * checkMax + 1);
  for (let place = 0; place < sizes.length; place++) {
    const [chance, lean, size] = [
      pairs[2 * place] as number,
      pairs[2 * place + 1] as number,
      sizes[place] as number,
    ];
    law[checkMax + size] = (law[checkMax + size] as number) + (chance + lean) / 2;
    law[checkMax - size] = (law[checkMax - size] as number) + (chance - lean) / 2;
  }
  return normalised(law);
}

/** The least of several sizes is at least x where all are, so min-sum keeps its pairs as tails, which multiply. */
export function minSumRules(input: Float64Array, settings: MinSumSettings): Rules<Float64Array> {
  const ceiling = ceilingOf(settings);
  const rounded = roundedSizes(settings);
  const tables = offsetsOf(settings).map((offset) => {
    const sizes = new Int16Array(ceiling + 1);
    fillSizes(sizes, 16 * settings.normalise, roundingBias(settings), offset, rounded);
    return sizes;
  });
  const places = [...tables.keys()];
  return {
    ...atBits(input, settings),
    checks: { join: (a, b) => a.map((tail, at) => tail * (b[at] as number)), mix: mixArrays },
    certainty: new Float64Array(2 * (ceiling + 1)).fill(1),
    variableToCheck(combined) {
      const tails = toPairs(combined, ceiling + 1, (size) => Math.min(size, ceiling));
      for (let at = tails.length - 3; at >= 0; at--)
        tails[at] = (tails[at] as number) + (tails[at + 2] as number);
      return tails;
    },
    checkToVariable(tails, iteration) {
      const pairs = tails.map((tail, at) => tail - (tails[at + 2] ?? 0));
      return fromPairs(pairs, tables[byIteration(places, iteration)] as Int16Array, settings.checkMax);
    },
  };
}

/** Falling weights: the decoder's own at each whole step, with `between` parts to a step, and then none. */
function weightGrid(f: Int32Array, between: number): Float64Array {
  const last = ((f.length - 1) / 2) * between;
  return Float64Array.from({ length: last + 2 }, (_, point) => {
    const [below, part] = [Math.floor((2 * point) / between), ((2 * point) % between) / between];
    return point > last ? 0 : (f[below] as number) * (1 - part) + (f[below + 1] ?? 0) * part;
  });
}

/** A sum of weights that falls between two points of the grid is shared between them. */
export function sumProductRules(input: Float64Array, settings: SumProductSettings): Rules<Float64Array> {
  const { checkMax } = settings;
  const f = gallagerTable(settings);
  // With an odd count, the half steps at which the decoder rounds fall midway between points.
  const between = Math.max(3, Math.ceil(WEIGHT_POINTS / checkMax) | 1);
  const grid = weightGrid(f, between);
  const points = grid.length;
  const heavier = new Int32Array((points * (points + 1)) / 2);
  const lighter = new Float64Array(heavier.length);
  for (let i = 0, pair = 0; i < points; i++) {
    for (let j = 0, at = 0; j <= i; j++, pair++) {
      const weight = (grid[i] as number) + (grid[j] as number);
      while (at < Math.min(j, points - 2) && (grid[at + 1] as number) >= weight) at++;
      const [high, low] = [grid[at] as number, grid[at + 1] as number];
      heavier[pair] = 2 * at;
      lighter[pair] = high > low ? Math.max(0, (high - weight) / (high - low)) : 0;
    }
  }
  const join = (a: Float64Array, b: Float64Array): Float64Array => {
    const joined = new Float64Array(a.length);
    for (let half = 0; half < 2; half++) {
      for (let i = half, pair = 0; i < a.length; i += 2) {
        const [ofA, ofB] = [a[i] as number, b[i] as number];
        for (let j = half; j <= i; j += 2, pair++) {
          const both = j === i ? ofA * ofB : ofA * (b[j] as number) + ofB * (a[j] as number);
          const to = (heavier[pair] as number) + half;
          const moved = both * (lighter[pair] as number);
          joined[to] = (joined[to] as number) + both - moved;
          joined[to + 2] = (joined[to + 2] as number) + moved;
        }
      }
    }
    return joined;
  };
  const sizes = grid.map((weight) => sizeOfWeight(f, weight));
  return {
    ...atBits(input, settings),
    checks: { join, mix: mixArrays },
    certainty: new Float64Array(2 * points).fill(1, -2),
    variableToCheck: (combined) => toPairs(combined, points, (size) => Math.min(size * between, points - 1)),
    checkToVariable: (pairs) => fromPairs(pairs, sizes, checkMax),
  };
}

/**
 * A posterior at full scale forgets the rest of its sum, which evolution cannot follow. That changes no message
 * while full scale less one message still makes a check send its largest.
 */
export function saturationMatters(settings: MinSumSettings | SumProductSettings): boolean {
  const ceiling = isMinSum(settings) ? ceilingOf(settings) : settings.checkMax + 1;
  return largestOf(settings.posteriorBits) - settings.checkMax < ceiling;
}
