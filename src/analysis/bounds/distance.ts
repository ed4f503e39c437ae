import { binaryEntropy } from "../../math/numeric/probability.ts";
import { bisect } from "../../math/numeric/roots.ts";

/** The log of the mean number of codewords whose weight is this share of the length, in nats a bit. */
export type Growth = (weight: number) => number;

function entropy(p: number): number {
  return Math.LN2 * binaryEntropy(p);
}

/** For Gallager's (j, k) ensemble: minus E(λ) of his eq. 2.15 (1960). */
export function regularGrowth(j: number, k: number): Growth {
  const lean = (x: number): number => (1 - x) / (1 + x);
  // μ'(s) / k, with x = e^s.
  const weightAt = (x: number): number => ((x / (1 + x)) * (1 - lean(x) ** (k - 1))) / (1 + lean(x) ** k);
  return (weight) => {
    // A check of odd size cannot hold only ones.
    if (k % 2 === 1 && weight > (k - 1) / k) return -Infinity;
    if (weight <= 0 || weight >= 1) return 0;
    const s = bisect((log) => weightAt(Math.exp(log)) < weight, -40, 14, 1e-9);
    const x = Math.exp(s);
    const evenWords = k * Math.log1p(x) + Math.log((1 + lean(x) ** k) / 2);
    return (j / k) * evenWords - j * s * weight - (j - 1) * entropy(weight);
  };
}

/** For the ensemble of all parity-check codes of a rate: eq. 2.1. */
export function randomGrowth(rate: number): Growth {
  return (weight) => entropy(weight) - (1 - rate) * Math.LN2;
}

/** The weight below which a typical long code has no word. 0 where distance grows slower than length. */
export function distanceRatio(growth: Growth): number {
  const least = Math.log(1e-11);
  const isEmpty = (log: number): boolean => growth(Math.exp(log)) < 0;
  return isEmpty(least) ? Math.exp(bisect(isEmpty, least, Math.log(0.5), 1e-9)) : 0;
}

/** No code with checks of k bits is reliable above this rate where bits flip with the chance p: theorem 3.1. */
export function rateBound(k: number, p: number): number {
  return p <= 0 || p >= 1 ? 1 : 1 - binaryEntropy(p) / binaryEntropy((1 + (1 - 2 * p) ** k) / 2);
}
