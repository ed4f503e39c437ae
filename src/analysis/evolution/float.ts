import { binaryEntropy } from "../../math/numeric/probability.ts";
import type { Mixture } from "../symmetric.ts";
import { mixArrays, normalised, type Rules } from "./law.ts";

/** In natural-log units. A bit that is this sure is wrong with a chance of 3e-10. */
const LARGEST = 22;

/**
 * A true LLR is wrong with a chance that its size fixes, so a law needs only sizes: 0, one step, two and so on.
 * A size between two of them is shared out so that its information is kept, which lets the steps be coarse.
 */
class Grid {
  readonly flips: Float64Array;
  readonly entropies: Float64Array;
  private readonly step: number;
  /** For each pair of sizes, the larger first: the chance that their signs differ, and where a check puts them. */
  private readonly differ: Float64Array;
  private readonly lower: Uint8Array;
  private readonly upperShare: Float64Array;

  constructor(step: number) {
    const flips = Array.from({ length: LARGEST / step }, (_, size) => 1 / (1 + Math.exp(size * step)));
    this.step = step;
    this.flips = Float64Array.from(flips);
    this.entropies = this.flips.map(binaryEntropy);
    this.differ = Float64Array.from(
      flips.flatMap((a, i) => flips.slice(0, i + 1).map((b) => a + b - 2 * a * b)),
    );
    const places = Array.from(this.differ, (flip) => this.placeOf(flip));
    this.lower = Uint8Array.from(places, ([size]) => size);
    this.upperShare = Float64Array.from(places, ([, share]) => share);
  }

  lawOf(mixture: Mixture): Float64Array {
    const law = new Float64Array(this.flips.length);
    for (const { share, flip } of mixture) {
      const [size, upper] = this.placeOf(flip);
      law[size] = (law[size] as number) + share * (1 - upper);
      law[size + 1] = (law[size + 1] as number) + share * upper;
    }
    return normalised(law);
  }

  joinAtBit(a: Float64Array, b: Float64Array): Float64Array {
    const { differ } = this;
    const top = a.length - 1;
    const joined = new Float64Array(a.length);
    for (let i = 0, pair = 0; i <= top; i++) {
      const ofA = a[i] as number;
      const ofB = b[i] as number;
      for (let j = 0; j <= i; j++, pair++) {
        const chance = j === i ? ofA * ofB : ofA * (b[j] as number) + ofB * (a[j] as number);
        const opposed = chance * (differ[pair] as number);
        const sum = Math.min(top, i + j);
        joined[i - j] = (joined[i - j] as number) + opposed;
        joined[sum] = (joined[sum] as number) + chance - opposed;
      }
    }
    return joined;
  }

  joinAtCheck(a: Float64Array, b: Float64Array): Float64Array {
    const { lower, upperShare } = this;
    const joined = new Float64Array(a.length);
    for (let i = 0, pair = 0; i < a.length; i++) {
      const ofA = a[i] as number;
      const ofB = b[i] as number;
      for (let j = 0; j <= i; j++, pair++) {
        const chance = j === i ? ofA * ofB : ofA * (b[j] as number) + ofB * (a[j] as number);
        const to = lower[pair] as number;
        const above = chance * (upperShare[pair] as number);
        joined[to] = (joined[to] as number) + chance - above;
        joined[to + 1] = (joined[to + 1] as number) + above;
      }
    }
    return joined;
  }

  /** The size below that of a flip probability, and the share that goes to the one above. */
  private placeOf(flip: number): [size: number, upper: number] {
    const { flips, step } = this;
    const size = Math.max(0, Math.min(flips.length - 2, Math.floor(Math.log((1 - flip) / flip) / step)));
    const [low = 0, high = 0] = this.entropies.subarray(size);
    return [size, Math.max(0, Math.min(1, (low - binaryEntropy(flip)) / (low - high)))];
  }
}

const grids = new Map<number, Grid>();

/** Sum-product with no rounding. A step of 1/4 moves a threshold by about 0.001 dB, and one of 1/2 by 0.005. */
export function floatRules(channel: Mixture, step: 0.25 | 0.5): Rules<Float64Array> {
  const grid = grids.get(step) ?? new Grid(step);
  grids.set(step, grid);
  return {
    bits: { join: (a, b) => grid.joinAtBit(a, b), mix: mixArrays },
    checks: { join: (a, b) => grid.joinAtCheck(a, b), mix: mixArrays },
    input: grid.lawOf(channel),
    silence: grid.lawOf([{ share: 1, flip: 0.5 }]),
    certainty: grid.lawOf([{ share: 1, flip: 0 }]),
    variableToCheck: (combined) => combined,
    checkToVariable: (combined) => normalised(combined.slice()),
    doubt: (combined) =>
      combined.reduce((total, chance, size) => total + chance * (grid.entropies[size] as number), 0),
    error: (combined) =>
      combined.reduce((total, chance, size) => total + chance * (grid.flips[size] as number), 0),
  };
}
