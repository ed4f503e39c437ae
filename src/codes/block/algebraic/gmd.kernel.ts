import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { changeSymbol, eraseSymbol, findErrata } from "./errata.kernel.ts";
import { costLimit, countedEvidence, llrSize, PLAIN_EVIDENCE, SEARCH_EVIDENCE } from "./judge.kernel.ts";
import {
  beginWords,
  erasePunctured,
  findSyndromes,
  mendSymbol,
  sentSymbols,
  symbolStart,
  type WordDecoder,
} from "./words.kernel.ts";

/**
 * Generalised minimum distance decoding (Forney 1966), after trials that flip bits (Chase 1972). Trial 0 takes
 * the word as it came. The first 2^flips trials flip the weakest bit of each set of the weakest symbols. Each
 * later one erases two more symbols than the last; in a binary word it flips them, which does as well.
 */
export interface GmdDecoder {
  readonly words: WordDecoder;
  readonly llrMax: i32;
  readonly flips: i32;
  readonly trials: i32;
  readonly softplus: Uint16Array;
  /** The weakest symbols, weakest first: which, the size of the weakest bit, and its mask. */
  readonly weakest: Uint16Array;
  readonly sizes: Uint8Array;
  readonly masks: Uint16Array;
  /** The word's LLRs of 0. */
  zeros: i32;
  /** Of the last trial's answer: the sum of the sizes of the LLRs that it overturns, and its counted evidence. */
  cost: i32;
  evidence: i32;
}

/** By insertion. Of equal symbols, and of equal bits, the earlier is the weaker. */
function rankSymbols(gmd: GmdDecoder, llr: Int8Array): void {
  const symbolBits = gmd.words.finder.symbolBits;
  const last = gmd.sizes.length - 1;
  gmd.sizes.fill(255);
  gmd.zeros = 0;
  for (let symbol: i32 = 0; symbol < sentSymbols(gmd.words); symbol++) {
    const first = symbolStart(gmd.words, symbol);
    let least: i32 = 255;
    let mask: i32 = 0;
    for (let bit: i32 = 0; bit < symbolBits; bit++) {
      const size = llrSize(llr, first + bit, gmd.llrMax);
      if (size === 0) gmd.zeros++;
      if (size >= least) continue;
      least = size;
      mask = 1 << (symbolBits - 1 - bit);
    }
    if (least >= (gmd.sizes[last] as i32)) continue;
    let rank = last;
    for (; rank > 0 && (gmd.sizes[rank - 1] as i32) > least; rank--) {
      gmd.weakest[rank] = gmd.weakest[rank - 1] as i32;
      gmd.sizes[rank] = gmd.sizes[rank - 1] as i32;
      gmd.masks[rank] = gmd.masks[rank - 1] as i32;
    }
    gmd.weakest[rank] = symbol;
    gmd.sizes[rank] = least;
    gmd.masks[rank] = mask;
  }
}

/** How many of the weakest symbols a trial erases. The last erases as many as the code can restore. */
function erasedIn(gmd: GmdDecoder, trial: i32): i32 {
  const most = gmd.words.finder.syndromes.length - gmd.words.punctured;
  return trial >> gmd.flips === 0 ? 0 : most - ((gmd.trials - 1 - trial) << 1);
}

function isFlipped(gmd: GmdDecoder, trial: i32, rank: i32): boolean {
  if (trial >> gmd.flips === 0) return rank < gmd.flips && ((trial >> rank) & 1) !== 0;
  return gmd.words.finder.symbolBits === 1 && rank < erasedIn(gmd, trial);
}

function flipWeakest(gmd: GmdDecoder, trial: i32): void {
  for (let rank: i32 = 0; rank < gmd.weakest.length; rank++)
    if (isFlipped(gmd, trial, rank))
      changeSymbol(gmd.words.finder, gmd.weakest[rank] as i32, gmd.masks[rank] as i32);
}

/** Lists what a trial changes, flips included. Returns the length of the list, or -1 where it finds no codeword. */
function runTrial(gmd: GmdDecoder, trial: i32): i32 {
  const finder = gmd.words.finder;
  erasePunctured(gmd.words);
  if (finder.symbolBits > 1)
    for (let rank: i32 = 0; rank < erasedIn(gmd, trial); rank++)
      eraseSymbol(finder, gmd.weakest[rank] as i32);
  flipWeakest(gmd, trial);
  let errata = findErrata(finder);
  flipWeakest(gmd, trial);
  if (errata < 0) return errata;
  gmd.evidence = countedEvidence(gmd.words, finder.erasures, errata - finder.erasures);
  if (trial > 0 && finder.erasures === gmd.words.punctured) gmd.evidence -= gmd.flips;
  for (let rank: i32 = 0; rank < gmd.weakest.length; rank++) {
    if (!isFlipped(gmd, trial, rank)) continue;
    let index: i32 = 0;
    while (index < errata && (finder.places[index] as i32) !== (gmd.weakest[rank] as i32)) index++;
    if (index === errata) {
      finder.places[index] = gmd.weakest[rank] as i32;
      finder.values[index] = 0;
      errata++;
    }
    finder.values[index] = (finder.values[index] as i32) ^ (gmd.masks[rank] as i32);
  }
  return errata;
}

/** An LLR of 0 agrees with any word, so each one outside the errata takes a bit from the evidence. */
function weighErrata(gmd: GmdDecoder, llr: Int8Array, errata: i32): void {
  const finder = gmd.words.finder;
  gmd.cost = 0;
  gmd.evidence -= gmd.zeros;
  for (let index: i32 = 0; index < errata; index++) {
    if ((finder.places[index] as i32) >= sentSymbols(gmd.words)) continue;
    const last = symbolStart(gmd.words, finder.places[index] as i32) + finder.symbolBits - 1;
    for (let bit: i32 = 0; bit < finder.symbolBits; bit++) {
      const size = llrSize(llr, last - bit, gmd.llrMax);
      if (size === 0) gmd.evidence++;
      if ((((finder.values[index] as i32) >> bit) & 1) !== 0) gmd.cost += size;
    }
  }
}

/** Takes the first answer that noise would seldom give. Failing that, the cheapest is a guess, and it returns false. */
function searchWord(gmd: GmdDecoder, llr: Int8Array, message: Uint8Array): boolean {
  const words = gmd.words;
  let best: i32 = -1;
  let least: i32 = 0;
  let limit: i32 = -2;
  let errata: i32 = 0;
  let sure = false;
  findSyndromes(words, llr);
  rankSymbols(gmd, llr);
  for (let trial: i32 = 0; trial < gmd.trials; trial++) {
    errata = runTrial(gmd, trial);
    if (errata < 0) continue;
    weighErrata(gmd, llr, errata);
    sure = gmd.evidence >= (trial === 0 ? PLAIN_EVIDENCE : SEARCH_EVIDENCE);
    if (!sure && limit === -2) limit = costLimit(words, gmd.softplus, gmd.llrMax, llr);
    sure = sure || gmd.cost <= limit;
    if (sure) break;
    // With most of the parity erased, some word always fits, and as a guess it would only add errors.
    const plausible =
      gmd.cost === 0 || words.finder.erasures << 1 <= words.finder.syndromes.length + words.punctured;
    if (!plausible || (best >= 0 && gmd.cost >= least)) continue;
    best = trial;
    least = gmd.cost;
  }
  if (!sure) errata = best < 0 ? 0 : runTrial(gmd, best);
  for (let index: i32 = 0; index < errata; index++)
    if ((words.finder.values[index] as i32) !== 0) mendSymbol(words, index, message);
  return sure;
}

export function decodeGmd(gmd: GmdDecoder, llr: Int8Array, messageBits: i32, message: Uint8Array): boolean {
  let sure = true;
  beginWords(gmd.words, llr, messageBits, message);
  for (let lane: i32 = 0; lane < gmd.words.depth; lane++) {
    gmd.words.lane = lane;
    if (!searchWord(gmd, llr, message)) sure = false;
  }
  return sure;
}
