import type { InputError } from "../../../input/errors.ts";
import { fault } from "../../../input/text/place.ts";
import { BLANK, type NumberRows, type Scan } from "../../../math/matrix/number-rows.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { Source } from "./source.ts";

/** Whether these are 0, 1, 2... or 1, 2, 3..., as pandas, R and spreadsheets number rows and columns. */
export function isNumbering(cells: Int32Array, least: number = 3): boolean {
  const first = cells[0] as number;
  const starts = cells.length >= least && (first === 0 || first === 1);
  return starts && cells.every((cell, index) => cell === first + index);
}

export function marginOf(rows: NumberRows, column: number): Int32Array {
  return intRange(0, rows.count).map((row) => rows.row(row)[column] ?? 0);
}

/** What the names just above a table say of its first column, where they say anything. */
function indexByNames(title: string, width: number, numbered: boolean): boolean | undefined {
  const line = title.slice(title.lastIndexOf("\n") + 1);
  const names = (/[,;\t]/.test(line) ? line.split(/[,;\t]/) : line.trim().split(/ +/)).map((name) =>
    name.replace(/["']/g, "").trim(),
  );
  while (names.length > width && names.at(-1) === "") names.pop();
  if (names.length === width && /^(|Unnamed: 0)$/.test(names[0] as string)) return width > 1 || undefined;
  const stems = new Set(names.map((name) => /^(\D+)\d+$/.exec(name)?.[1]));
  if (stems.size > 1 || stems.has(undefined)) return undefined;
  if (names.length === width) return false;
  return (names.length === width - 1 && numbered) || undefined;
}

/** The rows under a table's header, and how many cells of each come before the matrix. */
export function withoutLabels(source: Source, scan: Scan): { rows: NumberRows; skip: number } {
  const { rows: all, title, commas } = scan;
  // Among bits a 2 can only be a label, but a base matrix may well start 0 1 2.
  const bits = source.lift === undefined && source.holds !== "counts";
  const unsure = (line: number, what: string, key: string): InputError =>
    fault(
      source,
      line,
      `the first ${what} counts up, so it may be the ${key} that pandas and R write, or part of the matrix. ` +
        `Add ${key}=yes to the CODE to skip it, or ${key}=no to keep it.`,
    );
  let blanks = 0;
  while (all.row(1)[blanks] === BLANK && all.row(0)[blanks] === BLANK) blanks++;
  const top = all.row(0).subarray(blanks);
  const cornered =
    all.count > 1 &&
    (top[0] === BLANK
      ? isNumbering(top.subarray(1), 2)
      : all.width(0) + 1 === all.width(1) && isNumbering(top));
  const counting = all.count > 1 && isNumbering(top);
  const named = indexByNames(title, all.width(0), isNumbering(marginOf(all, 0), 1));
  if (source.header === undefined && counting && !cornered && !bits && named === undefined)
    throw unsure(all.line(0), "row", "header");
  // A header of words never was among the rows.
  const header = named === undefined && (source.header ?? (cornered || counting));
  const rows = header ? all.slice(1) : all;
  let skip = 0;
  while (rows.row(0)[skip] === BLANK && marginOf(rows, skip).every((cell) => cell === BLANK)) skip++;
  const margin = marginOf(rows, skip);
  let index = source.index ?? (skip === 0 ? named : undefined) ?? (header ? cornered : undefined);
  if (source.index === undefined && bits && isNumbering(margin, 2) && margin.includes(2)) index = true;
  if (index === undefined && isNumbering(margin, commas && !bits && rows.width(0) > 3 ? 2 : 3))
    throw unsure(rows.line(0), "column", "index");
  return { rows, skip: index ? skip + 1 : skip };
}
