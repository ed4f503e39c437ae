import { getBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import { type MessageCheck, passesCheck } from "../judge/check.kernel.ts";
import { type Evidence, evidenceFor, weighFrame } from "../judge/evidence.kernel.ts";
import { findBasis } from "./basis.kernel.ts";
import { beginBeliefs, iterateBeliefs } from "./beliefs.kernel.ts";
import { type Matcher, matchFlips } from "./match.kernel.ts";
import { NO_COST, priceBasis, setFlip, tryFlips } from "./words.kernel.ts";

/** Ordered-statistics decoding, of the frames that min-sum leaves. */
export interface Osd {
  readonly llrMax: i32;
  /** Negative for a sent bit that belongs to no column. */
  readonly sentColumns: Int32Array;
  readonly check: MessageCheck;
  /** The bits of the check that a second search takes as rows of H. The others are kept to test what it finds. */
  readonly spent: i32;
  readonly evidence: Evidence;
  readonly matcher: Matcher;
  /** The iterations after which the beliefs are searched. */
  readonly snapshots: Uint8Array;
  /** The evidence that makes a word an answer, and that which ends the search. */
  readonly accepted: i32;
  readonly ample: i32;
  /** For a code of so few checks that min-sum finds words in noise: its answer needs the evidence too. */
  readonly doubtsFirst: boolean;
  /** What a frame returns where the search gave its answer. */
  readonly iterations: i32;
}

function loadColumns(osd: Osd, llr: Int8Array): void {
  const channel = osd.matcher.words.beliefs.channel;
  channel.fill(0);
  for (let index: i32 = 0; index < osd.sentColumns.length; index++) {
    const column = osd.sentColumns[index] as i32;
    if (column >= 0)
      channel[column] = clip((channel[column] as i32) + clip(llr[index] as i32, osd.llrMax), 127);
  }
}

function writeBest(osd: Osd, message: Uint8Array): void {
  const words = osd.matcher.words;
  const messageColumns = words.basis.messageColumns;
  message.fill(0);
  for (let bit: i32 = 0; bit < messageColumns.length; bit++)
    xorBit(message, bit, words.best[messageColumns[bit] as i32] as i32);
}

function forgetWords(osd: Osd): void {
  const words = osd.matcher.words;
  words.best.fill(0);
  words.bestCost = NO_COST;
  words.rivalCost = NO_COST;
  // Within a quarter of the mean |LLR| is too close to call, unless a check can tell the two apart.
  words.margin = osd.check.bits === 0 ? osd.evidence.meanSize >> 6 : 0;
}

/** Whether the codeword of `message` has the evidence. With its bits as the basis, that is the word of no flips. */
function hasSupport(osd: Osd, message: Uint8Array): boolean {
  const words = osd.matcher.words;
  const messageColumns = words.basis.messageColumns;
  words.beliefs.sums.fill(0);
  for (let bit: i32 = 0; bit < messageColumns.length; bit++)
    words.beliefs.sums[messageColumns[bit] as i32] = getBit(message, bit) === 0 ? 64 : -64;
  forgetWords(osd);
  findBasis(words.basis, words.beliefs, osd.check, 0);
  priceBasis(words);
  setFlip(words, 0, -1);
  tryFlips(words, 0, 0, 0, 0);
  return words.bestCost === 0 || evidenceFor(osd.evidence, words.bestCost) >= osd.accepted;
}

/** Writes the message of the best word. True where that passes the check, has the evidence, and has no close rival. */
function searchSnapshots(osd: Osd, spent: i32, message: Uint8Array): boolean {
  const words = osd.matcher.words;
  let done: i32 = 0;
  let evidence: i32 = 0;
  let passes = false;
  beginBeliefs(words.beliefs, osd.evidence.meanSize);
  forgetWords(osd);
  for (let snapshot: i32 = 0; snapshot < osd.snapshots.length; snapshot++) {
    const before: i32 = words.bestCost;
    for (; done < (osd.snapshots[snapshot] as i32); done++) iterateBeliefs(words.beliefs);
    findBasis(words.basis, words.beliefs, osd.check, spent);
    matchFlips(osd.matcher);
    writeBest(osd, message);
    evidence = evidenceFor(osd.evidence, words.bestCost);
    passes = passesCheck(osd.check, message);
    // A word with ample evidence may still be a near neighbour of the right one, so it must stand twice.
    if (passes && evidence >= osd.ample && words.bestCost === before) break;
  }
  return (
    passes &&
    evidence >= osd.accepted &&
    (osd.check.bits > 0 || words.rivalCost - words.bestCost > words.margin)
  );
}

/** Takes min-sum's status and message. Writes the best guess, and returns the frame's status: -1 where it is unsure. */
export function reviseByOsd(osd: Osd, llr: Int8Array, message: Uint8Array, status: i32): i32 {
  const passes = status >= 0 && passesCheck(osd.check, message);
  if (passes && !osd.doubtsFirst) return status;
  const words = osd.matcher.words;
  loadColumns(osd, llr);
  weighFrame(osd.evidence, words.beliefs.channel);
  if (osd.doubtsFirst && passes && hasSupport(osd, message)) return status;
  if (searchSnapshots(osd, 0, message)) return osd.iterations;
  if (osd.spent === 0) return -1;
  // A word that costs 1.5 times the mean |LLR| more than another was not sent, whatever the check says of the other.
  const mostCost: i32 = words.bestCost + (Math.imul(osd.evidence.meanSize, 3) >> 5);
  return searchSnapshots(osd, osd.spent, message) && words.bestCost <= mostCost ? osd.iterations : -1;
}
