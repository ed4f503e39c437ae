import { binaryEntropy, softplus } from "../math/numeric/probability.ts";
import { bisect } from "../math/numeric/roots.ts";

/** Of ±1 in Gaussian noise: 1 - E log2(1 + exp(-LLR)), by the trapezium rule over ten deviations each way. */
export function awgnCapacity(sigma: number): number {
  const step = 0.02;
  let loss = 0;
  for (let index = -500; index <= 500; index++) {
    const noise = index * step;
    const llr = (2 * (1 + sigma * noise)) / sigma ** 2;
    loss += Math.exp(-(noise ** 2) / 2) * softplus(-llr);
  }
  return 1 - (loss * step) / (Math.sqrt(2 * Math.PI) * Math.LN2);
}

/** Of exactly `count` flips in `bits`: the noise is uniform over that many patterns. */
export function flipsCapacity(count: number, bits: number): number {
  let patternBits = 0;
  for (let index = 0; index < count; index++) patternBits += Math.log2((bits - index) / (index + 1));
  return 1 - patternBits / bits;
}

/** The variance, in bits squared, of the information that a bit brings where it flips with the chance p. */
export function flipDispersion(p: number): number {
  return p <= 0 || p >= 1 ? 0 : p * (1 - p) * Math.log2((1 - p) / p) ** 2;
}

/** The highest flip probability, below 1/2, at which a steady channel has this capacity. */
export function flipOfCapacity(capacity: number): number {
  return bisect((p) => 1 - binaryEntropy(p) >= capacity, 1e-9, 0.5);
}

/** The signal-to-noise ratio, in dB, at which ±1 in Gaussian noise has this capacity: one scale for every channel. */
export function equivalentDecibels(capacity: number): number {
  return bisect((decibels) => awgnCapacity(10 ** (-decibels / 20)) >= capacity, 20, -40, 1e-5);
}
