import { getBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import { divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";

// The sparsifiers of Ratzer 2003, section 5.2. An arithmetic coder in integers cuts [0, 1) into one interval for
// each sparse block, with no gap. Dense bits halve another interval for as long as each half would still hold a
// block. So the dense strings form a complete prefix code, and each block stands alone.

export const SPARSE_SHIFT: i32 = 15;
const FULL_RANGE: i32 = 65536;

export interface Sparsifier {
  readonly bits: i32;
  /** Algorithm I: a half holds a block only if it holds all of its interval. Otherwise the centre is enough. */
  readonly whole: boolean;
  /** The chance of a 1, with SPARSE_SHIFT fraction bits. It is 0 where a block's weight is chosen first. */
  readonly chance: i32;
  /** Algorithm H: a canonical prefix code, as its number of words of each length from 0, and the weight for each. */
  readonly wordCounts: Uint16Array;
  readonly weights: Uint16Array;
}

/** The blocks that share `position` bits, as 0 up to `range`, and the dense interval among them. */
export interface SparseNode {
  position: i32;
  onesLeft: i32;
  range: i32;
  low: i32;
  high: i32;
}

export interface SparseWork {
  readonly node: SparseNode;
  readonly probe: SparseNode;
  readonly fork: SparseNode;
}

/** Where the blocks that go on with a 1 begin. */
function splitOf(plan: Sparsifier, node: SparseNode): i32 {
  if (plan.chance > 0) return node.range - (Math.imul(node.range, plan.chance) >> SPARSE_SHIFT);
  return node.range - divide(Math.imul(node.range, node.onesLeft), plan.bits - node.position);
}

function descend(node: SparseNode, split: i32, bit: i32): void {
  const start: i32 = bit === 0 ? 0 : split;
  node.range = bit === 0 ? split : node.range - split;
  node.low = max(0, min(node.range, node.low - start));
  node.high = min(node.range, node.high - start);
  node.onesLeft -= bit;
  node.position++;
  while (node.range <= FULL_RANGE >> 1) {
    node.range <<= 1;
    node.low <<= 1;
    node.high <<= 1;
  }
}

function narrow(to: SparseNode, from: SparseNode, low: i32, high: i32): void {
  to.position = from.position;
  to.onesLeft = from.onesLeft;
  to.range = from.range;
  to.low = low;
  to.high = high;
}

/** 1 where the interval holds a block, 0 where it does not, and -1 where it must be followed down both branches. */
function settle(plan: Sparsifier, node: SparseNode): i32 {
  while (node.low > 0 || node.high < node.range) {
    if (node.position === plan.bits)
      return !plan.whole && node.low <= node.range >> 1 && node.range >> 1 < node.high ? 1 : 0;
    const split: i32 = splitOf(plan, node);
    if (node.low < split && split < node.high) return node.low === 0 || node.high === node.range ? 1 : -1;
    descend(node, split, node.low >= split ? 1 : 0);
  }
  return 1;
}

function holdsBlock(plan: Sparsifier, work: SparseWork, low: i32, high: i32): boolean {
  narrow(work.probe, work.node, low, high);
  const found: i32 = settle(plan, work.probe);
  if (found >= 0) return found === 1;
  // Each piece now reaches one end of its branch, so it cannot fork again.
  const split: i32 = splitOf(plan, work.probe);
  narrow(work.fork, work.probe, work.probe.low, split);
  work.probe.low = split;
  return settle(plan, work.fork) === 1 || settle(plan, work.probe) === 1;
}

function canHalve(plan: Sparsifier, work: SparseWork, middle: i32): boolean {
  return holdsBlock(plan, work, work.node.low, middle) && holdsBlock(plan, work, middle, work.node.high);
}

function beginBlock(node: SparseNode, weight: i32): void {
  node.position = 0;
  node.onesLeft = weight;
  node.range = FULL_RANGE;
  node.low = 0;
  node.high = FULL_RANGE;
}

/**
 * Makes one block from at most `limit` dense bits, and returns how many it took. The block is XORed in from bit
 * `at`. Past the limit, a weight's word is completed with zeros.
 */
export function sparsify(
  plan: Sparsifier,
  work: SparseWork,
  dense: Uint8Array,
  limit: i32,
  block: Uint8Array,
  at: i32,
): i32 {
  const node = work.node;
  let taken: i32 = 0;
  let rank: i32 = 0;
  let word: i32 = 0;
  for (let length: i32 = 0; word >= (plan.wordCounts[length] as i32); length++) {
    rank += plan.wordCounts[length] as i32;
    word = ((word - (plan.wordCounts[length] as i32)) << 1) | (taken < limit ? getBit(dense, taken++) : 0);
  }
  beginBlock(node, plan.weights[rank + word] as i32);
  for (let reading = true; node.position < plan.bits; ) {
    const split: i32 = splitOf(plan, node);
    const middle: i32 = (node.low + node.high) >> 1;
    let bit: i32 = node.low >= split ? 1 : 0;
    if (node.low < split && split < node.high) {
      reading = reading && taken < limit && canHalve(plan, work, middle);
      if (reading) {
        if (getBit(dense, taken++) === 0) node.high = middle;
        else node.low = middle;
        continue;
      }
      // Of the blocks that the interval holds, the first is sent.
      bit = holdsBlock(plan, work, node.low, split) ? 0 : 1;
    }
    xorBit(block, at + node.position, bit);
    descend(node, split, bit);
  }
  return taken;
}

function centreIsFrom(plan: Sparsifier, work: SparseWork, point: i32, block: Uint8Array, at: i32): boolean {
  const probe = work.probe;
  narrow(probe, work.node, point, work.node.range);
  while (probe.position < plan.bits && probe.low > 0 && probe.low < probe.range)
    descend(probe, splitOf(plan, probe), getBit(block, at + probe.position));
  return probe.low <= probe.range >> 1;
}

/** The inverse. Fills `dense`, and returns how many bits the block holds, or -1 for some that no sender makes. */
export function densify(
  plan: Sparsifier,
  work: SparseWork,
  block: Uint8Array,
  at: i32,
  dense: Uint8Array,
  limit: i32,
): i32 {
  const node = work.node;
  dense.fill(0);
  let weight: i32 = 0;
  for (let bit: i32 = 0; plan.chance === 0 && bit < plan.bits; bit++) weight += getBit(block, at + bit);
  let rank: i32 = 0;
  while (rank < plan.weights.length && (plan.weights[rank] as i32) !== weight) rank++;
  if (rank === plan.weights.length) return -1;
  let length: i32 = 0;
  let word: i32 = 0;
  for (; rank >= (plan.wordCounts[length] as i32); length++) {
    rank -= plan.wordCounts[length] as i32;
    word = (word + (plan.wordCounts[length] as i32)) << 1;
  }
  let taken: i32 = 0;
  for (; taken < min(length, limit); taken++)
    xorBit(dense, taken, ((word + rank) >> (length - 1 - taken)) & 1);
  beginBlock(node, weight);
  while (node.position < plan.bits && taken < limit) {
    const split: i32 = splitOf(plan, node);
    const middle: i32 = (node.low + node.high) >> 1;
    if (node.low >= split || node.high <= split) {
      const bit: i32 = getBit(block, at + node.position);
      if (bit !== (node.low >= split ? 1 : 0)) return -1;
      descend(node, split, bit);
    } else if (!canHalve(plan, work, middle)) {
      break;
    } else if (centreIsFrom(plan, work, middle, block, at)) {
      xorBit(dense, taken++, 1);
      node.low = middle;
    } else {
      taken++;
      node.high = middle;
    }
  }
  return taken;
}
