import type { FountainCode } from "../../codes/fountain/code.ts";
import type { LdpcCode } from "../../codes/ldpc/code.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { largestQuotient, strideFor } from "../../math/algebra/stride.ts";
import type { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { upTo } from "../../math/numeric/arrays.ts";

// Sensors in the field hold these orders: they can never change.

/** The rows of a `StreamPlan`. There is a symbol for each term, and they fill whole bytes. */
export interface Rows {
  readonly sources: readonly ArrayLike<number>[];
  readonly terms: readonly ArrayLike<number>[];
  readonly ranges: readonly (readonly [first: number, end: number])[];
}

/** The syndrome of the reading, at first in sums of several checks, and then the reading's message positions. */
export interface SyndromeScheme {
  readonly kind: "syndrome";
  readonly code: LdpcCode;
  readonly matrix: ParityCheckMatrix;
  /** Term i is row i * rowStride mod `checkTerms`: the rows, and empty ones that fill the last group. */
  readonly rowStride: number;
  readonly checkTerms: number;
  /** So many bytes from the start of the reading follow, the last first. With the syndrome they fix the rest. */
  readonly plainBytes: number;
}

/** Two-layer LT with blind iterative doping (Ndzana 2009, section 4.2.1). */
export interface DopedScheme {
  readonly kind: "doped-lt";
  readonly code: FountainCode;
  /** Up to `mixedSymbols`, every so many-th symbol is an intermediate bit and the others are repair symbols. */
  readonly period: number;
  readonly mixedSymbols: number;
  /** The i-th intermediate bit to be sent is i * columnStride mod n. */
  readonly columnStride: number;
}

export type SourceScheme = SyndromeScheme | DopedScheme;

/** The checks in each of the first symbols. */
const GROUP = 8;

const wholeBytes = (bits: number): number => 8 * byteLength(bits);
const alone = (term: number): [number, number] => [term, term + 1];

/** Spreads each group over H. It is 1 mod 8, so that a sensor can tell a row's place in its group from its number. */
function rowStrideFor(terms: number): number {
  return upTo(terms / GROUP)
    .map((group) => GROUP * group + 1)
    .reduce((best, stride) =>
      largestQuotient(terms, stride) < largestQuotient(terms, best) ? stride : best,
    );
}

export function syndromeScheme(code: LdpcCode): SyndromeScheme {
  const { matrix, constraints, messageColumns, shortenedColumns } = code.layout;
  const last = Math.max(messageColumns.at(-1) ?? 0, shortenedColumns.at(-1) ?? 0);
  // A subcode has fewer message positions than H leaves free.
  const plainBytes = byteLength(constraints === matrix ? last + 1 : matrix.n);
  const checkTerms = wholeBytes(matrix.m);
  return { kind: "syndrome", code, matrix, rowStride: rowStrideFor(checkTerms), checkTerms, plainBytes };
}

export function dopedScheme(code: FountainCode, period: number): DopedScheme {
  const bits = code.messageBits;
  return {
    kind: "doped-lt",
    code,
    period,
    mixedSymbols: period * Math.floor(bits / period),
    columnStride: strideFor(bits),
  };
}

/** Each group is sent whole, then halved three times, as in the accumulated syndromes of Varodayan et al. 2006. */
function syndromeRows({ matrix, rowStride, checkTerms, plainBytes }: SyndromeScheme): Rows {
  const halves = [GROUP, 4, 2, 1].flatMap((span) => {
    const spacing = Math.min(GROUP, 2 * span);
    return upTo(checkTerms / spacing).map((index): [number, number] => [
      index * spacing,
      index * spacing + span,
    ]);
  });
  const checks = upTo(checkTerms).map((term) => (term * rowStride) % checkTerms);
  const plain = upTo(8 * plainBytes).map((bit) => 8 * (plainBytes - 1 - (bit >> 3)) + (bit & 7));
  return {
    sources: upTo(matrix.n).map((column) => [column]),
    terms: [
      ...checks.map((row) => (row < matrix.m ? matrix.row(row) : [])),
      ...plain.map((column) => (column < matrix.n ? [column] : [])),
    ],
    ranges: [...halves, ...plain.map((_, index) => alone(checkTerms + index))],
  };
}

function dopedRows({ code, period, mixedSymbols, columnStride }: DopedScheme): Rows {
  const bits = code.messageBits;
  let [repairs, doped] = [0, 0];
  const terms = upTo(wholeBytes(mixedSymbols - mixedSymbols / period + bits)).map((symbol) =>
    symbol < mixedSymbols && (symbol + 1) % period !== 0
      ? code.block.neighbours(bits + repairs++)
      : [(doped++ * columnStride) % bits],
  );
  return {
    sources: upTo(bits).map((index) => code.block.neighbours(index)),
    terms,
    ranges: upTo(terms.length).map(alone),
  };
}

export function rowsOf(scheme: SourceScheme): Rows {
  return scheme.kind === "syndrome" ? syndromeRows(scheme) : dopedRows(scheme);
}
