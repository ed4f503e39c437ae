// Input that is plainly in another format, and would otherwise decode quietly to the wrong words.

import { InputError } from "../../src/input/errors.ts";
import { looksLikeBits } from "../../src/math/fixed/quantise.ts";
import { sum } from "../../src/math/numeric/arrays.ts";

/** Fewer values than this may look like anything by chance. */
const SURE_COUNT = 24;
const MOST_POOLED = 4096;
/** The tops of the usual unsigned scales: probabilities, and soft decisions of 3 to 8 bits. */
const UNSIGNED_TOPS = [1, 7, 15, 31, 63, 127, 255];

export function isBitText(bytes: Uint8Array): boolean {
  return (
    bytes.includes(48) &&
    bytes.includes(49) &&
    bytes.every((byte) => "01 ,\r\n".includes(String.fromCharCode(byte)))
  );
}

/** Checks the first chunks of what should be codewords of eight bits a byte. */
export function packingCheck(source: string): (chunk: Uint8Array) => void {
  let pool: Uint8Array | undefined = new Uint8Array(0);
  return (chunk) => {
    if (pool === undefined) return;
    const all = Buffer.concat([pool, chunk]);
    const start = all.findIndex((byte) => byte !== 0);
    pool = start < 0 ? all.subarray(0, 0) : all.subarray(start, start + MOST_POOLED);
    if (pool.length >= SURE_COUNT && isBitText(pool))
      throw new InputError(`${source}: this is text, made of 0 and 1. Use --format bits.`);
    const ones = sum(pool);
    // A word of zeros may well arrive with a few ones.
    if (pool.every((byte) => byte <= 1) && ones >= 10 && 8 * ones >= pool.length && ones < pool.length)
      throw new InputError(
        `${source}: every byte is 0 or 1, so each holds one bit. Use --format unpacked, or --format packed if they do hold eight.`,
      );
    if (pool.length >= 8 * SURE_COUNT) pool = undefined;
  };
}

function moments(values: readonly number[]): { mean: number; deviation: number; kurtosis: number } {
  const mean = sum(values) / values.length;
  const central = (power: number): number =>
    sum(values.map((value) => (value - mean) ** power)) / values.length;
  return { mean, deviation: Math.sqrt(central(2)), kurtosis: central(4) / central(2) ** 2 };
}

/** A word of zeros has no negative LLR either, but its values lie in one heap, beside any erasures. */
function looksUnsigned(values: readonly number[]): boolean {
  const most = Math.max(...values);
  const top =
    UNSIGNED_TOPS.find((size) => most <= size && (size === 1 || values.every(Number.isInteger))) ?? 0;
  const all = moments(values);
  const centred = most > 0.6 * top && Math.abs(all.mean - top / 2) < 0.15 * top && all.deviation > 0.12 * top;
  const heard = values.filter((value) => value > 0);
  const { mean, deviation, kurtosis } = moments(heard);
  const inTwoHeaps = kurtosis < 1.6 && deviation > 0.3 * mean;
  if (values.length < SURE_COUNT) return top === 255 && heard.length >= 4 && deviation > 0.5 * mean;
  return inTwoHeaps || (centred && (top === 1 || top === 255 || most === top));
}

/** Checks each frame or piece of what should be LLRs. With `signed`, the first must also have signs. */
export function llrCheck(
  signed: boolean,
  shortest?: number,
): (values: ArrayLike<number>, place: string) => void {
  let pool: number[] | undefined = signed ? [] : undefined;
  let sure = shortest;
  return (values, place) => {
    // Bits would show in the first frame, however short. Later on, chance could make a short frame look so.
    if (looksLikeBits(values, sure))
      throw new InputError(
        `${place}: every value is 0 or 1, so these are bits, not LLRs. Use --format bits for text or unpacked for bytes, or write +1 for 0 and -1 for 1.`,
      );
    sure = undefined;
    if (pool === undefined) return;
    const seen = Array.from(values);
    pool = seen.some((value) => value < 0) ? undefined : [...pool, ...seen.slice(0, MOST_POOLED)];
    if (pool === undefined) return;
    if (looksUnsigned(pool))
      throw new InputError(
        `${place}: no value is negative, so every bit would be read as 0. An LLR is negative for 1: subtract the middle of ` +
          "the range, or use --format u8 for raw bytes around 128. If these are LLRs, give --scale 1.",
      );
    if (pool.length >= 4 * SURE_COUNT) pool = undefined;
  };
}
