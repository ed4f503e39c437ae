import { getBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import { divide, type i32, min, within } from "../../math/fixed/intrinsics.ts";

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
  /** Algorithm H: the weights' canonical prefix code, as its number of words of each length from 0. */
  readonly wordCounts: Uint16Array;
  /** The weight that each word stands for. */
  readonly weights: Uint16Array;
}

/** The blocks that share `position` bits, as 0 up to `range`, and the dense interval among them. */
export interface SparseWork {
  position: i32;
  onesLeft: i32;
  range: i32;
  low: i32;
  high: i32;
  /** A shift register whose bits are added to the dense ones. At 0 it leaves them as they are. */
  whitener: i32;
}

/** x^16 + x^14 + x^13 + x^11 + 1, of period 65,535. Frozen: codes rest on it. */
const WHITENING_TAPS: i32 = 0xb400;

export function nextWhitening(node: SparseWork): i32 {
  const bit: i32 = node.whitener & 1;
  node.whitener = (node.whitener >> 1) ^ (bit === 0 ? 0 : WHITENING_TAPS);
  return bit;
}

function denseBit(node: SparseWork, dense: Uint8Array, index: i32): i32 {
  return getBit(dense, index) ^ nextWhitening(node);
}

function inRange(point: i32): i32 {
  return within(point, 0, FULL_RANGE);
}

/** Where the blocks that go on with a 1 begin. */
function splitOf(plan: Sparsifier, node: SparseWork): i32 {
  const weighted: i32 = within(
    Math.imul(node.range, plan.chance > 0 ? plan.chance : node.onesLeft),
    0,
    0x7fffffff,
  );
  const left: i32 = within(plan.bits - node.position, 1, plan.bits);
  return inRange(node.range - (plan.chance > 0 ? weighted >> SPARSE_SHIFT : divide(weighted, left)));
}

function descend(plan: Sparsifier, node: SparseWork, split: i32, bit: i32): void {
  let range: i32 = split;
  let low: i32 = min(node.low, split);
  let high: i32 = min(node.high, split);
  if (bit !== 0) {
    range = inRange(node.range - split);
    low = inRange(node.low - low);
    high = inRange(node.high - split);
    if (plan.chance === 0) node.onesLeft = within(node.onesLeft - 1, 0, plan.bits);
  }
  node.position = within(node.position + 1, 0, plan.bits);
  while (range <= FULL_RANGE >> 1) {
    range <<= 1;
    low = inRange(low << 1);
    high = inRange(high << 1);
  }
  node.range = range;
  node.low = low;
  node.high = high;
}

/** 1 where the interval holds a block, 0 where it does not, and -1 where it must be followed down both branches. */
function settle(plan: Sparsifier, node: SparseWork): i32 {
  while (node.low > 0 || node.high < node.range) {
    if (node.position === plan.bits)
      return !plan.whole && node.low <= node.range >> 1 && node.range >> 1 < node.high ? 1 : 0;
    const split: i32 = splitOf(plan, node);
    if (node.low < split && split < node.high) return node.low === 0 || node.high === node.range ? 1 : -1;
    descend(plan, node, split, node.low >= split ? 1 : 0);
  }
  return 1;
}

function moveTo(node: SparseWork, position: i32, onesLeft: i32, range: i32, low: i32, high: i32): void {
  node.position = position;
  node.onesLeft = onesLeft;
  node.range = range;
  node.low = low;
  node.high = high;
}

/** Whether the part of the node from `low` to `high` holds a block. The node is left as it was. */
function holdsBlock(plan: Sparsifier, node: SparseWork, low: i32, high: i32): boolean {
  const ownLow: i32 = node.low;
  const ownHigh: i32 = node.high;
  const ownRange: i32 = node.range;
  const ownPosition: i32 = node.position;
  const ownOnes: i32 = node.onesLeft;
  node.low = low;
  node.high = high;
  let found: i32 = settle(plan, node);
  if (found < 0) {
    // Each piece now reaches one end of its branch, so it cannot fork again.
    const split: i32 = splitOf(plan, node);
    const forkHigh: i32 = node.high;
    const forkRange: i32 = node.range;
    const forkPosition: i32 = node.position;
    const forkOnes: i32 = node.onesLeft;
    node.high = split;
    found = settle(plan, node);
    moveTo(node, forkPosition, forkOnes, forkRange, split, forkHigh);
    if (found === 0) found = settle(plan, node);
  }
  moveTo(node, ownPosition, ownOnes, ownRange, ownLow, ownHigh);
  return found === 1;
}

function canHalve(plan: Sparsifier, node: SparseWork, middle: i32): boolean {
  return holdsBlock(plan, node, node.low, middle) && holdsBlock(plan, node, middle, node.high);
}

/**
 * Makes one block from at most `limit` dense bits, and returns how many it took. The block is XORed in from bit
 * `at`. Past the limit, a weight's word is completed with zeros.
 */
export function sparsify(
  plan: Sparsifier,
  node: SparseWork,
  dense: Uint8Array,
  limit: i32,
  block: Uint8Array,
  at: i32,
): i32 {
  let taken: i32 = 0;
  let rank: i32 = 0;
  let word: i32 = 0;
  for (let length: i32 = 0; word >= (plan.wordCounts[length] as i32); length++) {
    rank += plan.wordCounts[length] as i32;
    word =
      ((word - (plan.wordCounts[length] as i32)) << 1) | (taken < limit ? denseBit(node, dense, taken++) : 0);
  }
  moveTo(node, 0, plan.weights[rank + word] as i32, FULL_RANGE, 0, FULL_RANGE);
  for (let reading = true; node.position < plan.bits; ) {
    const split: i32 = splitOf(plan, node);
    const middle: i32 = (node.low + node.high) >> 1;
    let bit: i32 = node.low >= split ? 1 : 0;
    if (node.low < split && split < node.high) {
      reading = reading && taken < limit && canHalve(plan, node, middle);
      if (reading) {
        if (denseBit(node, dense, taken++) === 0) node.high = middle;
        else node.low = middle;
        continue;
      }
      // Of the blocks that the interval holds, the first is sent.
      bit = holdsBlock(plan, node, node.low, split) ? 0 : 1;
    }
    xorBit(block, at + node.position, bit);
    descend(plan, node, split, bit);
  }
  return taken;
}

/** Whether the centre of the block that arrived lies at `point` or past it. The node is left as it was. */
function centreIsFrom(plan: Sparsifier, node: SparseWork, point: i32, block: Uint8Array, at: i32): boolean {
  const low: i32 = node.low;
  const high: i32 = node.high;
  const range: i32 = node.range;
  const position: i32 = node.position;
  const onesLeft: i32 = node.onesLeft;
  node.low = point;
  node.high = range;
  while (node.position < plan.bits && node.low > 0 && node.low < node.range)
    descend(plan, node, splitOf(plan, node), getBit(block, at + node.position));
  const isFrom: boolean = node.low <= node.range >> 1;
  moveTo(node, position, onesLeft, range, low, high);
  return isFrom;
}

/** The inverse. Fills `dense`, and returns how many bits the block holds, or -1 for some that no sender makes. */
export function densify(
  plan: Sparsifier,
  node: SparseWork,
  block: Uint8Array,
  at: i32,
  dense: Uint8Array,
  limit: i32,
): i32 {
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
  moveTo(node, 0, weight, FULL_RANGE, 0, FULL_RANGE);
  while (node.position < plan.bits && taken < limit) {
    const split: i32 = splitOf(plan, node);
    const middle: i32 = (node.low + node.high) >> 1;
    if (node.low >= split || node.high <= split) {
      const bit: i32 = getBit(block, at + node.position);
      if (bit !== (node.low >= split ? 1 : 0)) return -1;
      descend(plan, node, split, bit);
    } else if (!canHalve(plan, node, middle)) {
      break;
    } else if (centreIsFrom(plan, node, middle, block, at)) {
      xorBit(dense, taken++, 1);
      node.low = middle;
    } else {
      taken++;
      node.high = middle;
    }
  }
  return taken;
}
