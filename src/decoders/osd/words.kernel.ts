import { abs, ctz, type i32, min } from "../../math/fixed/intrinsics.ts";
import type { Basis } from "./basis.kernel.ts";
import type { Beliefs } from "./beliefs.kernel.ts";

/**
 * Scores the codewords that a few flips of free bits give, and keeps the best. Costs are against what the channel
 * said, never against the beliefs. Flip 0 changes nothing, and pads a set of fewer than four.
 */
export interface Words {
  readonly basis: Basis;
  readonly beliefs: Beliefs;
  /** By flip: the place of its bit, the pivots that flip with it, and what its own bit adds to the cost. */
  readonly places: Int16Array;
  readonly patterns: Int32Array;
  readonly changes: Int32Array;
  /** By row: the size of its pivot's LLR. */
  readonly sizes: Uint8Array;
  /** For each byte of a pattern, the cost of each of its values. */
  readonly byteCosts: Uint16Array;
  /** With no flip: the pivots that differ from the channel, and the cost of the free bits. */
  readonly disputed: Int32Array;
  freeCost: i32;
  /** A bit a column. */
  readonly word: Uint8Array;
  readonly best: Uint8Array;
  bestCost: i32;
  /** The least cost of any other word that was within `margin` of the best. */
  rivalCost: i32;
  margin: i32;
}

export const NO_COST: i32 = 0x3fffffff;

/** -1 where the beliefs and the channel differ in sign, and else 0. */
function disputeOf(beliefs: Beliefs, column: i32): i32 {
  return ((beliefs.sums[column] as i32) ^ (beliefs.channel[column] as i32)) >> 31;
}

/** Prepares to score words on a new basis. */
export function priceBasis(words: Words): void {
  const basis = words.basis;
  const syndrome: i32 = basis.matrix.length - basis.words;
  for (let word: i32 = 0; word < basis.words; word++)
    words.disputed[word] = basis.matrix[syndrome + word] as i32;
  words.sizes.fill(0);
  words.freeCost = 0;
  for (let place: i32 = 0; place < basis.rowAt.length; place++) {
    const column = basis.columnAt[place] as i32;
    const row = basis.rowAt[place] as i32;
    const size: i32 = abs(words.beliefs.channel[column] as i32);
    const dispute: i32 = disputeOf(words.beliefs, column);
    if (row < 0) {
      words.freeCost += size & dispute;
    } else {
      words.sizes[row] = size;
      words.disputed[row >> 5] = (words.disputed[row >> 5] as i32) ^ ((1 << (row & 31)) & dispute);
    }
  }
  for (let first: i32 = 0; first < words.byteCosts.length; first += 256) {
    words.byteCosts[first] = 0;
    for (let value: i32 = 1; value < 256; value++) {
      const rest = words.byteCosts[first + (value & (value - 1))] as i32;
      words.byteCosts[first + value] = rest + (words.sizes[(first >> 5) + ctz(value)] as i32);
    }
  }
}

/** Makes `flip` that of the free bit at `place`, or with -1, one that changes nothing. */
export function setFlip(words: Words, flip: i32, place: i32): void {
  const basis = words.basis;
  words.places[flip] = place;
  words.changes[flip] = 0;
  for (let word: i32 = 0; word < basis.words; word++) {
    words.patterns[Math.imul(flip, basis.words) + word] =
      place < 0 ? 0 : (basis.matrix[Math.imul(place, basis.words) + word] as i32);
  }
  if (place < 0) return;
  const column = basis.columnAt[place] as i32;
  const size: i32 = abs(words.beliefs.channel[column] as i32);
  words.changes[flip] = disputeOf(words.beliefs, column) === 0 ? size : 0 - size;
}

/** One word of the pivots that differ from the channel after four flips. */
function disputedAfter(words: Words, word: i32, a: i32, b: i32, c: i32, d: i32): i32 {
  const patterns = words.patterns;
  const stride: i32 = words.basis.words;
  return (
    (words.disputed[word] as i32) ^
    (patterns[Math.imul(a, stride) + word] as i32) ^
    (patterns[Math.imul(b, stride) + word] as i32) ^
    (patterns[Math.imul(c, stride) + word] as i32) ^
    (patterns[Math.imul(d, stride) + word] as i32)
  );
}

/** Writes out the word of four flips. True where it is not the best so far. */
function spellWord(words: Words, a: i32, b: i32, c: i32, d: i32): boolean {
  const basis = words.basis;
  const places = words.places;
  let differs: i32 = 0;
  for (let place: i32 = 0; place < basis.rowAt.length; place++) {
    const column = basis.columnAt[place] as i32;
    const row = basis.rowAt[place] as i32;
    let bit: i32 = (words.beliefs.sums[column] as i32) < 0 ? 1 : 0;
    if (row >= 0) {
      const heard: i32 = (words.beliefs.channel[column] as i32) < 0 ? 1 : 0;
      bit = heard ^ ((disputedAfter(words, row >> 5, a, b, c, d) >> (row & 31)) & 1);
    } else if (
      place === (places[a] as i32) ||
      place === (places[b] as i32) ||
      place === (places[c] as i32) ||
      place === (places[d] as i32)
    ) {
      bit ^= 1;
    }
    words.word[column] = bit;
    differs |= bit ^ (words.best[column] as i32);
  }
  return differs !== 0;
}

function keepWord(words: Words, cost: i32, a: i32, b: i32, c: i32, d: i32): void {
  const isNew = spellWord(words, a, b, c, d);
  if (cost < words.bestCost) {
    words.rivalCost = words.bestCost;
    words.bestCost = cost;
    words.best.set(words.word);
  } else if (isNew) {
    words.rivalCost = min(words.rivalCost, cost);
  }
}

export function tryFlips(words: Words, a: i32, b: i32, c: i32, d: i32): void {
  const changes = words.changes;
  const byteCosts = words.byteCosts;
  const limit: i32 = min(words.rivalCost - 1, words.bestCost + words.margin);
  let cost: i32 =
    words.freeCost + (changes[a] as i32) + (changes[b] as i32) + (changes[c] as i32) + (changes[d] as i32);
  for (let word: i32 = 0; word < words.basis.words && cost <= limit; word++) {
    const disputed: i32 = disputedAfter(words, word, a, b, c, d);
    const first: i32 = word << 10;
    cost +=
      (byteCosts[first + (disputed & 255)] as i32) +
      (byteCosts[first + 256 + ((disputed >> 8) & 255)] as i32) +
      (byteCosts[first + 512 + ((disputed >> 16) & 255)] as i32) +
      (byteCosts[first + 768 + ((disputed >> 24) & 255)] as i32);
  }
  if (cost <= limit) keepWord(words, cost, a, b, c, d);
}
