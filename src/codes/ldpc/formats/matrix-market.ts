import { fault, placeIn } from "../../../input/text/place.ts";
import { quote } from "../../../input/text/text.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { type NumberRows, scanNumbers } from "../../../math/matrix/number-rows.ts";
import { Entries } from "./entries.ts";
import type { Source } from "./source.ts";

export const MATRIX_MARKET_BANNER = /^[ \t"]*%+[ \t]*MatrixMarket\b(.*)/im;

function checkCount(source: Source, line: number, promised: number, held: number): void {
  if (promised === held) return;
  const cause = `the header promises ${promised} entries, but the file holds ${held}.`;
  throw fault(source, line, `${cause} Mend the header, or copy the file again if it was cut short.`);
}

/** Lines of `row column`, from 1, each perhaps with a value. `size` is rows, columns and entries. */
export function readCoordinates(
  source: Source,
  size: Iterable<number>,
  line: number,
  rows: NumberRows,
  mirrored: boolean = false,
): CodeDefinition {
  const [m = 0, n = 0, count = 0] = size;
  checkMatrixSize(placeIn(source, line), n, m, count);
  checkCount(source, line, count, rows.count);
  const ragged = rows.firstNotOfWidth(rows.width(0) === 2 ? 2 : 3);
  if (ragged >= 0)
    throw fault(source, rows.line(ragged), "expected a row, a column and, on all lines or none, a value.");
  const entries = new Entries(source, m, n, line);
  for (let index = 0; index < count; index++) {
    const [row = 0, column = 0, value = 1] = rows.row(index);
    entries.add(row - 1, column - 1, value, rows.line(index));
    if (mirrored && row !== column) entries.add(column - 1, row - 1, value, rows.line(index));
  }
  return entries.sparse();
}

/** A line of `rows columns`, then every cell, column by column. A mirrored matrix gives its lower triangle. */
export function readColumnMajor(source: Source, rows: NumberRows, mirrored: boolean = false): CodeDefinition {
  const [m = 0, n = 0] = rows.row(0);
  const entries = new Entries(source, m, n, rows.line(0));
  const cells = rows.values.subarray(rows.starts[1]);
  checkCount(source, rows.line(0), mirrored ? (n * (n + 1)) / 2 : m * n, cells.length);
  for (let column = 0, index = 0; column < n; column++) {
    for (let row = mirrored ? column : 0; row < m; row++, index++) {
      entries.add(row, column, cells[index] as number, rows.line(1 + index));
      if (mirrored && row !== column) entries.add(column, row, cells[index] as number, rows.line(1 + index));
    }
  }
  return entries.full();
}

export function readMatrixMarket(source: Source, text: string): CodeDefinition {
  const banner = (MATRIX_MARKET_BANNER.exec(text)?.[1] ?? "").trim();
  const [, form, symmetry] =
    /^\W*matrix\W+(coordinate|array)\W+(?:pattern|(?:unsigned-)?integer|real|double)(?:\W+(general|symmetric)\b|\W*$)/.exec(
      banner.toLowerCase(),
    ) ?? [];
  if (form === undefined) {
    throw fault(
      source,
      1,
      `a MatrixMarket ${quote(banner)} is not read. Save it as "matrix coordinate integer general".`,
    );
  }
  const field = /^%.{0,20}\bField:\s*(GF\((?!2\))[\d^]+\))/im.exec(text)?.[1];
  if (field !== undefined) {
    throw fault(
      source,
      undefined,
      `the matrix is over ${field}, not binary. Such a matrix is read from an alist only.`,
    );
  }
  const { rows } = scanNumbers(source, text);
  if (rows.width(0) !== (form === "array" ? 2 : 3)) {
    throw fault(
      source,
      rows.line(0),
      `expected the size: rows, columns${form === "array" ? "" : " and entries"}.`,
    );
  }
  const mirrored = symmetry === "symmetric";
  const definition =
    form === "array"
      ? readColumnMajor(source, rows, mirrored)
      : readCoordinates(source, rows.row(0), rows.line(0), rows.slice(1), mirrored);
  return { ...definition, format: "mtx" };
}
