import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { BLANK, type NumberRows, type Scan } from "../../../math/matrix/number-rows.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import { DVB_GROUP, dvbCode } from "../standards/dvbs2.ts";
import { Entries } from "./entries.ts";
import { withoutLabels } from "./labels.ts";
import type { Source } from "./source.ts";

function largestIn(rows: NumberRows, skip: number, end?: number): number {
  let largest = 0;
  for (let row = 0; row < rows.count; row++)
    for (const cell of rows.row(row).subarray(skip, end)) largest = Math.max(largest, cell);
  return largest;
}

/** Whether a line gives these two sizes, in either order. */
function isSizes([a, b]: Int32Array, m: number, n: number): boolean {
  return (a === m && b === n) || (a === n && b === m);
}

/** Without `from`, lists count from 0 where they hold one. */
function firstIndex(source: Source, rows: NumberRows, skip: number, mayPad: boolean): number {
  if (source.from !== undefined) return source.from;
  let from = 1;
  for (let row = 0; row < rows.count; row++) {
    const cells = rows.row(row).subarray(skip);
    if (cells.includes(0)) from = 0;
    if (mayPad && cells.length > 1 && cells.at(-1) === 0)
      throw fault(
        source,
        rows.line(row),
        "this 0 may be padding, or the first column. Add from=1 or from=0.",
      );
  }
  return from;
}

/** A line for each row of H, which lists its columns. Numbers below the first column pad the end of a line. */
export function readRowLists(source: Source, scan: Scan): CodeDefinition {
  const { rows: all, skip } = scan.labelled
    ? { rows: scan.rows, skip: 1 }
    : withoutLabels({ ...source, lift: 1, header: source.header ?? (scan.commas && undefined) }, scan);
  const from = firstIndex(source, all, skip, true);
  const sized =
    all.width(0) === 2 && isSizes(all.row(0), all.count - 1, largestIn(all.slice(1), 0) + 1 - from);
  const rows = sized ? all.slice(1) : all;
  const entries = new Entries(source, rows.count, source.n ?? largestIn(rows, skip) + 1 - from);
  for (let row = 0; row < rows.count; row++) {
    const cells = rows.row(row).subarray(skip);
    for (const cell of cells.subarray(0, cells.findLastIndex((value) => value >= from) + 1))
      entries.add(row, cell - from, 1, rows.line(row));
  }
  return { ...entries.sparse(), format: "rows" };
}

/** pandas heads two columns `0,1`. That is no pair where lists count from 1, or where the same pair follows. */
function hasPairsHeader({ from }: Source, rows: NumberRows): boolean {
  const isZeroOne = (row: number): boolean => rows.row(row)[0] === 0 && rows.row(row)[1] === 1;
  if (rows.row(0)[0] === BLANK) return rows.row(1)[0] !== BLANK;
  const outOfOrder = rows.row(1)[0] === 0 && rows.row(1)[1] === 0;
  return isZeroOne(0) && (from === 1 || outOfOrder || intRange(1, rows.count).some(isZeroOne));
}

/** Whether the row or the column of an entry weighs as much as its neighbour, which one entry too many would spoil. */
function isUsualEntry(matrix: ParityCheckMatrix, row: number, column: number): boolean {
  return (
    matrix.row(row).length === matrix.row(row + 1).length ||
    matrix.column(column).length === matrix.column(column - 1).length
  );
}

/** A line for each one of H: its row and its column, and perhaps its value. */
export function readPairs(source: Source, scan: Scan): CodeDefinition {
  const header = source.header ?? (scan.title === "" && hasPairsHeader(source, scan.rows));
  const { rows: all, skip } = withoutLabels({ ...source, lift: 1, header }, scan);
  const [rowAt, columnAt] = /^\W*col\w*\W+row\w*\W*$/im.test(scan.title)
    ? [skip + 1, skip]
    : [skip, skip + 1];
  const from = firstIndex(source, all, skip, false);
  const sizeOf = (rows: NumberRows, at: number): number => largestIn(rows, at, at + 1) + 1 - from;
  const sized =
    all.count > 2 && isSizes(all.row(0), sizeOf(all.slice(1), rowAt), sizeOf(all.slice(1), columnAt));
  if (sized && from === 1 && source.header === undefined && all.row(0)[2] !== all.count - 1)
    throw fault(source, all.line(0), "this may be the size of H, or a pair. Add header=yes or header=no.");
  const rows = sized && source.header === undefined ? all.slice(1) : all;
  const ragged = rows.firstNotOfWidth(rows.width(0) === skip + 3 ? skip + 3 : skip + 2);
  if (ragged >= 0)
    throw fault(source, rows.line(ragged), "expected a row, a column and, on all lines or none, a value.");
  const entries = new Entries(source, sizeOf(rows, rowAt), source.n ?? sizeOf(rows, columnAt));
  for (let pair = 0; pair < rows.count; pair++) {
    const cells = rows.row(pair);
    const [row, column] = [cells[rowAt] as number, cells[columnAt] as number];
    entries.add(row - from, column - from, cells[skip + 2] ?? 1, rows.line(pair));
  }
  const { matrix } = entries.sparse();
  const mayBeHeader =
    scan.commas && !header && source.header === undefined && rows.row(0).subarray(skip).join() === "0,1";
  if (mayBeHeader && !isUsualEntry(matrix, 0, 1)) {
    const cause = "0,1 may be the header that pandas writes, or a pair. Add header=yes or header=no.";
    throw fault(source, rows.line(0), cause);
  }
  return { matrix, format: "pairs" };
}

/** The addresses of parity accumulators, a line for each 360 message bits (EN 302 307-1, annexes B and C). */
export function readDvbTable(source: Source, { rows }: Scan): CodeDefinition {
  const { n, from = 0 } = source;
  const k = DVB_GROUP * rows.count;
  if (n === undefined || n <= k || n % DVB_GROUP !== 0) {
    throw fault(
      source,
      undefined,
      `its ${rows.count} lines stand for ${k} message bits. Give the code's length as n=, a larger multiple of ${DVB_GROUP}.`,
    );
  }
  checkMatrixSize(source.name, n, n - k, DVB_GROUP * rows.values.length + 2 * (n - k));
  const table = Array.from({ length: rows.count }, (_, row) => {
    const cells = rows.row(row);
    const addresses = cells
      .subarray(0, cells.findLastIndex((cell) => cell >= from) + 1)
      .map((cell) => cell - from);
    if (
      addresses.some((address) => address < 0 || address >= n - k) ||
      new Set(addresses).size < addresses.length
    ) {
      throw fault(
        source,
        rows.line(row),
        `the addresses of a line must differ, and lie from ${from} to ${n - k - 1 + from}. Check n=, and that no line is wrapped.`,
      );
    }
    return Array.from(addresses);
  });
  return { ...dvbCode(n, table), format: "dvb" };
}
