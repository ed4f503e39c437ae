import { InputError } from "../../../input/errors.ts";
import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { LIMITS } from "../../../math/matrix/limits.ts";
import { BLANK, NumberRows, type Scan } from "../../../math/matrix/number-rows.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import { readAlist } from "./alist.ts";
import { Entries } from "./entries.ts";
import { LIST_FORMATS } from "./keys.ts";
import { readDvbTable, readPairs, readRowLists } from "./lists.ts";
import { readCoordinates } from "./matrix-market.ts";
import { readPrintedPchk } from "./pchk.ts";
import type { Source } from "./source.ts";
import { isNrTable, readNrTable, readQuasiCyclic, readTable } from "./tables.ts";

type Reader = (source: Source, scan: Scan) => CodeDefinition;

export const LIST_HINT =
  "If these are lists of places, add format=rows, format=pairs or format=dvb to the CODE.";

const BY_FORMAT: Readonly<Record<string, Reader>> = {
  alist: (source, { rows }) => readAlist(source, rows),
  qc: (source, { rows }) => readQuasiCyclic(source, rows),
  "nr-table": (source, { rows }) => readNrTable(source, rows),
  "base-matrix": readTable,
  dense: readTable,
  csv: readTable,
  rows: readRowLists,
  pairs: readPairs,
  dvb: readDvbTable,
};

/** Tells the formats that are only numbers apart, by their first lines and their shape. */
export function readByShape(source: Source, scan: Scan, table: Reader = readTable): CodeDefinition {
  const { rows } = scan;
  if (scan.labelled) return readPrintedPchk(source, scan);
  if (isNrTable(rows)) return readNrTable(source, rows);
  const header = rows.row(0);
  const [a = 0, b = 0, c = 0] = header;
  const width = rows.width(1);
  const body = rows.slice(1);
  const even = body.firstNotOfWidth(width) < 0;
  const mayBeHeader = header.length <= 3 && header.length > 1 && a !== BLANK && Math.max(a, b) > 1;
  if (!mayBeHeader) return table(source, scan);
  if (header.length === 2) {
    const sized = (a === width && b === body.count) || (b === width && a === body.count);
    if (even && sized) return table({ header: false, index: false, ...source }, { ...scan, rows: body });
    if (width === 2) return readAlist(source, rows);
    throw fault(
      source,
      rows.line(1),
      `after the sizes ${a} and ${b}, expected an alist's two largest degrees or a table of that size, ` +
        `but found ${body.count} lines, the first of ${width} numbers. The file may have been cut short.`,
    );
  }
  const fitsHeader = width === a && [0, 1].includes(body.count - b);
  if (even && !fitsHeader && source.lift === undefined && width <= 3 && c === body.count && c > 3) {
    return { ...readCoordinates(source, header, rows.line(0), body), format: "mtx" };
  }
  if (width === 2 && !(even && fitsHeader)) return readAlist(source, rows);
  const threeColumns = width === 3 && (a !== 3 || (source.lift !== undefined && !fitsHeader));
  return threeColumns ? table(source, scan) : readQuasiCyclic(source, rows);
}

/** Rows of numbers, in the format that `format=` names or that their shape shows. */
export function readNumbers(source: Source, scan: Scan): CodeDefinition {
  const named = source.holds === "counts" ? readTable : BY_FORMAT[source.format ?? ""];
  if (named !== undefined) return named(source, scan);
  try {
    return readByShape(source, scan);
  } catch (error) {
    const { rows } = scan;
    const alist = rows.width(0) <= 3 && rows.width(1) === 2 && rows.width(2) > 2;
    const places = rows.values.every((cell) => cell >= 0) && rows.values.some((cell) => cell > 2);
    if (!(error instanceof InputError) || alist || !places || source.lift !== undefined) throw error;
    throw new InputError(`${error.message} ${LIST_HINT}`);
  }
}

/** An array of a binary file: bits or shifts, or the lists that `format=` names. */
export function readArray(
  source: Source,
  m: number,
  n: number,
  cell: (row: number, column: number) => number,
): CodeDefinition {
  if (LIST_FORMATS.includes(source.format ?? "")) {
    if (m * n === 0 || m * n > 3 * LIMITS.ones)
      throw fault(source, undefined, "its lists are empty, or over the limit.");
    const values = intRange(0, m * n).map((index) => {
      const value = cell(Math.floor(index / n), index % n);
      if (value === (value | 0)) return value;
      throw fault(source, undefined, `it holds ${value}, not a whole number.`);
    });
    const rows = new NumberRows(
      values,
      intRange(0, m + 1).map((row) => row * n),
      intRange(1, m + 1),
    );
    return readNumbers(
      { header: false, index: false, ...source },
      { rows, title: "", labelled: false, commas: false },
    );
  }
  const entries = new Entries(source, m, n);
  for (let row = 0; row < m; row++)
    for (let column = 0; column < n; column++) entries.add(row, column, cell(row, column));
  return entries.full();
}
