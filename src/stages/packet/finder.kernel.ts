import { getBit } from "../../math/algebra/bits.kernel.ts";
import { abs, divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";

/** A sync word matches where the samples against it hold at most one part in this many of the weight. */
export const SYNC_TOLERANCE: i32 = 6;
/** Samples are normalised to this mean size. */
export const MEAN_SAMPLE: i32 = 32;
/** The most samples that are measured, which keeps the sums within 32 bits. */
export const MEASURED_SAMPLES: i32 = 8192;

export interface PacketFinder {
  /** The last samples, as many as a packet has. */
  readonly ring: Int16Array;
  /** The sync word as it is sent. */
  readonly marker: Uint8Array;
  /** The mean LLR in 1/16 steps, by twice the mean deviation of the normalised sizes. */
  readonly meanLlrs: Uint16Array;
  readonly llrMax: i32;
  oldest: i32;
  held: i32;
}

function heldSample(finder: PacketFinder, age: i32): i32 {
  const index: i32 = finder.oldest + age;
  return finder.ring[index < finder.ring.length ? index : index - finder.ring.length] as i32;
}

/** 1 where the oldest samples match the sync word, -1 where they match its inverse, else 0. */
function syncPolarity(finder: PacketFinder): i32 {
  let total: i32 = 0;
  let against: i32 = 0;
  for (let age: i32 = 0; age < finder.marker.length << 3; age++) {
    const sample: i32 = heldSample(finder, age);
    total += abs(sample);
    if (((sample >> 31) & 1) !== getBit(finder.marker, age)) against += abs(sample);
  }
  if (total === 0) return 0;
  if (Math.imul(against, SYNC_TOLERANCE) <= total) return 1;
  return Math.imul(total - against, SYNC_TOLERANCE) <= total ? -1 : 0;
}

/** `level` is four times the mean size. */
function normalisedSize(sample: i32, level: i32): i32 {
  return min(255, divide(Math.imul(abs(sample), MEAN_SAMPLE << 2), level));
}

/** The spread of the samples' sizes gives the signal-to-noise ratio, and so the scale of the LLRs. */
function scaleSamples(finder: PacketFinder, polarity: i32, llr: Int8Array): void {
  const count: i32 = min(finder.ring.length, MEASURED_SAMPLES);
  let total: i32 = 0;
  for (let age: i32 = 0; age < count; age++) total += abs(heldSample(finder, age));
  const level: i32 = max(1, divide(total << 2, count));
  let spread: i32 = 0;
  for (let age: i32 = 0; age < count; age++)
    spread += abs(normalisedSize(heldSample(finder, age), level) - MEAN_SAMPLE);
  const meanLlr = finder.meanLlrs[min(finder.meanLlrs.length - 1, divide(spread << 1, count))] as i32;
  for (let age: i32 = 0; age < finder.ring.length; age++) {
    const sample: i32 = heldSample(finder, age);
    const size: i32 = min(finder.llrMax, (Math.imul(normalisedSize(sample, level), meanLlr) + 256) >> 9);
    llr[age] = (sample ^ polarity) < 0 ? -size : size;
  }
}

/** Takes one sample. Where it may end a packet, fills `llr` and returns the polarity; else returns 0. */
export function findPacket(finder: PacketFinder, sample: i32, llr: Int8Array): i32 {
  finder.ring[finder.oldest] = sample;
  finder.oldest = finder.oldest + 1 === finder.ring.length ? 0 : finder.oldest + 1;
  finder.held = min(finder.held + 1, finder.ring.length);
  const polarity: i32 = finder.held === finder.ring.length ? syncPolarity(finder) : 0;
  if (polarity !== 0) scaleSamples(finder, polarity, llr);
  return polarity;
}
