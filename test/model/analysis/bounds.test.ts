import { expect, test } from "vitest";
import {
  distanceRatio,
  randomGrowth,
  rateBound,
  regularGrowth,
} from "../../../src/analysis/bounds/distance.ts";
import { EnsembleBound, randomExponent } from "../../../src/analysis/bounds/exponent.ts";
import { leastFer, spreadOf } from "../../../src/analysis/bounds/finite-length.ts";
import { flipCounts, interaction, patternChance } from "../../../src/analysis/flip-law.ts";
import { CHANNELS, resolveChannel } from "../../../src/channels/registry.ts";
import { binaryEntropy } from "../../../src/math/numeric/probability.ts";
import { bisect } from "../../../src/math/numeric/roots.ts";
import { GALLAGER_TABLE } from "./support.ts";

const SIZE = { messageBits: 5000, sentBits: 10_000 };
const flips = (flip) => [{ share: 1, flip }];
const channel = (text, size = SIZE) => resolveChannel(text, size);

test.each(GALLAGER_TABLE)(
  "(%i,%i) has Gallager's distance and breakpoint",
  (j, k, _a, _b, ratio, breakpoint) => {
    const bound = new EnsembleBound(regularGrowth(j, k));
    const found = bisect((p) => bound.isReliable(flips(p)), 0.01, 0.5, 1e-6);
    expect(Math.abs(distanceRatio(regularGrowth(j, k)) - ratio)).toBeLessThan(1e-4);
    expect(Math.abs(found - breakpoint)).toBeLessThan(1e-4);
    // Eq. 3.18, which holds just below the breakpoint.
    const p = 0.9 * found;
    const tangent = -found * Math.log(p) - (1 - found) * Math.log(1 - p);
    expect(bound.exponent(flips(p))).toBeCloseTo(tangent - Math.LN2 * binaryEntropy(found), 4);
    // Theorem 3.1 lies between what the ensemble reaches and capacity.
    expect(rateBound(k, found)).toBeGreaterThan(1 - j / k);
    expect(rateBound(k, found)).toBeLessThan(1 - binaryEntropy(found));
  },
);

test("heavy columns give the random code's distance, and columns of 2 none", () => {
  expect(distanceRatio(randomGrowth(0.5))).toBeCloseTo(0.110028, 5);
  expect(distanceRatio(regularGrowth(20, 40))).toBeCloseTo(0.110028, 4);
  expect(distanceRatio(regularGrowth(2, 4))).toBe(0);
});

test("the random code's exponent is the sphere-packing one near capacity, and the cutoff rate's far from it", () => {
  const [gilbert, p] = [0.110028, 0.07];
  const divergence = gilbert * Math.log(gilbert / p) + (1 - gilbert) * Math.log((1 - gilbert) / (1 - p));
  expect(randomExponent(flips(p), 0.5)).toBeCloseTo(divergence, 5);
  expect(randomExponent(flips(0.001), 0.5)).toBeCloseTo(
    Math.LN2 / 2 - Math.log1p(2 * Math.sqrt(0.000999)),
    9,
  );
});

test("the normal approximation is near the exact error rate of the best erasure code", () => {
  // It fails where fewer than k of n bits arrive.
  const arrivals = flipCounts(() => 0.55, 1000);
  const exact = arrivals.slice(0, 510).reduce((a, b) => a + b);
  expect(leastFer(channel("bec:p=0.45"), { sentBits: 1000 })(510) / exact).toBeCloseTo(1.09, 1);
});

test("dispersions agree where two channels are the same", () => {
  const dispersion = (text) => spreadOf(channel(text)).dispersion;
  expect(dispersion("bsc:p=0.11")).toBeCloseTo(0.11 * 0.89 * Math.log2(89 / 11) ** 2, 9);
  expect(dispersion("qsc:p=0.11")).toBeCloseTo(dispersion("bsc:p=0.11"), 9);
  expect(dispersion("piecewise-bsc:changes=10,flips=0.11,p=0.11")).toBeCloseTo(dispersion("bsc:p=0.11"), 9);
  expect(dispersion("packet-loss:p=0.3")).toBeCloseTo(dispersion("bec:p=0.3"), 9);
  expect(dispersion("pam:snr=0")).toBeCloseTo(dispersion("awgn:sigma=1"), 3);
});

test.each(CHANNELS.filter(({ name }) => name !== "trace"))(
  "$name has a capacity, or bounds on it",
  ({ example }) => {
    const { capacity, capacityBounds = { low: capacity, high: capacity } } = channel(example);
    expect(capacityBounds.low).toBeGreaterThanOrEqual(0);
    expect(capacityBounds.high).toBeGreaterThanOrEqual(capacityBounds.low);
    expect(capacityBounds.high).toBeLessThanOrEqual(1);
  },
);

test("the deletion channel's lower bound gives Ratzer's limits, and Markov noise its entropy rate", () => {
  expect(channel("deletion:p=0.110").capacityBounds.low).toBeCloseTo(0.5, 3);
  expect(channel("deletion:p=0.0509").capacityBounds.low).toBeCloseTo(0.71, 3);
  const entropy = (0.4 * binaryEntropy(0.1) + 0.1 * binaryEntropy(0.4)) / 0.5;
  expect(channel("markov-noise:alpha=0.1,beta=0.4").capacity).toBeCloseTo(1 - entropy, 4);
});

test("Markov noise has no linear cost, unless it has no memory", () => {
  const gap = (text) => {
    const likelihood = (word) => Math.log(patternChance(channel(text).flipChance, word));
    // All four are words of the parity code, and the two pairs have one sum.
    return (
      likelihood([0, 0, 0, 0]) +
      likelihood([1, 1, 1, 1]) -
      likelihood([1, 1, 0, 0]) -
      likelihood([0, 0, 1, 1])
    );
  };
  const cohen = Math.log((0.9 * 0.6) / (0.1 * 0.4));
  expect(gap("markov-noise:alpha=0.1,beta=0.4")).toBeCloseTo(cohen, 9);
  expect(interaction(channel("markov-noise:alpha=0.1,beta=0.4").flipChance)).toBeCloseTo(cohen, 9);
  expect(gap("markov-noise:alpha=0.1,beta=0.9")).toBeCloseTo(0, 9);
  expect(interaction(channel("markov-noise:alpha=0.1,beta=0.9").flipChance)).toBe(0);
});

test("an urn of one red and one black ball makes every count of flips equally likely", () => {
  for (const chance of flipCounts(channel("polya:rho=0.5,delta=0.5").flipChance, 9))
    expect(chance).toBeCloseTo(0.1, 12);
});
