// How good a match must be. Each threshold lies between the frames that it would miss and the decodes that it would waste.
import jStat from "jstat";
import type { DecoderSettings } from "../core/code.ts";
import { clamp, upTo } from "../math/numeric/arrays.ts";
import { normalBelow } from "../math/numeric/normal.ts";

/** Pure noise has a spread of 38. */
const SPREADS = 44;

/** The chance of a match at one place in noise, for a fair match and a sure one. */
export const FAIR_CHANCE = 1e-3;
export const SURE_CHANCE = 1e-18;

/** A correlation at so few places in noise costs nothing beside the quick test. */
const FREE_CHANCE = 0.004;

/** What the search knows of a form of frame. */
export interface FrameOutline {
  readonly samples: number;
  readonly rate: number;
  /** About how many bits of noise must come right by chance, for it to pass as a packet. */
  readonly guardBits: number;
}

/** The noise, beside a signal of 1, a little short of Shannon's limit. No frame survives more. */
export function mostNoise(rate: number): number {
  return 0.85 / Math.sqrt(2 ** (2 * Math.min(1, rate)) - 1);
}

/** The least x in 0..1 where a test, which is false below it and true above, holds. */
function leastWhere(holds: (x: number) => boolean): number {
  let [low, high] = [0, 1];
  for (let turn = 0; turn < 20; turn++)
    [low, high] = holds((low + high) / 2) ? [low, (low + high) / 2] : [(low + high) / 2, high];
  return high;
}

/** The chance that Gaussian noise has so large a squared correlation with a pattern. */
export function chanceOf(square: number, bits: number): number {
  return jStat.ibeta(1 - square, (bits - 2) / 2, 0.5);
}

export function squareFor(chance: number, bits: number): number {
  return leastWhere((square) => chanceOf(square, bits) <= chance);
}

/** A match is fair where only one in 500 of the matches in noise is as good. */
export function fairChance(threshold: number, bits: number): number {
  return Math.min(FAIR_CHANCE, chanceOf(threshold, bits) / 500);
}

/** A long frame has a steep curve of errors, on which a few missed sync words would show. */
function missesOf({ samples }: FrameOutline): number {
  return clamp(2.5 / samples, 1e-3, 5e-3);
}

/** The least squared correlation that is a match. `taps` samples make up each bit. */
export function matchThreshold(frame: FrameOutline, bits: number, taps: number): number {
  const shift = Math.sqrt(bits / taps) / mostNoise(frame.rate);
  // The normal approximation to the non-central t distribution.
  const misses = (square: number): number => {
    const t = Math.sqrt(((bits - 2) * square) / (1 - square));
    return normalBelow((t - shift) / Math.sqrt(1 + (t * t) / (2 * (bits - 2))));
  };
  const needed = chanceOf(
    leastWhere((square) => misses(square) >= missesOf(frame)),
    bits,
  );
  // A decode for every ten frames of noise costs little, and allows for fading.
  const wanted = Math.max(needed, 0.1 / frame.samples);
  return squareFor(Math.min(wanted, 0.25, 1e-5 * 2 ** frame.guardBits), bits);
}

/** The chance of at most so many wrong bits. */
function binomialBelow(wrong: number, bits: number, chance: number): number {
  return wrong >= bits ? 1 : jStat.ibeta(1 - chance, bits - wrong, wrong + 1);
}

/** The wrong signs that the quick test lets through: more than the frame would have, or than cost anything. */
export function signTolerance(frame: FrameOutline, bits: number, taps: number): number {
  const wrongSign = (1 - (1 - 2 * normalBelow(-1 / mostNoise(frame.rate))) ** taps) / 2;
  const suffices = (wrong: number): boolean =>
    1 - binomialBelow(wrong, bits, wrongSign) <= 2 * missesOf(frame) &&
    binomialBelow(wrong + 1, bits, 0.5) > FREE_CHANCE;
  return upTo(bits).find(suffices) ?? bits;
}

/** E|x - shift| for x normal with mean 1. */
function meanDistance(shift: number, sigma: number): number {
  const z = (1 - shift) / sigma;
  return sigma * (Math.sqrt(2 / Math.PI) * Math.exp(-(z * z) / 2) + z * (1 - 2 * normalBelow(-z)));
}

/** What the search measures on antipodal samples in Gaussian noise. It rises with sigma. */
function spreadAt(sigma: number): number {
  const mean = meanDistance(0, sigma);
  // ||x| - m| = |x - m| + |x + m| - |x| - m.
  return (64 * (meanDistance(mean, sigma) + meanDistance(-mean, sigma) - 2 * mean)) / mean;
}

/** Three standard errors above the spread of the noisiest frame that can be decoded. */
export function mostSpread(rate: number, measured: number): number {
  return Math.floor(spreadAt(mostNoise(rate)) + 70 / Math.sqrt(measured) + 0.5);
}

/** The mean LLR, in 1/16 steps, of a frame with each spread. */
export function meanLlrs(rate: number, { llrScale, llrMax }: DecoderSettings, hardLlr: number): Uint16Array {
  return new Uint16Array(SPREADS).map((_, spread) => {
    // Samples of one size are hard decisions.
    if (spread === 0) return 16 * hardLlr;
    let sigma = mostNoise(rate);
    while (spreadAt(sigma) > spread) sigma *= 0.99;
    const steps = (llrScale * 2 * meanDistance(0, sigma)) / sigma ** 2;
    return Math.round(16 * clamp(steps, 1, Math.max(1, 0.8 * llrMax)));
  });
}
