import { InputError } from "../../input/errors.ts";
import type { CodeDefinition } from "../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../math/matrix/limits.ts";
import { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { intRange, upTo } from "../../math/numeric/arrays.ts";

/** Of G, whose checks are found by dense elimination. */
const MOST_CELLS = 2 ** 24;

function bitOf(row: Int32Array, place: number): number {
  return ((row[place >> 5] as number) >>> place) & 1;
}

/** For each row of G, a column that holds that message bit alone, where all have one. */
function identityColumns(g: ParityCheckMatrix): number[] | undefined {
  const columns = upTo(g.m).map((row) => g.row(row).find((column) => g.column(column).length === 1) ?? -1);
  return columns.includes(-1) ? undefined : columns;
}

/** [G | I] with a one alone in each row's pivot column: on the left of the result a systematic G, and on its right the way back to the message. */
function reduce(name: string, g: ParityCheckMatrix): { rows: Int32Array[]; pivots: number[] } {
  const { m: k, n } = g;
  const rows = upTo(k).map((row) => {
    const words = new Int32Array(Math.ceil((n + k) / 32));
    for (const place of [...g.row(row), n + row])
      words[place >> 5] = (words[place >> 5] as number) | (1 << place);
    return words;
  });
  const pivots = rows.map((row, index) => {
    let pivot = 0;
    while (pivot < n && bitOf(row, pivot) === 0) pivot++;
    if (pivot === n)
      throw new InputError(
        `${name}: row ${index + 1} of G is a sum of earlier rows, so two messages would send the same bits. Remove it.`,
      );
    for (const other of rows) {
      if (other === row || bitOf(other, pivot) === 0) continue;
      for (let word = pivot >> 5; word < row.length; word++)
        other[word] = (other[word] as number) ^ (row[word] as number);
    }
    return pivot;
  });
  return { rows, pivots };
}

/**
 * The code whose codeword is the message times G. H has the message as its first columns. Where G is not systematic
 * those are not sent, and a check ties each to the sent bits. Devices hold the id, so this form is frozen.
 */
export function codeOfGenerator(
  name: string,
  { matrix: g, format, field, sentColumns }: CodeDefinition,
): CodeDefinition {
  const { m: k, n } = g;
  if (field !== undefined || sentColumns !== undefined)
    throw new InputError(`${name}: holds=g takes a binary matrix with no puncturing line.`);
  if (k >= n)
    throw new InputError(
      `${name}: G has ${k} rows and ${n} columns, so it adds no parity. If it lies on its side, add transpose=yes.`,
    );
  const identity = identityColumns(g);
  if (identity === undefined && k * n > MOST_CELLS)
    throw new InputError(
      `${name}: a G that is not systematic has at most ${MOST_CELLS.toLocaleString("en-US")} cells. Give H.`,
    );
  const { rows, pivots } = identity === undefined ? reduce(name, g) : { rows: [], pivots: identity };
  const sumAt = (column: number): number[] =>
    identity === undefined
      ? pivots.filter((_, row) => bitOf(rows[row] as Int32Array, column) === 1)
      : Array.from(g.column(column), (row) => pivots[row] as number);
  const isPivot = new Set(pivots);
  const parity = upTo(n).filter((column) => !isPivot.has(column));
  const checks = parity.map((column) => [...sumAt(column), column]);
  const columnOf = intRange(k, k + n);
  if (identity !== undefined)
    for (const [column, bit] of [...pivots, ...parity].entries()) columnOf[bit] = column;
  const placed = (bits: readonly number[]): number[] => bits.map((bit) => columnOf[bit] as number);
  const ties = identity === undefined ? upTo(k).map((bit) => [bit, ...placed(sumAt(n + bit))]) : [];
  const all = [...checks.map(placed), ...ties];
  checkMatrixSize(
    name,
    n + ties.length,
    all.length,
    all.reduce((ones, row) => ones + row.length, 0),
  );
  return {
    matrix: ParityCheckMatrix.fromRows(n + ties.length, all),
    leadingMessageBits: k,
    sentColumns: columnOf,
    sentChecks: ParityCheckMatrix.fromRows(n, checks),
    ...(format !== undefined && { format }),
  };
}
