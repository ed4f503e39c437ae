import { xorBit } from "../../../math/algebra/bits.kernel.ts";
import { type FieldTables, fieldDivide, fieldMultiply } from "../../../math/algebra/field.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";

/**
 * Mends errors and erasures in `depth` interleaved words. A binary BCH code is the words of 0s and 1s in a
 * Reed-Solomon code, so one decoder serves both. Below, b is the ratio of one root to the last, and the symbol
 * that lies p places before the end of its word has the locator b^p.
 */
export interface ErrataDecoder {
  readonly field: FieldTables;
  /** Symbols in a word. */
  readonly length: i32;
  readonly messageSymbols: i32;
  readonly symbolBits: i32;
  readonly depth: i32;
  /** The logarithm of the first symbol's locator. */
  readonly firstLocatorLog: i32;
  /** The logarithm of each root of the generator polynomial. */
  readonly rootLogs: Uint16Array;
  /** The logarithm of b^-j, for each term j of the locator polynomial. */
  readonly termLogs: Uint16Array;
  /** The field element for each sent symbol. Empty where they are the same. */
  readonly fromSent: Uint8Array;
  /** The sent symbol for each field element. Empty where they are the same. */
  readonly toSent: Uint8Array;
  readonly syndromes: Uint16Array;
  readonly locator: Uint16Array;
  /** Massey's earlier polynomial, and afterwards the error evaluator. */
  readonly earlier: Uint16Array;
  readonly places: Uint16Array;
  readonly values: Uint16Array;
}

function timesPower(field: FieldTables, value: i32, log: i32): i32 {
  return field.exp[(field.log[value] as i32) + log] as i32;
}

function addLogs(field: FieldTables, a: i32, b: i32): i32 {
  return a + b < field.order - 1 ? a + b : a + b - field.order + 1;
}

function firstBitOf(decoder: ErrataDecoder, lane: i32, symbol: i32): i32 {
  return Math.imul(Math.imul(symbol, decoder.depth) + lane, decoder.symbolBits);
}

/** Finds the syndromes and the erasures' locator, and counts the erasures. An LLR of 0 erases its symbol. */
function readWord(decoder: ErrataDecoder, llr: Int8Array, lane: i32): i32 {
  const field = decoder.field;
  const syndromes = decoder.syndromes;
  const locator = decoder.locator;
  const rootLogs = decoder.rootLogs;
  let erasures: i32 = 0;
  let locatorLog = decoder.firstLocatorLog;
  syndromes.fill(0);
  locator.fill(0);
  locator[0] = 1;
  for (let symbol: i32 = 0; symbol < decoder.length; symbol++) {
    const first = firstBitOf(decoder, lane, symbol);
    let value: i32 = 0;
    let erased = false;
    for (let bit: i32 = first; bit < first + decoder.symbolBits; bit++) {
      value = (value << 1) | ((llr[bit] as i32) >>> 31);
      if ((llr[bit] as i32) === 0) erased = true;
    }
    if (decoder.fromSent.length > 0) value = decoder.fromSent[value] as i32;
    for (let root: i32 = 0; root < syndromes.length; root++)
      syndromes[root] = value ^ timesPower(field, syndromes[root] as i32, rootLogs[root] as i32);
    if (erased) erasures++;
    if (erased && erasures <= syndromes.length) {
      for (let term: i32 = erasures; term > 0; term--)
        locator[term] = (locator[term] as i32) ^ timesPower(field, locator[term - 1] as i32, locatorLog);
    }
    locatorLog = addLogs(field, locatorLog, decoder.termLogs[1] as i32);
  }
  return erasures;
}

/** One coefficient of the locator times the syndromes. */
function convolve(decoder: ErrataDecoder, power: i32): i32 {
  let sum: i32 = 0;
  for (let term: i32 = 0; term <= power; term++)
    sum ^= fieldMultiply(decoder.field, decoder.locator[term] as i32, decoder.syndromes[power - term] as i32);
  return sum;
}

/** The Berlekamp-Massey algorithm, started from the erasures. Returns the number of errors and erasures. */
function findLocator(decoder: ErrataDecoder, erasures: i32): i32 {
  const field = decoder.field;
  const locator = decoder.locator;
  const earlier = decoder.earlier;
  let degree = erasures;
  for (let term: i32 = 0; term < locator.length; term++) earlier[term] = locator[term] as i32;
  for (let round: i32 = erasures; round < decoder.syndromes.length; round++) {
    const discrepancy = convolve(decoder, round);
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
function findErrata(decoder: ErrataDecoder, degree: i32): boolean {
  const field = decoder.field;
  const terms = decoder.locator;
  const evaluator = decoder.earlier;
  for (let power: i32 = 0; power < degree; power++) evaluator[power] = convolve(decoder, power);
  let found: i32 = 0;
  let inverseLog: i32 = 0;
  let firstRootLog: i32 = 0;
  for (let symbol: i32 = decoder.length - 1; symbol >= 0 && found < degree; symbol--) {
    let sum: i32 = 1;
    let oddSum: i32 = 0;
    for (let term: i32 = 1; term <= degree; term++) {
      const value = terms[term] as i32;
      sum ^= value;
      oddSum ^= value & -(term & 1);
      terms[term] = timesPower(field, value, decoder.termLogs[term] as i32);
    }
    if (sum === 0 && oddSum !== 0) {
      let value: i32 = 0;
      for (let power: i32 = degree - 1; power >= 0; power--)
        value = (evaluator[power] as i32) ^ timesPower(field, value, inverseLog);
      value = fieldDivide(field, value, timesPower(field, oddSum, firstRootLog));
      if (value >> decoder.symbolBits !== 0) return false;
      decoder.places[found] = symbol;
      decoder.values[found] = decoder.toSent.length > 0 ? (decoder.toSent[value] as i32) : value;
      found++;
    }
    inverseLog = addLogs(field, inverseLog, decoder.termLogs[1] as i32);
    firstRootLog = addLogs(field, firstRootLog, decoder.rootLogs[0] as i32);
  }
  return found === degree;
}

function mendWord(decoder: ErrataDecoder, llr: Int8Array, lane: i32, message: Uint8Array): boolean {
  const roots = decoder.syndromes.length;
  const erasures = readWord(decoder, llr, lane);
  if (erasures > roots) return false;
  const degree = findLocator(decoder, erasures);
  if ((degree << 1) - erasures > roots || !findErrata(decoder, degree)) return false;
  for (let index: i32 = 0; index < degree; index++) {
    const symbol = decoder.places[index] as i32;
    if (symbol >= decoder.messageSymbols) continue;
    const last = firstBitOf(decoder, lane, symbol) + decoder.symbolBits - 1;
    for (let bit: i32 = 0; bit < decoder.symbolBits; bit++)
      xorBit(message, last - bit, ((decoder.values[index] as i32) >> bit) & 1);
  }
  return true;
}

/** A word that cannot be mended is left as it came. */
export function decodeErrata(decoder: ErrataDecoder, llr: Int8Array, message: Uint8Array): boolean {
  const messageBits = firstBitOf(decoder, 0, decoder.messageSymbols);
  let mended = true;
  message.fill(0);
  for (let bit: i32 = 0; bit < messageBits; bit++) xorBit(message, bit, (llr[bit] as i32) >>> 31);
  for (let lane: i32 = 0; lane < decoder.depth; lane++) {
    if (!mendWord(decoder, llr, lane, message)) mended = false;
  }
  return mended;
}
