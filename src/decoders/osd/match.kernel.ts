import type { i32 } from "../../math/fixed/intrinsics.ts";
import { priceBasis, setFlip, tryFlips, type Words } from "./words.kernel.ts";

/**
 * Finds the words that differ from the beliefs in at most four of the free bits and the band, which is the most
 * reliable pivots. A flip's key is the pivots of the band that flip with it, and a pivot of the band stands as a flip
 * whose key is itself. The keys of such a set cancel the syndrome's. So pairs are filed by their keys, and each later
 * pair looks up its partners: the box-and-match algorithm of Valembois and Fossorier (2004).
 */
export interface Matcher {
  readonly words: Words;
  /** The rows of the band's pivots. */
  readonly band: Uint16Array;
  bandSize: i32;
  /** By flip. */
  readonly keys: Int32Array;
  /** By key: the pair filed last, or 0. */
  readonly heads: Uint16Array;
  /** By pair, from 1: the one filed before it with that key, and its two flips, a byte each. */
  readonly earlier: Uint16Array;
  readonly pairs: Uint16Array;
  /** The most sets of flips that are scored on one basis. */
  readonly mostTries: i32;
  /** A pivot of the band flips with at least this many bits. */
  readonly leastOnes: i32;
}

function keyAt(matcher: Matcher, place: i32): i32 {
  const basis = matcher.words.basis;
  const first: i32 = Math.imul(place, basis.words);
  let key: i32 = 0;
  for (let index: i32 = 0; index < matcher.bandSize; index++) {
    const row = matcher.band[index] as i32;
    key |= (((basis.matrix[first + (row >> 5)] as i32) >> (row & 31)) & 1) << index;
  }
  return key;
}

/** A pivot that few flips reach would tell few sets apart. */
function splitsFlips(matcher: Matcher, row: i32): boolean {
  const basis = matcher.words.basis;
  let ones: i32 = 0;
  for (let at: i32 = row >> 5; at < basis.matrix.length; at += basis.words)
    ones += ((basis.matrix[at] as i32) >> (row & 31)) & 1;
  return ones >= matcher.leastOnes;
}

/** Lists the band and then the least reliable free bits, and tries every free bit alone. Returns how many flips. */
function listFlips(matcher: Matcher): i32 {
  const words = matcher.words;
  const rowAt = words.basis.rowAt;
  const spare: i32 = matcher.keys.length;
  let count: i32 = 1;
  setFlip(words, 0, -1);
  matcher.keys[0] = 0;
  tryFlips(words, 0, 0, 0, 0);
  for (let place: i32 = rowAt.length - 1; place >= 0 && count <= matcher.band.length; place--) {
    if ((rowAt[place] as i32) < 0 || !splitsFlips(matcher, rowAt[place] as i32)) continue;
    matcher.band[count - 1] = rowAt[place] as i32;
    matcher.keys[count] = 1 << (count - 1);
    setFlip(words, count, -1);
    count++;
  }
  matcher.bandSize = count - 1;
  for (let place: i32 = 0; place < rowAt.length; place++) {
    if ((rowAt[place] as i32) >= 0) continue;
    setFlip(words, count, place);
    tryFlips(words, 0, 0, 0, count);
    if (count === spare) continue;
    matcher.keys[count] = keyAt(matcher, place);
    count++;
  }
  return count;
}

function filePair(matcher: Matcher, pair: i32, a: i32, b: i32): void {
  const key: i32 = (matcher.keys[a] as i32) ^ (matcher.keys[b] as i32);
  matcher.pairs[pair] = (a << 8) | b;
  matcher.earlier[pair] = matcher.heads[key] as i32;
  matcher.heads[key] = pair;
}

/** Each set a < b < c < d is met once, and the sets of the least reliable bits come first. */
export function matchFlips(matcher: Matcher): void {
  const words = matcher.words;
  priceBasis(words);
  const count: i32 = listFlips(matcher);
  const syndrome: i32 = keyAt(matcher, words.basis.rowAt.length);
  let filed: i32 = 1;
  let tries: i32 = 0;
  matcher.heads.fill(0);
  filePair(matcher, filed, 0, 0);
  for (let c: i32 = 1; c < count; c++) {
    const wanted: i32 = syndrome ^ (matcher.keys[c] as i32);
    for (let d: i32 = c + 1; d < count; d++) {
      let pair = matcher.heads[wanted ^ (matcher.keys[d] as i32)] as i32;
      for (; pair !== 0; pair = matcher.earlier[pair] as i32) {
        if (tries === matcher.mostTries) return;
        tries++;
        tryFlips(words, (matcher.pairs[pair] as i32) >> 8, (matcher.pairs[pair] as i32) & 255, c, d);
      }
    }
    for (let a: i32 = 0; a < c; a++) {
      filed++;
      filePair(matcher, filed, a, c);
    }
  }
}
