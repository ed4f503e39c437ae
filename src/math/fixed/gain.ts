// Floating-point LLRs often come at the wrong scale, such as raw samples or a soft demodulator's counts. On a Gaussian
// channel true LLRs have a mean of ±m and a variance of 2m, and a code's rate says roughly what m it works at.
// templates/assemblyscript/loader/gain.js.hbs repeats `llrGains`, in the same operations.

import { clamp } from "../numeric/arrays.ts";
import { portableExp, portableLog } from "../numeric/portable.ts";

/** The mean of true LLRs, for one code. */
export interface LlrMeans {
  /** Where the channel's capacity is the code's rate. */
  readonly least: number;
  /** Where a good code of this length starts to work. */
  readonly usual: number;
}

const MOST_MEASURED = 2048;
/** Steps through a long frame without falling in with any period of it. */
const PRIME_STRIDE = 1_000_003;

export function llrMeans({ messageBits, sentBits }: { messageBits: number; sentBits: number }): LlrMeans {
  const power = (base: number, exponent: number): number => portableExp(exponent * portableLog(base));
  const rate = Math.min(0.97, messageBits / sentBits);
  // The inverse of the J function, as Brännström, Rasmussen and Grant (2005) fit it.
  const least = power(-portableLog(1 - power(rate, 1 / 1.1064)) / Math.LN2 / 0.3073, 1 / 0.8935) / 2;
  // Fitted to the catalogue, at a frame error rate of 1e-2.
  const gapDb = Math.min(4.5, 0.6 + 22 / Math.sqrt(messageBits));
  return { least, usual: least * power(10, gapDb / 10) };
}

/** The typical size of true LLRs of this mean. It errs high, which costs a decoder less. */
function levelAt(mean: number): number {
  return Math.sqrt(mean * (mean + 0.9));
}

/** In rising order. Erased and certain bits say nothing of the scale. */
function sizesOf(values: ArrayLike<number>): Float64Array {
  const sizes = new Float64Array(Math.min(values.length, MOST_MEASURED));
  let count = 0;
  for (let index = 0; index < sizes.length; index++) {
    const size = Math.abs(values[(index * PRIME_STRIDE) % values.length] as number);
    if (size > 0 && size < Infinity) sizes[count++] = size;
  }
  return sizes.subarray(0, count).sort();
}

/** The mean of the middle half. */
function levelOf(sizes: Float64Array): number {
  const middle = sizes.subarray(sizes.length >> 2, sizes.length - (sizes.length >> 2));
  return middle.reduce((sum, size) => sum + size, 0) / middle.length;
}

/** The mean that true LLRs of this shape would have, by the second and fourth moments, less one standard error. */
function meanByShape(sizes: Float64Array, level: number): number {
  let [count, second, fourth] = [0, 0, 0];
  for (const size of sizes) {
    if (size > 5 * level) break;
    const square = (size / level) * (size / level);
    count++;
    second += square;
    fourth += square * square;
  }
  const power = second / count;
  const squared = Math.max(0, (3 * power * power - fourth / count) / 2);
  const noise = power - Math.sqrt(squared);
  const signal = Math.sqrt(Math.max(0, squared - Math.sqrt(24 / count) * noise * noise));
  return (2 * signal) / Math.max(1e-9, power - signal);
}

/**
 * What to multiply LLRs by: 1 where they may be at their true scale. Where there are two gains, the second is worth a
 * try if the first fails.
 */
export function llrGains(values: ArrayLike<number>, { least, usual }: LlrMeans): [number] | [number, number] {
  const sizes = sizesOf(values);
  if (sizes.length === 0) return [1];
  const level = levelOf(sizes);
  const hard = sizes[sizes.length >> 2] === sizes[sizes.length - 1 - (sizes.length >> 2)];
  const shaped = hard ? usual : meanByShape(sizes, level);
  const gain = levelAt(clamp(shaped, usual, Math.max(8, 2 * usual))) / level;
  // A few values may be small by chance.
  const doubt = 1 + 10 / sizes.length;
  if (level * doubt < 0.53 * levelAt(least) || gain > 5 * doubt) return [gain];
  if (level < 2.6 * doubt * levelAt(Math.max(usual, shaped))) return [1];
  // Hard decisions, or known bits among true LLRs, are large on purpose.
  const top = sizes.indexOf(sizes[sizes.length - 1] as number);
  const belowTop = top < sizes.length - 1 ? sizes.subarray(0, top) : sizes;
  const mixed = sizes.length >= 32 && (sizes[Math.floor(sizes.length / 10)] as number) < 0.03 * level;
  return mixed || !(levelOf(belowTop) > 2.6 * levelAt(usual)) ? [1, gain] : [gain, 1];
}

export function scaled(values: ArrayLike<number>, gain: number): Float64Array {
  const result = new Float64Array(values);
  for (let index = 0; index < result.length; index++) result[index] = (result[index] as number) * gain;
  return result;
}

/** What to multiply samples by, whose typical size should be `level`: 1 where it may be. */
export function sampleGain(samples: ArrayLike<number>, level: number): number {
  const sizes = sizesOf(samples);
  const gain = level / levelOf(sizes);
  return Math.max(gain, 1 / gain) > 2.6 * (1 + 10 / sizes.length) ? gain : 1;
}
