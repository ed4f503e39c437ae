import { fault, type Named } from "./place.ts";
import { stripComment } from "./text.ts";

/** The text of one row of a table, and the line where it starts. */
export type RowVisitor = (text: string, line: number) => void;

/**
 * The start of a pasted array: brackets that open a line, or follow `=` or `(`, and hold a number.
 * A title such as "[7,4] Hamming code" is not one.
 */
const ARRAY_START = /(?:^|[=(])[ \t]*[[{][\s[{(.]{0,200}(?:-|\d|true|false)(?!.{0,40}\] +[a-z]{2})/im;

/** After the last bracket, in MATLAB and in NumPy. */
const TRANSPOSE = /^(\.?'|\.T\b|\.transpose)/;

function forEachLine(text: string, firstLine: number, visit: RowVisitor): void {
  for (let start = 0, line = firstLine; start <= text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end > start) visit(text.slice(start, end), line);
    start = end + 1;
  }
}

/** Keeps every line end, so that lines keep their numbers. */
export function withoutComments(text: string): string {
  if (!/[#%/]/.test(text)) return text;
  return text.replace(/\/\*[\s\S]*?(?:\*\/|$)|(?:[#%]|\/\/).*/g, (comment) =>
    comment.startsWith("/*") ? ` ${comment.replace(/[^\n]+/g, "")}` : stripComment(comment),
  );
}

/**
 * MATLAB ends a row with `;` or a line end. Python and C nest their rows, which may then span lines.
 * `text` starts at the first bracket and ends with a line end.
 */
function forEachArrayRow(source: Named, text: string, firstLine: number, visit: RowVisitor): void {
  const nested = /^[[{]\s*[[{(]/.test(text);
  let [row, rowLine, line, depth, from] = ["", firstLine, firstLine, 0, 0];
  for (const { 0: mark, index } of text.matchAll(/[[\]{}();\n]|\.\.\.(?<=[\d[;][ ,]{0,9}\.\.\.)\s*\n/g)) {
    if (row === "") rowLine = line;
    row += text.slice(from, index);
    from = index + mark.length;
    line += mark.split("\n").length - 1;
    const continues = mark.length > 1 || (mark === "\n" && nested && depth > 1);
    if (continues) {
      row += " ";
      continue;
    }
    if (depth === 0 && TRANSPOSE.test(row)) {
      throw fault(
        source,
        rowLine,
        "the array is transposed. Remove the mark, and add transpose=yes to the CODE.",
      );
    }
    // What follows the last bracket, such as `, dtype=int)`, is the language's and not the matrix's.
    if (depth > 0 || !/^\s*,\s*[a-z]/i.test(row)) visit(row.replace(/^\s*,/, ""), rowLine);
    row = "";
    if ("[{(".includes(mark)) depth++;
    if ("]})".includes(mark)) depth = Math.max(0, depth - 1);
  }
  if (depth > 0) throw fault(source, line, "a bracket is never closed. The file may have been cut short.");
}

/** Outside brackets, `;` parts cells as in a spreadsheet, unless the pieces are themselves rows of numbers. */
function splitAtSemicolons(text: string, line: number, visit: RowVisitor): void {
  if (!text.includes(";")) visit(text, line);
  else if (/\d[ \t]+-?\d|\d, ?-?\d+, ?-?\d/.test(text) && !/[a-df-z]/i.test(text)) {
    for (const piece of text.split(";")) visit(piece, line);
  } else if (/\d/.test(text.slice(text.indexOf(";")))) visit(text.replace(/(\d),(\d)/g, "$1.$2"), line);
  else visit(text, line);
}

/** Cuts text into the rows of a table, without comments and brackets. Titles come through as rows. */
export function forEachRowText(source: Named, text: string, firstLine: number, visit: RowVisitor): void {
  const clean = withoutComments(text);
  const array = /[[{]/.test(clean) ? ARRAY_START.exec(clean) : null;
  const plain = array === null ? clean : clean.slice(0, clean.lastIndexOf("\n", array.index) + 1);
  forEachLine(plain, firstLine, (row, line) => splitAtSemicolons(row, line, visit));
  if (array === null) return;
  const start = array.index + array[0].search(/[[{]/);
  forEachArrayRow(source, `${clean.slice(start)}\n`, firstLine + plain.split("\n").length - 1, visit);
}
