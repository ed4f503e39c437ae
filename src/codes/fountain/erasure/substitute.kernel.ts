import { type i32, within } from "../../../math/fixed/intrinsics.ts";
import {
  checkStart,
  type DenseSystem,
  equationStart,
  hasDenseBit,
  OCTET_BITS,
  OCTET_POLYNOMIAL,
} from "./dense.kernel.ts";
import { COLUMN_PEELED } from "./peel.kernel.ts";

/** What a sum may start from, in place of a row's symbol: zero, the slot as it is, or the slot times alpha. */
export const FROM_ZERO: i32 = -1;
export const FROM_SLOT: i32 = -2;
export const FROM_DOUBLE: i32 = -3;

/**
 * The work on symbols, once the equations are in order. Symbols lie in slots: the columns, then a sum for each dense
 * equation and each check, and then a spare.
 */
export interface Substitution {
  readonly dense: DenseSystem;
  /** The first rows, which sum to zero. */
  readonly fixedRows: i32;
  /** The slots that are to be added up. */
  readonly terms: Int32Array;
  /** Sets a slot to what it starts from, plus the first `count` terms. Symbols count from the row after the fixed ones. */
  readonly sum: (slot: i32, from: i32, count: i32) => void;
}

/** Four elements of GF(256), each times alpha. */
export function doubleOctets(word: i32): i32 {
  return ((word & 0x7f7f7f7f) << 1) ^ Math.imul((word >>> 7) & 0x01010101, OCTET_POLYNOMIAL);
}

export function spareSlot(dense: DenseSystem): i32 {
  return dense.sparse.columns + dense.rank + dense.checks;
}

/** Returns the new count. */
export function addTerm(work: Substitution, count: i32, slot: i32): i32 {
  const dense = work.dense;
  work.terms[count] = within(slot, 0, dense.sparse.columns + dense.pivots.length + dense.checks);
  return within(count + 1, 1, work.terms.length);
}

/** Sets a slot to a row's symbol plus its other columns. Until the inactive ones are solved, they count as zero. */
function sumRow(work: Substitution, slot: i32, row: i32, solved: boolean): void {
  const sparse = work.dense.sparse;
  let count: i32 = 0;
  for (let edge = sparse.starts[row] as i32; edge < (sparse.starts[row + 1] as i32); edge++) {
    const column = sparse.edges[edge] as i32;
    if (column !== slot && (solved || (sparse.states[column] as i32) === COLUMN_PEELED))
      count = addTerm(work, count, column);
  }
  work.sum(slot, row < work.fixedRows ? FROM_ZERO : row - work.fixedRows, count);
}

function sumPeeled(work: Substitution, solved: boolean): void {
  const sparse = work.dense.sparse;
  for (let step: i32 = 0; step < sparse.peeled; step++)
    sumRow(work, sparse.peeledColumns[step] as i32, sparse.peeledRows[step] as i32, solved);
}

/** Lists the sums of the equations that went into the row of bits at `start`. */
function listEquations(work: Substitution, start: i32): i32 {
  const dense = work.dense;
  let count: i32 = 0;
  for (let equation: i32 = 0; equation < dense.rank; equation++) {
    if (hasDenseBit(dense.bits, start + dense.stride, equation))
      count = addTerm(work, count, dense.sparse.columns + equation);
  }
  return count;
}

/** What the peeled columns add to each check. */
function sumChecks(work: Substitution, first: i32): void {
  const dense = work.dense;
  const running: i32 = spareSlot(dense);
  const last: i32 = dense.sparse.columns - dense.checks - 1;
  for (let column: i32 = 0; column <= last; column++) {
    const count: i32 = (dense.sparse.states[column] as i32) === COLUMN_PEELED ? addTerm(work, 0, column) : 0;
    work.sum(running, column === 0 ? FROM_ZERO : FROM_DOUBLE, count);
    addTerm(work, 0, running);
    if (column < last) {
      const pair: i32 = dense.checksAt(column);
      work.sum(first + (pair & 0xff), FROM_SLOT, 1);
      work.sum(first + (pair >> 8), FROM_SLOT, 1);
    }
  }
  for (let check: i32 = 0; check < dense.checks; check++) {
    work.sum(first + check, FROM_SLOT, 1);
    work.sum(running, FROM_DOUBLE, 0);
  }
}

/** Every product is by Horner's rule, a bit of the coefficients at a time, so symbols are only added and doubled. */
function solveByChecks(work: Substitution): void {
  const dense = work.dense;
  const first: i32 = dense.sparse.columns + dense.rank;
  for (let check: i32 = 0; check < dense.checks; check++) {
    for (let bit: i32 = OCTET_BITS - 1; bit >= 0; bit--) {
      const count: i32 = listEquations(work, checkStart(dense, check, bit));
      work.sum(first + check, bit === OCTET_BITS - 1 ? FROM_ZERO : FROM_DOUBLE, count);
    }
  }
  sumChecks(work, first);
  for (let place: i32 = 0; place < dense.sparse.inactive - dense.rank; place++) {
    const slot = dense.sparse.inactiveColumns[dense.unsolved[place] as i32] as i32;
    for (let bit: i32 = OCTET_BITS - 1; bit >= 0; bit--) {
      let count: i32 = 0;
      for (let check: i32 = 0; check < dense.checks; check++) {
        const octet = dense.octets[Math.imul((place << 1) + 1, dense.checks) + check] as i32;
        if (((octet >> bit) & 1) !== 0) count = addTerm(work, count, first + check);
      }
      work.sum(slot, bit === OCTET_BITS - 1 ? FROM_ZERO : FROM_DOUBLE, count);
    }
  }
}

function solveInactive(work: Substitution): void {
  const dense = work.dense;
  const inactiveColumns = dense.sparse.inactiveColumns;
  sumPeeled(work, false);
  for (let equation: i32 = 0; equation < dense.rank; equation++)
    sumRow(work, dense.sparse.columns + equation, dense.origins[equation] as i32, false);
  if (dense.checks > 0) solveByChecks(work);
  for (let equation: i32 = 0; equation < dense.rank; equation++) {
    const start: i32 = equationStart(dense, equation);
    let count: i32 = listEquations(work, start);
    if (dense.checks > 0) {
      for (let place: i32 = 0; place < dense.sparse.inactive - dense.rank; place++) {
        const left = dense.unsolved[place] as i32;
        if (hasDenseBit(dense.bits, start, left)) count = addTerm(work, count, inactiveColumns[left] as i32);
      }
    }
    work.sum(inactiveColumns[dense.pivots[equation] as i32] as i32, FROM_ZERO, count);
  }
}

/** With no deficit: fills the slots of the columns. */
export function solveColumns(work: Substitution): void {
  if (work.dense.sparse.inactive > 0) solveInactive(work);
  sumPeeled(work, true);
}

/** A `sum` for slots of `width` words, once any symbol that it starts from is in the slot. */
export function sumSlots(
  words: Int32Array,
  width: i32,
  terms: Int32Array,
  slot: i32,
  from: i32,
  count: i32,
): void {
  const start: i32 = Math.imul(slot, width);
  if (from === FROM_ZERO) words.fill(0, start, start + width);
  else if (from === FROM_DOUBLE) {
    for (let word: i32 = 0; word < width; word++)
      words[start + word] = doubleOctets(words[start + word] as i32);
  }
  let term: i32 = count & 1;
  if (term === 1) {
    const other: i32 = Math.imul(terms[0] as i32, width);
    for (let word: i32 = 0; word < width; word++)
      words[start + word] = (words[start + word] as i32) ^ (words[other + word] as i32);
  }
  for (; term < count; term += 2) {
    const one: i32 = Math.imul(terms[term] as i32, width);
    const other: i32 = Math.imul(terms[term + 1] as i32, width);
    for (let word: i32 = 0; word < width; word++)
      words[start + word] =
        (words[start + word] as i32) ^ (words[one + word] as i32) ^ (words[other + word] as i32);
  }
}

/** `load` puts a symbol at a place in the words. */
export function loadAndSum(
  words: Int32Array,
  width: i32,
  terms: Int32Array,
  load: (start: i32, symbol: i32) => void,
  slot: i32,
  from: i32,
  count: i32,
): void {
  if (from >= 0) load(Math.imul(slot, width), from);
  sumSlots(words, width, terms, slot, from, count);
}

/** Copies `count` bytes into words, the first lowest. */
export function bytesToWords(words: Int32Array, start: i32, bytes: Uint8Array, first: i32, count: i32): void {
  words.fill(0, start, start + ((count + 3) >> 2));
  for (let byte: i32 = 0; byte < count; byte++) {
    const at: i32 = start + (byte >> 2);
    words[at] = (words[at] as i32) | ((bytes[first + byte] as i32) << ((byte & 3) << 3));
  }
}

export function wordsToBytes(bytes: Uint8Array, first: i32, words: Int32Array, start: i32, count: i32): void {
  for (let byte: i32 = 0; byte < count; byte++)
    bytes[first + byte] = ((words[start + (byte >> 2)] as i32) >>> ((byte & 3) << 3)) & 0xff;
}
