// Floating-point LLRs often come at the wrong scale, such as raw samples or a soft demodulator's counts. On a Gaussian
// channel true LLRs have a mean of ±m and a variance of 2m, and a code's rate says roughly what m it works at.
// The JavaScript loader and the Python module repeat `llrGains`, in the same operations.

import { portableExp, portableLog } from "../numeric/portable.ts";

/** The mean of true LLRs, for one code. */
export interface LlrMeans {
  /** Where the channel's capacity is the code's rate. */
  readonly least: number;
  /** Where a good code of this length starts to work. */
  readonly usual: number;
}

/** Enough for the level to within 4%, and quick beside a vector decoder. */
const MOST_MEASURED = 192;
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

/** Shared, since making it afresh would take longer than a vector decoder takes for the frame. */
const SIZES = new Float64Array(MOST_MEASURED);

/** Fills the start of SIZES. Erased and certain bits say nothing of the scale. */
function measure(values: ArrayLike<number>): { readonly count: number; readonly mean: number } {
  const { length } = values;
  const step = PRIME_STRIDE % length;
  let count = 0;
  let total = 0;
  for (let left = Math.min(length, MOST_MEASURED), at = 0; left > 0; left--) {
    const size = Math.abs(values[at] as number);
    if (size > 0 && size < Infinity) {
      SIZES[count++] = size;
      total += size;
    }
    at += step - length;
    at += (at >> 31) & length;
  }
  return { count, mean: total / count };
}

interface Bulk {
  readonly level: number;
  /** The mean that true LLRs of this shape would have, by the second and fourth moments, less one standard error. */
  readonly shaped: number;
}

/** The sizes up to four times `mean`, which leaves out impulses. */
function bulkOf(measured: number, mean: number): Bulk {
  const unit = 1 / mean;
  let count = 0;
  let first = 0;
  let second = 0;
  let fourth = 0;
  for (let index = 0; index < measured; index++) {
    const size = (SIZES[index] as number) * unit;
    if (size > 4) continue;
    count++;
    first += size;
    second += size * size;
    fourth += size * size * (size * size);
  }
  const level = (mean * first) / count;
  if (level < mean / 2) return bulkOf(measured, level);
  const power = second / count;
  const squared = Math.max(0, (3 * power * power - fourth / count) / 2);
  const noise = power - Math.sqrt(squared);
  const signal = Math.sqrt(Math.max(0, squared - Math.sqrt(24 / count) * noise * noise));
  return { level, shaped: (2 * signal) / Math.max(1e-9, power - signal) };
}

/**
 * What to multiply LLRs by: 1 where they may be at their true scale. Where there are two gains, the second is worth a
 * try if the first fails.
 */
export function llrGains(values: ArrayLike<number>, { least, usual }: LlrMeans): [number] | [number, number] {
  const { count, mean: average } = measure(values);
  if (count === 0) return [1];
  const { level, shaped } = bulkOf(count, average);
  // Hard decisions have no shape, and a few values none to trust.
  const mean = count < 32 || shaped > 1e6 ? usual : Math.max(usual, shaped);
  const gain = levelAt(Math.min(mean, Math.max(8, 2 * usual))) / level;
  const doubt = 1 + 10 / count;
  if (level * doubt < 0.53 * levelAt(least) || gain > 5 * doubt) return [gain];
  const excess = level / levelAt(mean);
  if (excess < 2.6 * Math.sqrt(doubt)) return gain > 2.2 || excess > 1.9 ? [1, gain] : [1];
  // Hard decisions, or known bits among true LLRs, are large on purpose.
  let [top, lower, lowerSum, faint] = [0, 0, 0, 0];
  for (let index = 0; index < count; index++) top = Math.max(top, SIZES[index] as number);
  for (let index = 0; index < count; index++) {
    const size = SIZES[index] as number;
    if (size === top) continue;
    lower++;
    lowerSum += size;
    faint += Number(size < 0.03 * level);
  }
  const mixed = count >= 32 && 10 * faint > count;
  return mixed || lowerSum <= 2.6 * levelAt(usual) * lower ? [1, gain] : [gain, 1];
}

export function scaled(values: ArrayLike<number>, gain: number): Float64Array {
  const result = new Float64Array(values);
  for (let index = 0; index < result.length; index++) result[index] = (result[index] as number) * gain;
  return result;
}

/** What to multiply samples by, whose typical size should be `level`: 1 where it may be. */
export function sampleGain(samples: ArrayLike<number>, level: number): number {
  const { count, mean } = measure(samples);
  const gain = level / bulkOf(count, mean).level;
  return Math.max(gain, 1 / gain) > 2.6 * (1 + 10 / count) ? gain : 1;
}
