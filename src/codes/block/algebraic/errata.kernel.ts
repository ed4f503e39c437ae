import { type FieldTables, fieldDivide, fieldMultiply } from "../../../math/algebra/field.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";

/**
 * Finds the errors and erasures of one word from its syndromes. A binary BCH code is the words of 0s and 1s in a
 * Reed-Solomon code, so one decoder serves both. Below, b is the ratio of one root to the last, and the symbol
 * that lies p places before the end of its word has the locator b^p.
 */
export interface ErrataFinder {
  readonly field: FieldTables;
  readonly symbolBits: i32;
  /** The logarithm of each root of the generator polynomial. */
  readonly rootLogs: Uint16Array;
  /** The logarithm of b^-j, for each term j of the locator polynomial. */
  readonly termLogs: Uint16Array;
  /** The field element for each sent symbol. Empty where they are the same. */
  readonly fromSent: Uint8Array;
  /** The sent symbol for each field element. Empty where they are the same. */
  readonly toSent: Uint8Array;
  /** Symbols in the present word, with any that are punctured. */
  length: i32;
  erasures: i32;
  readonly syndromes: Uint16Array;
  readonly locator: Uint16Array;
  /** Massey's earlier polynomial, and afterwards the error evaluator. */
  readonly earlier: Uint16Array;
  /** The errata: which symbols, counted from the first, and what to add to each as it was sent. */
  readonly places: Uint16Array;
  readonly values: Uint16Array;
}

function timesPower(field: FieldTables, value: i32, log: i32): i32 {
  return field.exp[(field.log[value] as i32) + log] as i32;
}

function addLogs(field: FieldTables, a: i32, b: i32): i32 {
  return a + b < field.order - 1 ? a + b : a + b - field.order + 1;
}

/** The product of two logarithms passes 31 bits in GF(2^16), so it is taken in two halves. */
function multiplyLogs(field: FieldTables, a: i32, b: i32): i32 {
  const period = field.order - 1;
  return (((Math.imul(a, b >> 8) % period) << 8) + Math.imul(a, b & 255)) % period;
}

function elementOf(finder: ErrataFinder, sent: i32): i32 {
  return finder.fromSent.length > 0 ? (finder.fromSent[sent] as i32) : sent;
}

/** Takes a word's next symbol into the syndromes, by Horner's rule. */
export function appendSymbol(finder: ErrataFinder, sent: i32): void {
  const field = finder.field;
  const syndromes = finder.syndromes;
  const rootLogs = finder.rootLogs;
  const value = elementOf(finder, sent);
  for (let root: i32 = 0; root < syndromes.length; root++)
    syndromes[root] = value ^ timesPower(field, syndromes[root] as i32, rootLogs[root] as i32);
}

/** Makes the syndromes those of the word with `change` added to one symbol. */
export function changeSymbol(finder: ErrataFinder, symbol: i32, change: i32): void {
  const value = elementOf(finder, change);
  for (let root: i32 = 0; root < finder.syndromes.length; root++) {
    const log = multiplyLogs(finder.field, finder.rootLogs[root] as i32, finder.length - 1 - symbol);
    finder.syndromes[root] = (finder.syndromes[root] as i32) ^ timesPower(finder.field, value, log);
  }
}

export function clearErasures(finder: ErrataFinder): void {
  finder.erasures = 0;
  finder.locator.fill(0);
  finder.locator[0] = 1;
}

export function eraseSymbol(finder: ErrataFinder, symbol: i32): void {
  const field = finder.field;
  const locator = finder.locator;
  finder.erasures++;
  if (finder.erasures > finder.syndromes.length) return;
  const log = multiplyLogs(field, field.order - 1 - (finder.termLogs[1] as i32), finder.length - 1 - symbol);
  for (let term: i32 = finder.erasures; term > 0; term--)
    locator[term] = (locator[term] as i32) ^ timesPower(field, locator[term - 1] as i32, log);
}

/** One coefficient of the locator times the syndromes. */
function convolve(finder: ErrataFinder, power: i32): i32 {
  let sum: i32 = 0;
  for (let term: i32 = 0; term <= power; term++)
    sum ^= fieldMultiply(finder.field, finder.locator[term] as i32, finder.syndromes[power - term] as i32);
  return sum;
}

/** The Berlekamp-Massey algorithm, started from the erasures. Returns the number of errors and erasures. */
function findLocator(finder: ErrataFinder, erasures: i32): i32 {
  const field = finder.field;
  const locator = finder.locator;
  const earlier = finder.earlier;
  let degree = erasures;
  for (let term: i32 = 0; term < locator.length; term++) earlier[term] = locator[term] as i32;
  for (let round: i32 = erasures; round < finder.syndromes.length; round++) {
    const discrepancy = convolve(finder, round);
    const grows = discrepancy !== 0 && degree << 1 <= round + erasures;
    for (let term: i32 = round + 1; term > 0; term--) {
      const before = locator[term] as i32;
      const shifted = earlier[term - 1] as i32;
      locator[term] = before ^ fieldMultiply(field, discrepancy, shifted);
      earlier[term] = grows ? fieldDivide(field, before, discrepancy) : shifted;
    }
    earlier[0] = grows ? fieldDivide(field, 1, discrepancy) : 0;
    if (grows) degree = round + 1 + erasures - degree;
  }
  return degree;
}

/** Chien's search and Forney's formula. False unless every root lies in the word and gives a symbol. */
function findRoots(finder: ErrataFinder, degree: i32): boolean {
  const field = finder.field;
  const terms = finder.locator;
  const evaluator = finder.earlier;
  for (let power: i32 = 0; power < degree; power++) evaluator[power] = convolve(finder, power);
  let found: i32 = 0;
  let inverseLog: i32 = 0;
  let firstRootLog: i32 = 0;
  for (let symbol: i32 = finder.length - 1; symbol >= 0 && found < degree; symbol--) {
    let sum: i32 = 1;
    let oddSum: i32 = 0;
    for (let term: i32 = 1; term <= degree; term++) {
      const value = terms[term] as i32;
      sum ^= value;
      oddSum ^= value & -(term & 1);
      terms[term] = timesPower(field, value, finder.termLogs[term] as i32);
    }
    if (sum === 0 && oddSum !== 0) {
      let value: i32 = 0;
      for (let power: i32 = degree - 1; power >= 0; power--)
        value = (evaluator[power] as i32) ^ timesPower(field, value, inverseLog);
      value = fieldDivide(field, value, timesPower(field, oddSum, firstRootLog));
      if (value >> finder.symbolBits !== 0) return false;
      finder.places[found] = symbol;
      finder.values[found] = finder.toSent.length > 0 ? (finder.toSent[value] as i32) : value;
      found++;
    }
    inverseLog = addLogs(field, inverseLog, finder.termLogs[1] as i32);
    firstRootLog = addLogs(field, firstRootLog, finder.rootLogs[0] as i32);
  }
  return found === degree;
}

/** Lists the errata, erasures included, and returns their number, or -1 where no codeword is near enough. */
export function findErrata(finder: ErrataFinder): i32 {
  const roots = finder.syndromes.length;
  if (finder.erasures > roots) return -1;
  const degree = findLocator(finder, finder.erasures);
  return (degree << 1) - finder.erasures <= roots && findRoots(finder, degree) ? degree : -1;
}
