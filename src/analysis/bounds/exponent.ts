import { bisect, evenSteps } from "../../math/numeric/roots.ts";
import { type Mixture, meanOver } from "../symmetric.ts";
import { distanceRatio, type Growth } from "./distance.ts";

// An exponent E, in nats, says that a code of n bits loses at most about exp(-n E) of its frames.

/** The parameters of the Chernoff bounds, closer together near 0. */
const TILTS = evenSteps(0, 1, 200).map((step) => step ** 2);
const LARGEST_T = 6;

/** Of a random code, under maximum likelihood. */
export function randomExponent(channel: Mixture, rate: number): number {
  const at = (rho: number): number => {
    const power = 1 / (1 + rho);
    const mean = meanOver(channel, (flip) => (flip ** power + (1 - flip) ** power) ** (1 + rho));
    return rho * (1 - rate) * Math.LN2 - Math.log(mean);
  };
  return Math.max(0, ...TILTS.map(at));
}

/** μ(t, 0) of eq. 3.34: the log moments of the information that a bit brings. */
function ownMoment(channel: Mixture, t: number): number {
  return t * Math.LN2 + Math.log(meanOver(channel, (flip) => (1 - flip) ** (1 + t) + flip ** (1 + t)));
}

/** μ(t, (t + 1) / 2), for a bit in which a rival word differs. */
function rivalMoment(channel: Mixture, t: number): number {
  return (t + 1) * Math.LN2 + Math.log(meanOver(channel, (flip) => (flip * (1 - flip)) ** ((t + 1) / 2)));
}

/**
 * Gallager's bound on maximum likelihood for an ensemble less its worst codes (1960, eq. 3.26 to 3.43). A frame is
 * lost either because it brings less than some level of information, or to a rival word although it brings more.
 */
export class EnsembleBound {
  private readonly weights: readonly number[];
  private readonly growths: readonly number[];

  constructor(growth: Growth) {
    const least = distanceRatio(growth);
    this.weights = evenSteps(0, 1, 300).map((step) => least + (1 - least) * step ** 2);
    this.growths = this.weights.map(growth);
  }

  /** Whether the bound falls with length. On the binary symmetric channel it does up to his breakpoint. */
  isReliable(channel: Mixture): boolean {
    return this.rivalExponent(channel)(ownMoment(channel, 1e-7) / 1e-7) > 0;
  }

  exponent(channel: Mixture): number {
    if (!this.isReliable(channel)) return 0;
    const rival = this.rivalExponent(channel);
    const tilts = TILTS.slice(0, -1).map((tilt) => [-tilt, ownMoment(channel, -tilt)] as const);
    const shortfall = (level: number): number => Math.max(...tilts.map(([w, moment]) => w * level - moment));
    return rival(bisect((level) => shortfall(level) >= rival(level), -100, Math.LN2, 1e-7));
  }

  /** Eq. 3.40, at the worst weight. */
  private rivalExponent(channel: Mixture): (level: number) => number {
    const ts = Float64Array.from(TILTS, (tilt) => LARGEST_T * tilt);
    const [own, rival] = [ts.map((t) => ownMoment(channel, t)), ts.map((t) => rivalMoment(channel, t))];
    return (level) => {
      const atWeight = (weight: number, index: number): number => {
        let best = -Infinity;
        for (let at = 0; at < ts.length; at++) {
          const moment = weight * (rival[at] as number) + (1 - weight) * (own[at] as number);
          best = Math.max(best, (ts[at] as number) * level - moment);
        }
        return best - (this.growths[index] as number);
      };
      return Math.min(...this.weights.map(atWeight));
    };
  }
}
