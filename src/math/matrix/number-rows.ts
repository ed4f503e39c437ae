import { IntList } from "../../input/text/int-list.ts";
import { fault, type Named, placeIn } from "../../input/text/place.ts";
import { forEachRowText } from "../../input/text/row-texts.ts";
import { quote } from "../../input/text/text.ts";
import { checkMatrixSize } from "./limits.ts";

/** A spreadsheet's empty cell. */
export const BLANK = -(2 ** 31);

const LARGEST = 2 ** 31 - 1;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NOT_A_NUMBER = /^[+-]?(nan|inf|infinity|na|n\/a|null|none|#.*)$/i;
const RULE = /^[-=_*+|:\s]*$/;

/** The whole numbers of a text, row by row. */
export class NumberRows {
  readonly values: Int32Array;
  /** Row i holds values starts[i] up to starts[i + 1]. */
  readonly starts: Int32Array;
  private readonly lines: Int32Array;

  constructor(values: Int32Array, starts: Int32Array, lines: Int32Array) {
    this.values = values;
    this.starts = starts;
    this.lines = lines;
  }

  get count(): number {
    return this.lines.length;
  }

  /** Empty past the last row. */
  row(index: number): Int32Array {
    return this.values.subarray(this.starts[index] ?? 0, this.starts[index + 1] ?? 0);
  }

  width(index: number): number {
    return index < this.count ? (this.starts[index + 1] as number) - (this.starts[index] as number) : 0;
  }

  /** The row's line in the file, or the last row's. */
  line(index: number): number {
    return this.lines[Math.min(index, this.count - 1)] ?? 1;
  }

  slice(first: number, end: number = this.count): NumberRows {
    return new NumberRows(this.values, this.starts.subarray(first, end + 1), this.lines.subarray(first, end));
  }

  /** The same numbers, cut into rows of `width`. */
  inRowsOf(width: number): NumberRows {
    const starts = Int32Array.from({ length: this.values.length / width + 1 }, (_, row) => row * width);
    let from = 0;
    const lines = starts.subarray(0, -1).map((start) => {
      while ((this.starts[from + 1] as number) <= start) from++;
      return this.line(from);
    });
    return new NumberRows(this.values, starts, lines);
  }

  /** The first row that does not hold `width` numbers, or -1. */
  firstNotOfWidth(width: number): number {
    return this.lines.findIndex((_, index) => this.width(index) !== width);
  }
}

export interface Scan {
  readonly rows: NumberRows;
  /** The text above the numbers. */
  readonly title: string;
  /** Whether each row starts with a number and a colon. */
  readonly labelled: boolean;
  /** Whether cells are parted as in a CSV file. */
  readonly commas: boolean;
}

/** The common case, quickly: digits and blanks. Adds nothing and returns false for any other row. */
function addPlainRow(text: string, values: IntList): boolean {
  const before = values.length;
  let value = -1;
  for (let index = 0; index <= text.length; index++) {
    const digit = index < text.length ? text.charCodeAt(index) - 48 : -16;
    if (digit >= 0 && digit <= 9 && value < 1e8) value = value < 0 ? digit : 10 * value + digit;
    else if (digit === -16 || digit === -39 || (digit === -4 && value >= 0)) {
      if (value >= 0) values.push(value);
      value = -1;
    } else {
      values.length = before;
      return false;
    }
  }
  return true;
}

function cellsOf(text: string): string[] {
  const bare = text
    .replace(/["']/g, "")
    .replace(/[|&]|\\\\/g, " ")
    .replace(/^\s*(\d+)\s*:/, "$1 ");
  const cells = bare.split(/[,;]/).flatMap((cell) => cell.trim().split(/\s+/));
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** NaN where the cell is no number. A dash is an empty block, and so is -1 as an unsigned word. */
function cellValue(cell: string): number {
  if (cell === "4294967295") return -1;
  if (NUMBER.test(cell)) return Number(cell);
  if (cell === "") return BLANK;
  if (/^-{1,2}$/.test(cell)) return -1;
  return /^true$/i.test(cell) ? 1 : /^false$/i.test(cell) ? 0 : Number.NaN;
}

/** Tells words about the table from a row of it with a slip, which must never be skipped. */
function isProse(cells: readonly string[], numbersPerWord: number): boolean {
  const filled = cells.filter((cell) => cell !== "");
  const words = filled.filter((cell) => Number.isNaN(cellValue(cell)) && !NOT_A_NUMBER.test(cell));
  if (2 * words.length > filled.length) return true;
  return (
    filled.length - words.length <= numbersPerWord * words.length &&
    words.some((word) => /\p{L}{2}|=|^\p{Lu}$/u.test(word))
  );
}

/** Rows such as `0110100`, with no blank between bits. */
function looksPacked(text: string): boolean {
  return /^[01\s"',]+$/.test(text) && /^\W*[01]{3,}\W*$|\b0[01]{3}|[01]{8}/.test(text);
}

/**
 * Reads a table of whole numbers however it was saved. Words may stand above and below it, but not within.
 * A line with more than `numbersPerWord` is a row with a slip.
 */
export function scanNumbers(
  source: Named,
  text: string,
  firstLine: number = 1,
  numbersPerWord: number = 3,
): Scan {
  const [values, starts, lines] = [new IntList(), new IntList(), new IntList()];
  const titles: string[] = [];
  let footer: { text: string; line: number } | undefined;
  let packed = false;
  let labels = 0;
  let commas = false;

  const addCells = (row: string, line: number): void => {
    const cells = cellsOf(row);
    const numbers = cells.map(cellValue);
    const bad = numbers.findIndex(
      (value) => !Number.isInteger(value) || (Math.abs(value) > LARGEST && value !== BLANK),
    );
    if (bad < 0) {
      for (const value of numbers) values.push(value);
      if (/^\s*\d+\s*:/.test(row)) labels++;
    } else if (Number.isInteger(numbers[bad])) {
      if (lines.length === 0) checkMatrixSize(placeIn(source, line), numbers[0] ?? 0, numbers[1] ?? 0);
      throw fault(
        source,
        line,
        `${quote(cells[bad] as string)} is over the limit of any size, index or shift.`,
      );
    } else if (row.includes("\ufffd") && !/\p{L}/u.test(row)) {
      throw fault(source, line, "this row holds bytes that are not UTF-8. Save the file as UTF-8.");
    } else if (!isProse(cells, numbersPerWord) && !RULE.test(row)) {
      throw fault(
        source,
        line,
        `expected a whole number, found ${quote(cells[bad] as string)}. Mend it, or start a comment with #.` +
          (bad === 0 ? " If it names the row, save the table without its index." : ""),
      );
    } else if (lines.length === 0) titles.push(row);
    else if (!RULE.test(row)) footer ??= { text: row.trim(), line };
  };

  starts.push(0);
  forEachRowText(source, text, firstLine, (raw, line) => {
    const before = values.length;
    if (lines.length === 0) [packed, commas] = [looksPacked(raw), /\d"?[,;\t]"?-?\d/.test(raw)];
    const row = packed && /^[01\s"',]+$/.test(raw) ? raw.replace(/\W/g, "").replace(/./g, "$& ") : raw;
    if (!addPlainRow(row, values)) addCells(row, line);
    if (values.length === before) return;
    if (footer !== undefined) {
      throw fault(
        source,
        footer.line,
        `found ${quote(footer.text)} among the numbers. Keep one matrix in a file, and start comments with #.`,
      );
    }
    // A header past the limits is refused before the rest is read.
    if (lines.length === 0 && values.length <= 3) {
      const [first = 0, second = 0] = values.view();
      checkMatrixSize(placeIn(source, line), first, second);
    }
    starts.push(values.length);
    lines.push(line);
  });
  return {
    rows: new NumberRows(values.view(), starts.view(), lines.view()),
    title: titles.join("\n"),
    commas,
    labelled: labels > 0 && labels === lines.length,
  };
}
