import { softplus } from "../../math/numeric/probability.ts";
import { regularGrowth } from "./distance.ts";

/** Counting takes time as the square of the length. */
export const LONGEST_ENSEMBLE = 20_000;

/** A term this many nats below its sum no longer changes it. */
const NEGLIGIBLE = 40;

function logSum(a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a];
  return high - low < NEGLIGIBLE ? high + softplus(low - high) : high;
}

/** Gallager's (n, j, k) ensemble at one length, which k divides (1960). Words are counted exactly, in logarithms. */
export class RegularEnsemble {
  private readonly n: number;
  private readonly j: number;
  private readonly k: number;
  private readonly logFactorials: Float64Array;
  /** ln N(L) of eq. 2.9, by L / 2: the words of weight L that satisfy one band of checks. */
  private readonly bandWords: Float64Array;

  constructor(n: number, j: number, k: number) {
    this.n = n;
    this.j = j;
    this.k = k;
    let total = 0;
    this.logFactorials = new Float64Array(n + 1).map((_, count) => {
      total += Math.log(Math.max(1, count));
      return total;
    });
    const ofCheck = new Float64Array((k >> 1) + 1).map((_, pairs) => this.logChoose(k, 2 * pairs));
    const words = new Float64Array((n >> 1) + 1).fill(-Infinity).fill(0, 0, 1);
    for (let checks = 1; checks <= n / k; checks++) {
      for (let pairs = checks * (k >> 1); pairs > 0; pairs--) {
        let sum = -Infinity;
        for (let own = Math.min(pairs, k >> 1); own >= 0; own--)
          sum = logSum(sum, (ofCheck[own] as number) + (words[pairs - own] as number));
        words[pairs] = sum;
      }
    }
    this.bandWords = words;
  }

  /** Eq. 2.14: for each even weight, a bound on the share of codes that have a word of at most that weight. */
  distanceBounds(): { weight: number; bound: number }[] {
    const bounds = [];
    for (let weight = 2, sum = 0; weight <= this.n && sum < 1; weight += 2) {
      sum += Math.exp(this.logChoose(this.n, weight) + this.logChance(weight));
      bounds.push({ weight, bound: Math.min(1, sum) });
    }
    return bounds;
  }

  /**
   * Eq. 2.17, less its vanishing term. The words of weight 2 give (k - 1)^j by eq. 2.14, where our copy of the text
   * has k - 1.
   */
  closedForm(weight: number): number {
    const { n, j, k } = this;
    const spread = weight * (1 - weight / n);
    const logFactor = ((j - 1) / 2) * Math.log(2 * Math.PI * spread) + (j - 1) / (12 * spread);
    const heavy = n * Math.exp(logFactor + n * regularGrowth(j, k)(weight / n));
    return spread === 0 ? 1 : Math.min(1, (((k - 1) / n) ** j * n ** 2) / 2 + heavy);
  }

  /** n λ(n, j, k): the better half of the codes have at least this distance. */
  assuredDistance(): number {
    return this.distanceBounds().find(({ bound }) => bound > 0.5)?.weight ?? this.n;
  }

  /** Eq. 3.10, the curve of figure 5-1: what maximum likelihood loses to so many flips, over that better half. */
  errorBound(flips: number): number {
    let sum = -Infinity;
    for (let weight = this.assuredDistance(); weight <= Math.min(this.n, 2 * flips); weight += 2)
      sum = logSum(sum, this.logChance(weight) + this.logRivals(weight, flips));
    return Math.min(1, 2 * Math.exp(sum));
  }

  /** ln P(L) of eq. 2.13: the chance that a given word of this even weight is a codeword. */
  private logChance(weight: number): number {
    return this.j * ((this.bandWords[weight / 2] as number) - this.logChoose(this.n, weight));
  }

  /** ln M(L, c): the words of this weight that are as near to the flips as the word of zeros is. */
  private logRivals(weight: number, flips: number): number {
    let sum = -Infinity;
    for (let shared = weight / 2; shared <= Math.min(weight, flips); shared++) {
      const term = this.logChoose(flips, shared) + this.logChoose(this.n - flips, weight - shared);
      if (term < sum - NEGLIGIBLE) break;
      sum = logSum(sum, term);
    }
    return sum;
  }

  private logChoose(all: number, some: number): number {
    const of = (count: number): number => this.logFactorials[count] as number;
    return some > all ? -Infinity : of(all) - of(some) - of(all - some);
  }
}
