import { abs, type i32, max, min } from "../../../math/fixed/intrinsics.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import { readStep } from "../trellis.kernel.ts";
import { beginPaths, bestState, type PathMetrics, selectSurvivors } from "../viterbi.kernel.ts";

/** Finds where a stream stands in the puncturing period, by how well the best path fits at each phase. */
export interface PhaseSearch {
  readonly paths: PathMetrics;
  /** Bits sent in one period. */
  readonly phases: i32;
  /** Scratch, of one element a state. */
  readonly choices: Uint8Array;
}

/** Keeps a stream in phase by adding erasures to it. */
export interface Aligner {
  readonly search: PhaseSearch;
  /** The LLRs being tested: a whole number of periods. */
  readonly sample: Int8Array;
  /** LLRs between tests: a whole number of periods too. */
  readonly gap: i32;
  /** The most message bits that the encoder adds to fill its last byte. */
  readonly filler: i32;
  /** The LLRs so far, modulo 8, and 8 more once an erasure has been added. */
  ragged: i32;
  filled: i32;
  waiting: i32;
  /** The phase of the sample's first LLR, or -1 until the first test, for which all is held back. */
  phase: i32;
}

function bestCost(search: PhaseSearch, llr: Int8Array, count: i32, phase: i32): i32 {
  const paths = search.paths;
  let total: i32 = 0;
  beginPaths(paths, 0);
  for (let at: i32 = 0 - phase; at < count; ) {
    at = readStep(paths.reader, llr, at, count);
    total += paths.metrics[paths.now] as i32;
    selectSurvivors(paths, search.choices, 0);
  }
  return total + (paths.metrics[paths.now + bestState(paths)] as i32);
}

/** The phase of the first LLR. It stays `expected` unless another fits better by more than chance would give. */
export function findPhase(search: PhaseSearch, llr: Int8Array, count: i32, expected: i32): i32 {
  let perfect: i32 = 0;
  let largest: i32 = 0;
  for (let index: i32 = 0; index < count; index++) {
    const value = clip(llr[index] as i32, search.paths.reader.llrMax);
    perfect += min(0, value);
    largest = max(largest, abs(value));
  }
  let best = expected;
  let least = bestCost(search, llr, count, expected);
  least -= ((least - perfect) >> 3) + largest;
  for (let phase: i32 = 0; phase < search.phases; phase++) {
    const cost = phase === expected ? least : bestCost(search, llr, count, phase);
    if (cost < least) best = phase;
    least = min(least, cost);
  }
  return best;
}

export function beginAligner(aligner: Aligner): void {
  aligner.ragged = 0;
  aligner.filled = 0;
  aligner.waiting = 0;
  aligner.phase = -1;
}

function testSample(aligner: Aligner, out: Int8Array, at: i32): i32 {
  const expected = max(0, aligner.phase);
  const found = findPhase(aligner.search, aligner.sample, aligner.filled, expected);
  let end = at + found - expected + (found < expected ? aligner.search.phases : 0);
  out.fill(0, at, end);
  if (end > at) aligner.ragged |= 8;
  if (aligner.phase < 0) {
    for (let index: i32 = 0; index < aligner.filled; index++) out[end + index] = aligner.sample[index] as i32;
    end += aligner.filled;
  }
  aligner.phase = found;
  aligner.filled = 0;
  aligner.waiting = aligner.gap;
  return end;
}

/** Returns the LLRs written: at most twice `count`, and twice the sample. */
export function pushAligner(aligner: Aligner, llr: Int8Array, count: i32, out: Int8Array): i32 {
  let end: i32 = 0;
  aligner.ragged = (aligner.ragged & 8) | ((aligner.ragged + count) & 7);
  for (let index: i32 = 0; index < count; index++) {
    if (aligner.phase >= 0) out[end++] = llr[index] as i32;
    if (aligner.waiting > 0) aligner.waiting--;
    else aligner.sample[aligner.filled++] = llr[index] as i32;
    if (aligner.filled === aligner.sample.length) end = testSample(aligner, out, end);
  }
  return end;
}

export function finishAligner(aligner: Aligner, out: Int8Array): i32 {
  return aligner.phase < 0 ? testSample(aligner, out, 0) : 0;
}

/** Only a stream that came as the encoder wrote it, in whole bytes, is known to end in filler. */
export function fillerOf(aligner: Aligner): i32 {
  return aligner.ragged === 0 ? aligner.filler : 0;
}
