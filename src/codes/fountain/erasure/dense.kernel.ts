import { clz, type i32, within } from "../../../math/fixed/intrinsics.ts";
import type { Peeling } from "./peel.kernel.ts";

/** x^8 + x^4 + x^3 + x^2 + 1, without its top term (RFC 6330, section 5.7). */
export const OCTET_POLYNOMIAL: i32 = 0x1d;
export const OCTET_BITS: i32 = 8;

/** The equations that peeling left over, on the inactive columns alone, in reduced echelon form. */
export interface DenseSystem {
  readonly sparse: Peeling;
  /** RaptorQ's high-density checks, which are over GF(256) and cover the last columns. Else 0. */
  readonly checks: i32;
  /** The two checks that take the running sum at a column, a byte each. */
  readonly checksAt: (column: i32) => i32;
  /**
   * Rows of bits: one for each inactive column, and then one for each equation that was added in. First come the
   * checks, as a row for each bit of their coefficients, and then the equations.
   */
  readonly bits: Int32Array;
  /** The sparse row behind each equation. */
  readonly origins: Int32Array;
  /** The inactive column that each equation solves. */
  readonly pivots: Int32Array;
  /** The inactive columns that are left to the checks. */
  readonly unsolved: Int32Array;
  /** A row for each check: its coefficients of those columns, and then of the checks that were added in. */
  readonly octets: Uint8Array;
  /** The words in half a row of bits. */
  stride: i32;
  rank: i32;
}

function addBits(to: Int32Array, toStart: i32, from: Int32Array, fromStart: i32, count: i32): void {
  for (let word: i32 = 0; word < count; word++)
    to[toStart + word] = (to[toStart + word] as i32) ^ (from[fromStart + word] as i32);
}

function flipBit(words: Int32Array, start: i32, bit: i32): void {
  words[start + (bit >> 5)] = (words[start + (bit >> 5)] as i32) ^ (1 << (bit & 31));
}

export function hasDenseBit(words: Int32Array, start: i32, bit: i32): boolean {
  return (((words[start + (bit >> 5)] as i32) >>> (bit & 31)) & 1) !== 0;
}

/** Where one bit of a check's coefficients starts. */
export function checkStart(dense: DenseSystem, check: i32, bit: i32): i32 {
  return Math.imul(Math.imul(check, OCTET_BITS) + bit, dense.stride << 1);
}

export function equationStart(dense: DenseSystem, equation: i32): i32 {
  return checkStart(dense, dense.checks, equation);
}

/** Leaves in the words, for each column, the inactive columns that sum into it. */
function findDependence(dense: DenseSystem): void {
  const sparse = dense.sparse;
  const words = sparse.words;
  const stride = dense.stride;
  words.fill(0, 0, Math.imul(sparse.columns, stride));
  for (let place: i32 = 0; place < sparse.inactive; place++)
    flipBit(words, Math.imul(sparse.inactiveColumns[place] as i32, stride), place);
  for (let step: i32 = 0; step < sparse.peeled; step++) {
    const row = sparse.peeledRows[step] as i32;
    const own = sparse.peeledColumns[step] as i32;
    for (let edge = sparse.starts[row] as i32; edge < (sparse.starts[row + 1] as i32); edge++) {
      const column = sparse.edges[edge] as i32;
      if (column !== own) addBits(words, Math.imul(own, stride), words, Math.imul(column, stride), stride);
    }
  }
}

/** Multiplies the running sum by alpha. Its bits are a ring of rows, so the top one becomes the lowest. */
function doubleRunningSum(dense: DenseSystem, lowest: i32): i32 {
  const top: i32 = (lowest + OCTET_BITS - 1) & (OCTET_BITS - 1);
  for (let bit: i32 = 2; bit <= 4; bit++) {
    const to: i32 = equationStart(dense, (top + bit) & (OCTET_BITS - 1));
    addBits(dense.bits, to, dense.bits, equationStart(dense, top), dense.stride);
  }
  return top;
}

function addRunningSum(dense: DenseSystem, check: i32, lowest: i32): void {
  for (let bit: i32 = 0; bit < OCTET_BITS; bit++) {
    const from: i32 = equationStart(dense, (lowest + bit) & (OCTET_BITS - 1));
    addBits(dense.bits, checkStart(dense, check, bit), dense.bits, from, dense.stride);
  }
}

/** MT times GAMMA (RFC 6330, section 5.3.3.3), by a running sum that borrows the first equations' rows. */
function writeChecks(dense: DenseSystem): void {
  const words = dense.sparse.words;
  const last: i32 = dense.sparse.columns - dense.checks - 1;
  let lowest: i32 = 0;
  dense.bits.fill(0, 0, equationStart(dense, OCTET_BITS));
  for (let column: i32 = 0; column <= last; column++) {
    lowest = doubleRunningSum(dense, lowest);
    addBits(dense.bits, equationStart(dense, lowest), words, Math.imul(column, dense.stride), dense.stride);
    if (column < last) {
      const pair: i32 = dense.checksAt(column);
      addRunningSum(dense, pair & 0xff, lowest);
      addRunningSum(dense, pair >> 8, lowest);
    }
  }
  for (let check: i32 = 0; check < dense.checks; check++) {
    addRunningSum(dense, check, lowest);
    addBits(
      dense.bits,
      checkStart(dense, check, 0),
      words,
      Math.imul(last + 1 + check, dense.stride),
      dense.stride,
    );
    lowest = doubleRunningSum(dense, lowest);
  }
}

/** Takes a sparse row as an equation. False where it follows from those before. */
export function addEquation(dense: DenseSystem, row: i32): boolean {
  const sparse = dense.sparse;
  const bits = dense.bits;
  const width: i32 = dense.stride << 1;
  const start: i32 = equationStart(dense, dense.rank);
  // No later equation has been added into any row yet.
  const used: i32 = dense.stride + (dense.rank >> 5) + 1;
  if (dense.rank === sparse.inactive) return false;
  bits.fill(0, start, start + width);
  for (let edge = sparse.starts[row] as i32; edge < (sparse.starts[row + 1] as i32); edge++)
    addBits(bits, start, sparse.words, Math.imul(sparse.edges[edge] as i32, dense.stride), dense.stride);
  for (let equation: i32 = 0; equation < dense.rank; equation++) {
    if (hasDenseBit(bits, start, dense.pivots[equation] as i32))
      addBits(bits, start, bits, equationStart(dense, equation), used);
  }
  let word: i32 = 0;
  while (word < dense.stride && (bits[start + word] as i32) === 0) word++;
  if (word === dense.stride) return false;
  const pivot: i32 = within((word << 5) + 31 - clz(bits[start + word] as i32), 0, dense.pivots.length - 1);
  flipBit(bits, start + dense.stride, dense.rank);
  for (let other: i32 = 0; other < start; other += width) {
    if (hasDenseBit(bits, other, pivot)) addBits(bits, other, bits, start, used);
  }
  dense.origins[dense.rank] = within(row, 0, sparse.degrees.length - 1);
  dense.pivots[dense.rank] = pivot;
  dense.rank = within(dense.rank + 1, 1, dense.pivots.length);
  return true;
}

/** Call once the sparse system is peeled. */
export function beginDense(dense: DenseSystem): void {
  const sparse = dense.sparse;
  dense.stride = (sparse.inactive + 31) >> 5;
  dense.rank = 0;
  findDependence(dense);
  if (dense.checks > 0) writeChecks(dense);
  for (let row: i32 = 0; row < sparse.rows; row++) {
    if ((sparse.degrees[row] as i32) >= 0) addEquation(dense, row);
  }
}

function multiplyOctets(a: i32, b: i32): i32 {
  let product: i32 = 0;
  for (let bit: i32 = OCTET_BITS - 1; bit >= 0; bit--) {
    product = ((product << 1) & 0xff) ^ ((product & 0x80) !== 0 ? OCTET_POLYNOMIAL : 0);
    if (((b >> bit) & 1) !== 0) product ^= a;
  }
  return product;
}

/** To the power 254. */
function invertOctet(value: i32): i32 {
  let power: i32 = value;
  let inverse: i32 = 1;
  for (let bit: i32 = 1; bit < OCTET_BITS; bit++) {
    power = multiplyOctets(power, power);
    inverse = multiplyOctets(inverse, power);
  }
  return inverse;
}

function addOctetRow(dense: DenseSystem, to: i32, from: i32, factor: i32): void {
  const width: i32 = dense.checks << 1;
  for (let at: i32 = 0; at < width; at++) {
    const term: i32 = multiplyOctets(dense.octets[Math.imul(from, width) + at] as i32, factor);
    const old = dense.octets[Math.imul(to, width) + at] as i32;
    dense.octets[Math.imul(to, width) + at] = old ^ term;
  }
}

/** Gathers the checks' coefficients of the columns that no equation solves. */
function gatherOctets(dense: DenseSystem): void {
  const width: i32 = dense.checks << 1;
  let count: i32 = 0;
  dense.octets.fill(0);
  for (let place: i32 = 0; place < dense.sparse.inactive; place++) {
    let equation: i32 = 0;
    while (equation < dense.rank && (dense.pivots[equation] as i32) !== place) equation++;
    if (equation < dense.rank) continue;
    for (let check: i32 = 0; check < dense.checks; check++) {
      let octet: i32 = 0;
      for (let bit: i32 = 0; bit < OCTET_BITS; bit++) {
        if (hasDenseBit(dense.bits, checkStart(dense, check, bit), place)) octet |= 1 << bit;
      }
      dense.octets[Math.imul(check, width) + count] = octet;
    }
    dense.unsolved[count] = place;
    count++;
  }
  for (let check: i32 = 0; check < dense.checks; check++)
    dense.octets[Math.imul(check, width + 1) + dense.checks] = 1;
}

/** Gauss-Jordan elimination over GF(256), on the first `count` columns. Returns their rank. */
function reduceOctets(dense: DenseSystem, count: i32): i32 {
  const octets = dense.octets;
  const width: i32 = dense.checks << 1;
  let rank: i32 = 0;
  for (let column: i32 = 0; column < count; column++) {
    let found: i32 = rank;
    while (found < dense.checks && (octets[Math.imul(found, width) + column] as i32) === 0) found++;
    if (found === dense.checks) continue;
    if (found > rank) addOctetRow(dense, rank, found, 1);
    // Adding f + 1 times a row to itself multiplies it by f.
    addOctetRow(dense, rank, rank, invertOctet(octets[Math.imul(rank, width) + column] as i32) ^ 1);
    for (let check: i32 = 0; check < dense.checks; check++) {
      if (check !== rank) addOctetRow(dense, check, rank, octets[Math.imul(check, width) + column] as i32);
    }
    rank++;
  }
  return rank;
}

/** The least number of further rows that could determine every column. */
export function findDeficit(dense: DenseSystem): i32 {
  const unsolved: i32 = dense.sparse.inactive - dense.rank;
  if (dense.checks === 0 || unsolved > dense.checks) return unsolved - dense.checks;
  gatherOctets(dense);
  return unsolved - reduceOctets(dense, unsolved);
}
