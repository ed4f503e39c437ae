import { FINE_SHIFT } from "../../codes/fountain/soft/sum-product.kernel.ts";
import { setBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import { abs, ctz, type i32 } from "../../math/fixed/intrinsics.ts";
import { fitsStream, type StreamDecoder } from "./decoder.kernel.ts";

// Ordered statistics (Fossorier and Lin 1995), for when sum-product fails: the bits that it was least sure of are
// solved from the checks, and the likeliest reading within a few flips of the others is the one guess.

/** Pairs of flips are tried among so many of the bits that are not solved for. */
const PAIR_SPAN: i32 = 128;
const UNBOUNDED: i32 = 0x10000000;

/** All scratch. A vector has a bit for each check. */
export interface OrderedSearch {
  /** By bit of the reading: the sum of its LLRs over the iterations. Empty where there is no search. */
  readonly beliefs: Int32Array;
  /** The bits, least sure first. */
  readonly order: Int32Array;
  /** For each bit, the checks that it turns; then those that fail, those that solve for a bit, and none. */
  readonly vectors: Int32Array;
  /** By check: the bit that it solves for, or -1. */
  readonly solved: Int32Array;
  /** For each byte of a vector and each value of it: the cost of those checks' bits going against their priors. */
  readonly costs: Int32Array;
  /** By bit that is not solved for: what flipping it adds to the cost. */
  readonly flipCosts: Int32Array;
  /** Of a vector. */
  words: i32;
}

export function addBeliefs(search: OrderedSearch, decoder: StreamDecoder): void {
  const plane = decoder.plane;
  for (let bit: i32 = 0; bit < search.beliefs.length; bit++) {
    const llr: i32 = ((plane.channel[bit] as i32) << FINE_SHIFT) + (plane.extrinsic[bit] as i32);
    search.beliefs[bit] = (search.beliefs[bit] as i32) + llr;
  }
}

/** What a bit's prior favours, or a check's value. */
function favoured(decoder: StreamDecoder, row: i32): i32 {
  return (decoder.plane.channel[row] as i32) >>> 31;
}

function addVector(search: OrderedSearch, to: i32, from: i32): void {
  const vectors = search.vectors;
  const target: i32 = Math.imul(to, search.words);
  const source: i32 = Math.imul(from, search.words);
  for (let word: i32 = 0; word < search.words; word++)
    vectors[target + word] = (vectors[target + word] as i32) ^ (vectors[source + word] as i32);
}

function flipCheck(search: OrderedSearch, vector: i32, check: i32): void {
  const at: i32 = Math.imul(vector, search.words) + (check >> 5);
  search.vectors[at] = (search.vectors[at] as i32) ^ (1 << (check & 31));
}

function hasCheck(search: OrderedSearch, vector: i32, check: i32): boolean {
  return (
    (((search.vectors[Math.imul(vector, search.words) + (check >> 5)] as i32) >> (check & 31)) & 1) !== 0
  );
}

/** The checks are on intermediate bits, so the reading's triangular rows are undone, last first. */
function loadVectors(search: OrderedSearch, decoder: StreamDecoder): void {
  const graph = decoder.graph;
  const bits: i32 = decoder.plan.bits;
  search.words = (graph.rows - bits + 31) >> 5;
  search.vectors.fill(0, 0, Math.imul(bits + 3, search.words));
  for (let row: i32 = graph.rows - 1; row >= 0; row--) {
    for (let edge = graph.rowStart[row] as i32; edge < (graph.rowStart[row + 1] as i32); edge++) {
      const column = graph.edgeColumn[edge] as i32;
      if (row >= bits) flipCheck(search, column, row - bits);
      else if (column !== row) addVector(search, column, row);
    }
    if (favoured(decoder, row) === 0) continue;
    if (row >= bits) flipCheck(search, bits, row - bits);
    else addVector(search, bits, row);
  }
}

function sortBits(search: OrderedSearch): void {
  const order = search.order;
  const beliefs = search.beliefs;
  for (let bit: i32 = 0; bit < order.length; bit++) {
    let place: i32 = bit;
    for (; place > 0 && abs(beliefs[order[place - 1] as i32] as i32) > abs(beliefs[bit] as i32); place--)
      order[place] = order[place - 1] as i32;
    order[place] = bit;
  }
}

/** A check that the bit turns and that solves for no other, or -1. */
function freeCheck(search: OrderedSearch, bit: i32): i32 {
  const taken: i32 = Math.imul(search.order.length + 1, search.words);
  for (let word: i32 = 0; word < search.words; word++) {
    const free: i32 =
      (search.vectors[Math.imul(bit, search.words) + word] as i32) & ~(search.vectors[taken + word] as i32);
    if (free !== 0) return (word << 5) + ctz(free);
  }
  return -1;
}

/** Gaussian elimination. Leaves the bits that are not solved for at the start of `order`, and counts them. */
function eliminate(search: OrderedSearch): i32 {
  const order = search.order;
  const bits: i32 = order.length;
  let others: i32 = 0;
  search.solved.fill(-1);
  for (let place: i32 = 0; place < bits; place++) {
    const bit = order[place] as i32;
    const check: i32 = freeCheck(search, bit);
    if (check < 0) {
      order[others++] = bit;
      continue;
    }
    search.solved[check] = bit;
    flipCheck(search, bits + 1, check);
    flipCheck(search, bit, check);
    for (let later: i32 = place + 1; later <= bits; later++) {
      const vector: i32 = later < bits ? (order[later] as i32) : bits;
      if (hasCheck(search, vector, check)) addVector(search, vector, bit);
    }
  }
  return others;
}

function loadCosts(search: OrderedSearch, priors: Int8Array): void {
  for (let byte: i32 = 0; byte < search.words << 2; byte++) {
    search.costs[byte << 8] = 0;
    for (let value: i32 = 1; value < 256; value++) {
      const bit = search.solved[(byte << 3) + ctz(value)] as i32;
      const rest = search.costs[(byte << 8) + (value & (value - 1))] as i32;
      search.costs[(byte << 8) + value] = rest + (bit < 0 ? 0 : abs(priors[bit] as i32));
    }
  }
}

/** What the solved bits would cost if `bit` too were flipped. It stops counting at `limit`. */
function costWith(search: OrderedSearch, bit: i32, limit: i32): i32 {
  const vectors = search.vectors;
  const costs = search.costs;
  const failing: i32 = Math.imul(search.order.length, search.words);
  const turned: i32 = Math.imul(bit, search.words);
  let cost: i32 = 0;
  for (let word: i32 = 0; word < search.words && cost < limit; word++) {
    const checks: i32 = (vectors[failing + word] as i32) ^ (vectors[turned + word] as i32);
    for (let byte: i32 = 0; byte < 4; byte++)
      cost += costs[(word << 10) + (byte << 8) + ((checks >> (byte << 3)) & 0xff)] as i32;
  }
  return cost;
}

function flipBit(search: OrderedSearch, reading: Uint8Array, bit: i32): void {
  addVector(search, search.order.length, bit);
  xorBit(reading, bit, 1);
}

/** Makes the cheapest of no flip, one flip and two, among the first `others` of `order`. */
function flipBest(search: OrderedSearch, reading: Uint8Array, others: i32): void {
  const order = search.order;
  let best: i32 = costWith(search, order.length + 2, UNBOUNDED);
  let first: i32 = -1;
  let second: i32 = -1;
  for (let place: i32 = 0; place < others; place++) {
    const bit = order[place] as i32;
    addVector(search, order.length, bit);
    // The partner at place -1 is none.
    for (let before: i32 = place < PAIR_SPAN ? place - 1 : -1; before >= -1; before--) {
      const partner: i32 = before < 0 ? -1 : (order[before] as i32);
      const own: i32 =
        (search.flipCosts[bit] as i32) + (partner < 0 ? 0 : (search.flipCosts[partner] as i32));
      const cost: i32 = own + costWith(search, partner < 0 ? order.length + 2 : partner, best - own);
      if (cost >= best) continue;
      best = cost;
      first = bit;
      second = partner;
    }
    addVector(search, order.length, bit);
  }
  if (first >= 0) flipBit(search, reading, first);
  if (second >= 0) flipBit(search, reading, second);
}

/** Leaves its guess in `decoder.reading`, and says whether that fits the stream. */
export function searchOrdered(search: OrderedSearch, decoder: StreamDecoder, received: Uint8Array): boolean {
  if (search.order.length === 0) return false;
  const bits: i32 = decoder.plan.bits;
  const priors = decoder.plane.channel;
  loadVectors(search, decoder);
  sortBits(search);
  const others: i32 = eliminate(search);
  loadCosts(search, priors);
  for (let bit: i32 = 0; bit < bits; bit++) setBit(decoder.reading, bit, favoured(decoder, bit));
  for (let place: i32 = 0; place < others; place++) {
    const bit = search.order[place] as i32;
    const differs: boolean = (search.beliefs[bit] as i32) >>> 31 !== favoured(decoder, bit);
    if (differs) flipBit(search, decoder.reading, bit);
    search.flipCosts[bit] = differs ? -abs(priors[bit] as i32) : abs(priors[bit] as i32);
  }
  flipBest(search, decoder.reading, others);
  for (let check: i32 = 0; check < search.words << 5; check++) {
    const bit = search.solved[check] as i32;
    if (bit >= 0 && hasCheck(search, bits, check)) xorBit(decoder.reading, bit, 1);
  }
  return fitsStream(decoder, received);
}
