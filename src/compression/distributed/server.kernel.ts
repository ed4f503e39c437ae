import { estimateByEm, llrOfFlip } from "../../channels/flip-estimate.kernel.ts";
import { FINE_SHIFT, iterateBitPlane } from "../../codes/fountain/soft/sum-product.kernel.ts";
import { byteLength, clearPadding, getBit } from "../../math/algebra/bits.kernel.ts";
import { divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { PROBABILITY_ONE, PROBABILITY_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { entropyOfChance, PRIOR_SHIFT } from "../symbols.kernel.ts";
import {
  decideReading,
  fitsStream,
  hearStream,
  isWholeStream,
  type StreamDecoder,
  solveStream,
} from "./decoder.kernel.ts";
import { addBeliefs, type OrderedSearch, searchOrdered } from "./ordered.kernel.ts";
import { encodeReading } from "./stream.kernel.ts";
import { searchWeak, type WeakSearch } from "./weak.kernel.ts";

// The correlation is the chance that a bit differs from the side information, one for each place in a word.
// `learnt` holds it as earlier readings showed it, or zeros before the first.

const RAREST_FLIP: i32 = 32;
const EVEN_FLIP: i32 = PROBABILITY_ONE >> 1;
const ESTIMATE_EVERY: i32 = 4;
/** An attempt is given up once its guess has stood still for so many iterations. */
const PATIENCE: i32 = 8;

export interface BlindDecoder {
  readonly decoder: StreamDecoder;
  readonly search: OrderedSearch;
  readonly weak: WeakSearch;
  readonly iterations: i32;
  /** The bytes of each further request. */
  readonly step: i32;
  /** By place in a word: the estimate for this attempt. */
  readonly flips: Int32Array;
  /** Scratch for the bits of one place. */
  readonly agreement: Int32Array;
  readonly estimates: Int32Array;
  /** A reading of zeros, and scratch for a stream. */
  readonly zeros: Uint8Array;
  readonly stream: Uint8Array;
}

/** H(reading | side) in bits, by `flips`. */
function entropyOfFlips(blind: BlindDecoder, flips: Int32Array): i32 {
  let sum: i32 = 0;
  for (let place: i32 = 0; place < blind.flips.length; place++) sum += entropyOfChance(flips[place] as i32);
  return Math.imul(divide(sum, blind.flips.length), blind.decoder.plan.bits) >> 10;
}

/** How much of a stream to have in hand next, after `bytes` were not enough. 0 where there is no more. */
export function wantedBytes(blind: BlindDecoder, learnt: Int32Array, bytes: i32): i32 {
  const plan = blind.decoder.plan;
  if (bytes >= plan.bytes) return 0;
  const usual: i32 = plan.crcBytes + (entropyOfFlips(blind, learnt) >> 3);
  return min(plan.bytes, max(usual, bytes + blind.step));
}

/** Starts from what was learnt, made worse until it explains the need for so many symbols (Ndzana 2009, 4.2.1). */
function guessFlips(blind: BlindDecoder, learnt: Int32Array, symbols: i32): void {
  const flips = blind.flips;
  const entropy: i32 = Math.imul(min(symbols, blind.decoder.plan.bits), 3) >> 2;
  for (let place: i32 = 0; place < flips.length; place++)
    flips[place] = max(RAREST_FLIP, learnt[place] as i32);
  while (entropyOfFlips(blind, flips) < entropy) {
    for (let place: i32 = 0; place < flips.length; place++) {
      flips[place] = min(EVEN_FLIP, (flips[place] as i32) + ((flips[place] as i32) >> 3));
    }
  }
}

function estimateFlips(blind: BlindDecoder, side: Uint8Array): void {
  const word: i32 = blind.flips.length;
  for (let place: i32 = 0; place < word; place++) {
    let count: i32 = 0;
    for (let index: i32 = place; index < blind.decoder.plan.bits; index += word) {
      const llr: i32 = (blind.decoder.plane.extrinsic[index] as i32) << (PRIOR_SHIFT - FINE_SHIFT);
      blind.agreement[count++] = getBit(side, index) === 0 ? llr : -llr;
    }
    estimateByEm(blind.agreement, 0, count, blind.flips[place] as i32, 1, blind.estimates);
    blind.flips[place] = blind.estimates[0] as i32;
  }
}

function loadPriors(blind: BlindDecoder, side: Uint8Array): void {
  const word: i32 = blind.flips.length;
  for (let place: i32 = 0; place < word; place++) {
    const size: i32 = max(1, ((llrOfFlip(blind.flips[place] as i32) >> (PRIOR_SHIFT - 1)) + 1) >> 1);
    for (let index: i32 = place; index < blind.decoder.plan.bits; index += word) {
      blind.decoder.plane.channel[index] = getBit(side, index) === 0 ? size : -size;
    }
  }
}

/**
 * Moves `learnt` a quarter of the way to what the recovered reading shows. After a far closer reading it goes all
 * the way, since a first request that is too long wastes bytes, and one that is too short only a round trip.
 */
function learnFlips(blind: BlindDecoder, learnt: Int32Array, side: Uint8Array): void {
  const word: i32 = blind.flips.length;
  for (let place: i32 = 0; place < word; place++) {
    let count: i32 = 0;
    let differing: i32 = 0;
    for (let index: i32 = place; index < blind.decoder.plan.bits; index += word) {
      differing += getBit(side, index) ^ getBit(blind.decoder.reading, index);
      count++;
    }
    // An eighth of a flip keeps a place that never differed from counting as certain.
    const share: i32 = divide((min(differing, count >> 1) << (PROBABILITY_SHIFT - 3)) + 512, count) << 3;
    blind.flips[place] = max(RAREST_FLIP, min(EVEN_FLIP, share));
  }
  const usual: i32 = entropyOfFlips(blind, learnt);
  const afresh: boolean = (learnt[0] as i32) === 0 || entropyOfFlips(blind, blind.flips) << 1 < usual;
  for (let place: i32 = 0; place < word; place++) {
    const before = learnt[place] as i32;
    learnt[place] = before + (((blind.flips[place] as i32) - before) >> (afresh ? 0 : 2));
  }
}

/** What is left to try once sum-product has failed. */
export function searchFurther(blind: BlindDecoder, received: Uint8Array): boolean {
  return (
    searchOrdered(blind.search, blind.decoder, received) || searchWeak(blind.weak, blind.decoder, received)
  );
}

function searchReading(blind: BlindDecoder, side: Uint8Array, received: Uint8Array): i32 {
  const decoder = blind.decoder;
  let still: i32 = 0;
  let done: i32 = 0;
  blind.search.beliefs.fill(0);
  for (; done < blind.iterations && still < PATIENCE; done++) {
    if (done % ESTIMATE_EVERY === 0) {
      if (done > 0) estimateFlips(blind, side);
      loadPriors(blind, side);
    }
    iterateBitPlane(decoder.graph, decoder.tables, decoder.plane);
    still = decideReading(decoder) || done === 0 ? 0 : still + 1;
    if (still === 0 && fitsStream(decoder, received)) return done + 1;
    addBeliefs(blind.search, decoder);
  }
  return searchFurther(blind, received) ? done : -1;
}

/** Leaves the reading in the decoder and returns the iterations, or -1 where these bytes are not enough. */
export function recoverReading(
  blind: BlindDecoder,
  learnt: Int32Array,
  side: Uint8Array,
  received: Uint8Array,
  bytes: i32,
): i32 {
  const decoder = blind.decoder;
  if (bytes < decoder.plan.crcBytes) return -1;
  hearStream(decoder, received, bytes);
  if (isWholeStream(decoder.plan, bytes)) {
    solveStream(decoder);
    return fitsStream(decoder, received) ? 0 : -1;
  }
  guessFlips(blind, learnt, (bytes - decoder.plan.crcBytes) << 3);
  const status: i32 = searchReading(blind, side, received);
  if (status >= 0) learnFlips(blind, learnt, side);
  return status;
}

/** The same for the XOR of two readings, from the start of both streams, since symbols and CRC are linear. */
export function recoverDifference(
  blind: BlindDecoder,
  learnt: Int32Array,
  first: Uint8Array,
  second: Uint8Array,
  bytes: i32,
): i32 {
  const stream = blind.stream;
  encodeReading(blind.decoder.plan, blind.zeros, stream);
  for (let index: i32 = 0; index < bytes; index++) {
    stream[index] = (stream[index] as i32) ^ (first[index] as i32) ^ (second[index] as i32);
  }
  return recoverReading(blind, learnt, blind.zeros, stream, bytes);
}

/**
 * Leaves the first sensor's reading in the decoder. `joined` is its stream up to `split`, which is past the CRC,
 * and from there on the other's, which the difference turns into the first's.
 */
export function joinStreams(
  blind: BlindDecoder,
  difference: Uint8Array,
  joined: Uint8Array,
  split: i32,
): boolean {
  const decoder = blind.decoder;
  const stream = blind.stream;
  encodeReading(decoder.plan, difference, stream);
  for (let index: i32 = 0; index < decoder.plan.bytes; index++) {
    stream[index] = (joined[index] as i32) ^ (index < split ? 0 : (stream[index] as i32));
  }
  hearStream(decoder, stream, decoder.plan.bytes);
  solveStream(decoder);
  return fitsStream(decoder, stream);
}

/** Pad bits come out as zeros. */
export function addDifference(blind: BlindDecoder, difference: Uint8Array, other: Uint8Array): void {
  const bits: i32 = blind.decoder.plan.bits;
  for (let index: i32 = 0; index < byteLength(bits); index++) {
    other[index] = (blind.decoder.reading[index] as i32) ^ (difference[index] as i32);
  }
  clearPadding(other, bits);
}
