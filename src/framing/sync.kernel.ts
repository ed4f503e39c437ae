import { getBit } from "../math/algebra/bits.kernel.ts";
import { abs, type i32, max, min, popcnt } from "../math/fixed/intrinsics.ts";
import {
  balancedOffset,
  copySamples,
  MEASURED_SAMPLES,
  measureNoise,
  midpoint,
  roundedQuotient,
  type Scaling,
  scaleToLlrs,
} from "./scale.kernel.ts";
import {
  advanceCursor,
  FRACTION_BITS,
  heldSample,
  linearSample,
  openWindow,
  type Window,
} from "./window.kernel.ts";

/** The patterns that a sync word makes on the air. Each array has one value for each pattern. */
export interface Patterns {
  /** The last signs, as the quick test wants them; those of them that count; and how many may be wrong. */
  readonly words: Int32Array;
  readonly masks: Int32Array;
  readonly tolerances: Uint8Array;
  /** How many of all the known bits may be wrong. It is empty where the quick test takes them all. */
  readonly wholeTolerances: Uint8Array;
  /** The first known bit that the correlation takes. */
  readonly starts: Uint8Array;
  /** The least score that is a match. */
  readonly thresholds: Int16Array;
  /** Under this score, the frame must also look unlike noise. */
  readonly fairScores: Int16Array;
  /** Under this score, a better match close behind it takes its place. */
  readonly sureScores: Int16Array;
  /** The form of frame that it opens, and its samples, or 0 where a header gives those. */
  readonly forms: Uint8Array;
  readonly lengths: Int32Array;
  /** Whether that form's bits are as often 0 as 1. */
  readonly balanced: Uint8Array;
}

export interface SyncSearch {
  readonly window: Window;
  readonly scaling: Scaling;
  readonly patterns: Patterns;
  /** The known bits of every pattern, back to back. */
  readonly known: Uint8Array;
  readonly knownBits: i32;
  /** Where they lie in a frame. With no list, they are evenly spaced from `firstPlace`. */
  readonly places: Int32Array;
  readonly firstPlace: i32;
  /** The quick test takes signs so far apart, of which the last lies at `lastPlace`. */
  readonly spacing: i32;
  readonly lastPlace: i32;
  /** Of a self-synchronising scrambler over the sync word: it is undone before the search. */
  readonly delays: Uint8Array;
  /** Whether the frame is the same upside down. */
  readonly differential: boolean;
  /** Keeps the products of the correlation within 32 bits. */
  readonly scoreShift: i32;
  /** The samples of the shortest frame. No place is tried with fewer in hand. */
  readonly shortest: i32;
  /** How far a cyclic code's word may slip and still decode, or 0. */
  readonly slip: i32;
  /** The most spread that a frame with a weak match may have. */
  readonly mostSpread: i32;
  /** The last signs in each phase of `spacing`. */
  readonly signs: Int32Array;
  phase: i32;
  /** Places still to pass over. */
  skip: i32;
  /** Of the last match. */
  score: i32;
  inverted: boolean;
}

export function beginSyncSearch(search: SyncSearch): void {
  openWindow(search.window, search.lastPlace + 1);
  for (let phase: i32 = 0; phase < search.spacing; phase++) search.signs[phase] = 0;
  if (search.spacing > 1) search.phase = 0;
  search.skip = search.lastPlace;
}

/** A sample, with any scrambler undone. The XOR of bits is as sure as the weakest. */
function unscrambled(search: SyncSearch, age: i32): i32 {
  let sample: i32 = heldSample(search.window, age);
  for (let tap: i32 = 0; tap < search.delays.length; tap++) {
    const earlier: i32 = heldSample(search.window, age - (search.delays[tap] as i32));
    const size: i32 = min(abs(sample), abs(earlier));
    sample = (sample ^ earlier) < 0 ? -size : size;
  }
  return sample;
}

function placeOf(search: SyncSearch, bit: i32): i32 {
  return search.places.length > 0
    ? (search.places[bit] as i32)
    : search.firstPlace + Math.imul(bit, search.spacing);
}

function knownBit(search: SyncSearch, pattern: i32, bit: i32): i32 {
  return getBit(search.known, Math.imul(pattern, search.knownBits) + bit);
}

/**
 * The square of Pearson's correlation with the pattern, which neither scale nor DC offset changes, with its sign.
 * It is 0 under the pattern's threshold.
 */
function scoreAt(search: SyncSearch, pattern: i32, age: i32): i32 {
  const start = search.patterns.starts[pattern] as i32;
  const count: i32 = search.knownBits - start;
  let largest: i32 = 0;
  for (let bit: i32 = start; bit < search.knownBits; bit++)
    largest = max(largest, abs(unscrambled(search, age + placeOf(search, bit))));
  let total: i32 = 0;
  let squares: i32 = 0;
  let ones: i32 = 0;
  let atOnes: i32 = 0;
  for (let bit: i32 = start; bit < search.knownBits; bit++) {
    const value: i32 = linearSample(
      unscrambled(search, age + placeOf(search, bit)),
      (largest >> FRACTION_BITS) + 1,
    );
    total += value;
    squares += Math.imul(value, value);
    if (knownBit(search, pattern, bit) !== 0) {
      ones++;
      atOnes += value;
    }
  }
  let covariance: i32 = (Math.imul(ones, total) - Math.imul(count, atOnes)) << 1;
  let variance: i32 = Math.imul(count, squares) - Math.imul(total, total);
  // A pattern of nearly all one bit is itself an offset, so none is taken out.
  if (min(ones, count - ones) < count >> 2) {
    covariance = Math.imul(count, total - (atOnes << 1));
    variance = Math.imul(count, squares);
  }
  const size: i32 = abs(covariance) >> search.scoreShift;
  const unit: i32 = variance >> (search.scoreShift + 3);
  const square: i32 = Math.imul(size, size);
  if (unit === 0 || square < Math.imul(unit, search.patterns.thresholds[pattern] as i32)) return 0;
  return roundedQuotient(covariance < 0 ? -square : square, unit);
}

/** A cyclic code mends a word that starts a little early into a wrong one, so a chance match must give way. */
function hasRival(search: SyncSearch, pattern: i32): boolean {
  if (search.slip === 0 || search.score >= (search.patterns.sureScores[pattern] as i32)) return false;
  let found: boolean = false;
  for (let age: i32 = 1; age <= search.slip && !found; age++)
    found = abs(scoreAt(search, pattern, age)) > search.score;
  return found;
}

/** Whether few enough signs are wrong, or right, for a correlation to be worth its time. */
function signsSuit(search: SyncSearch, pattern: i32, signs: i32): boolean {
  const mask = search.patterns.masks[pattern] as i32;
  const wrong: i32 = popcnt((signs ^ (search.patterns.words[pattern] as i32)) & mask);
  const tolerance = search.patterns.tolerances[pattern] as i32;
  return wrong <= tolerance || wrong >= popcnt(mask) - tolerance;
}

/** The same for all the bits of a long pattern, of which the quick test must let many more through. */
function allSignsSuit(search: SyncSearch, pattern: i32): boolean {
  if (search.patterns.wholeTolerances.length === 0) return true;
  const start = search.patterns.starts[pattern] as i32;
  const tolerance = search.patterns.wholeTolerances[pattern] as i32;
  let wrong: i32 = 0;
  for (let bit: i32 = start; bit < search.knownBits; bit++)
    wrong += (unscrambled(search, placeOf(search, bit)) < 0 ? 1 : 0) ^ knownBit(search, pattern, bit);
  return wrong <= tolerance || wrong >= search.knownBits - start - tolerance;
}

/** The first pattern from `first` on that matches at the cursor, or -1. */
export function matchFrom(search: SyncSearch, first: i32): i32 {
  const signs = search.signs[search.spacing > 1 ? search.phase : 0] as i32;
  let found: i32 = -1;
  for (let pattern: i32 = first; pattern < search.patterns.words.length && found < 0; pattern++) {
    const score: i32 =
      signsSuit(search, pattern, signs) && allSignsSuit(search, pattern) ? scoreAt(search, pattern, 0) : 0;
    if (score !== 0) {
      search.score = abs(score);
      search.inverted = score < 0 && !search.differential;
      found = pattern;
    }
  }
  return found;
}

/** Moves the cursor on by one, which needs more than the shortest frame in hand. False where that place is passed over. */
export function stepCursor(search: SyncSearch): boolean {
  advanceCursor(search.window);
  if (search.spacing > 1) search.phase = search.phase + 1 === search.spacing ? 0 : search.phase + 1;
  const phase: i32 = search.spacing > 1 ? search.phase : 0;
  const sign: i32 = unscrambled(search, search.lastPlace) < 0 ? 1 : 0;
  search.signs[phase] = ((search.signs[phase] as i32) << 1) | sign;
  if (search.skip === 0) return true;
  search.skip--;
  return false;
}

/** What `nextMatch` does with nearly every sample, in a few instructions. False, with nothing changed, where there is more to do. */
export function stepPastNoise(search: SyncSearch): boolean {
  if (search.window.held !== search.shortest + 1 || search.skip > 0) return false;
  const phase: i32 = search.spacing > 1 && search.phase + 1 < search.spacing ? search.phase + 1 : 0;
  const signs: i32 =
    ((search.signs[phase] as i32) << 1) | (unscrambled(search, search.lastPlace + 1) < 0 ? 1 : 0);
  let suits: boolean = false;
  for (let pattern: i32 = 0; pattern < search.patterns.words.length; pattern++)
    suits = suits || signsSuit(search, pattern, signs);
  if (suits) return false;
  advanceCursor(search.window);
  if (search.spacing > 1) search.phase = phase;
  search.signs[phase] = signs;
  return true;
}

/** Moves the cursor on to the next match, and gives its pattern, or -1 where it needs more samples. */
export function nextMatch(search: SyncSearch): i32 {
  let pattern: i32 = -1;
  while (pattern < 0 && search.window.held > search.shortest) {
    if (stepCursor(search)) pattern = matchFrom(search, 0);
  }
  return pattern;
}

/** The DC offset that the sync word shows. */
function syncOffset(search: SyncSearch, pattern: i32, llr: Int8Array): i32 {
  let total: i32 = 0;
  let ones: i32 = 0;
  let atOnes: i32 = 0;
  for (let bit: i32 = 0; bit < search.knownBits; bit++) {
    const value = llr[placeOf(search, bit)] as i32;
    total += value;
    if (knownBit(search, pattern, bit) !== 0) {
      ones++;
      atOnes += value;
    }
  }
  return midpoint(total - atOnes, search.knownBits - ones, atOnes, ones);
}

/** Fills `llr` from so many samples at the match. False where they are not worth decoding. */
export function takeFrame(search: SyncSearch, pattern: i32, count: i32, llr: Int8Array): boolean {
  const scaling = search.scaling;
  const measured: i32 = min(count, MEASURED_SAMPLES);
  copySamples(scaling, search.window, 0, count, llr);
  if ((search.patterns.balanced[pattern] as i32) !== 0) {
    measureNoise(scaling, llr, measured, balancedOffset(llr, measured), measured);
  } else {
    measureNoise(scaling, llr, measured, syncOffset(search, pattern, llr), search.knownBits);
  }
  if (search.score < (search.patterns.fairScores[pattern] as i32) && scaling.spread > search.mostSpread)
    return false;
  if (hasRival(search, pattern)) return false;
  scaleToLlrs(scaling, llr, count, search.inverted);
  return true;
}

/** For one pattern and one length: 1 where the newest sample may end one, -1 where that is inverted, else 0. */
export function findFrame(search: SyncSearch, llr: Int8Array): i32 {
  if (search.window.held <= search.shortest || !stepCursor(search)) return 0;
  if (matchFrom(search, 0) < 0 || !takeFrame(search, 0, search.shortest, llr)) return 0;
  return search.inverted ? -1 : 1;
}
