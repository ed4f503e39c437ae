import type { Recipe } from "../../../core/recipe.ts";
import { fault } from "../../../input/text/place.ts";
import { decodeText } from "../../../input/text/text.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { LIMITS } from "../../../math/matrix/limits.ts";
import { BLANK, type NumberRows, scanNumbers } from "../../../math/matrix/number-rows.ts";
import { asQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { readAlist } from "./alist.ts";
import { isMatlab, readMatlab } from "./matlab.ts";
import { MATRIX_MARKET_BANNER, readCoordinates, readMatrixMarket } from "./matrix-market.ts";
import { OCTAVE_VARIABLE, readOctave } from "./octave.ts";
import { isPchk, readPchk, readPrintedPchk } from "./pchk.ts";
import type { ReadOptions, Source } from "./source.ts";
import { isNrTable, readNrTable, readQuasiCyclic, readTable } from "./tables.ts";

const FORMATS = "alist, .qc, a base matrix, dense text or CSV, MatrixMarket, .mat, Octave text or .pchk";

/** Files that people bring by mistake: how each starts, and the way out. */
const OTHER_FILES: readonly (readonly [string, string])[] = [
  ["\x1f\x8b", "it is compressed with gzip. Unpack it first."],
  ["PK\x03\x04", "it is a zip archive or a workbook. Unpack it, or save the sheet as CSV."],
  ["\x93NUMPY", "it is a NumPy array. Save it with numpy.savetxt or scipy.io.savemat."],
  ["Octave-1-", "it is in Octave's binary format. Save it with -text or -v7."],
  ["\x80G\0\0", "it is one of Neal's generator files. Give the .pchk file."],
  ["version https://git-lfs", "it is a Git LFS pointer. Fetch the file with git lfs pull."],
];

export function readFileKeys(recipe: Recipe): ReadOptions {
  const given = <T>(key: string, read: (key: string) => T): T | undefined =>
    recipe.has(key) ? read(key) : undefined;
  return {
    lift: given("lift", (key) => recipe.integer(key, { min: 1, max: LIMITS.columns })),
    setIndex: given("set-index", (key) => recipe.integer(key, { min: 0, max: 7 })),
    variable: given("variable", (key) => recipe.string(key)),
    transpose: given("transpose", (key) => recipe.flag(key, false)),
  };
}

/** Tells the formats that are only numbers apart, by their first lines and their shape. */
function readNumbers(source: Source, rows: NumberRows): CodeDefinition {
  if (isNrTable(rows)) return readNrTable(source, rows);
  const header = rows.row(0);
  const [a = 0, b = 0, c = 0] = header;
  const width = rows.width(1);
  const body = rows.slice(1);
  const even = body.firstNotOfWidth(width) < 0;
  const mayBeHeader = header.length <= 3 && header.length > 1 && a !== BLANK && Math.max(a, b) > 1;
  if (!mayBeHeader) return readTable(source, rows);
  if (header.length === 2) {
    const sized = (a === width && b === body.count) || (b === width && a === body.count);
    if (even && sized) return readTable(source, body);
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
  return threeColumns ? readTable(source, rows) : readQuasiCyclic(source, rows);
}

function readAnyFormat(source: Source, bytes: Uint8Array): CodeDefinition {
  if (isPchk(bytes)) return readPchk(source, bytes);
  if (isMatlab(bytes)) return readMatlab(source, bytes);
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const other = OTHER_FILES.find(([magic]) => start.startsWith(magic));
  if (other !== undefined) throw fault(source, undefined, other[1]);
  const text = decodeText(bytes);
  if (text.includes("\0"))
    throw fault(
      source,
      undefined,
      `it is a binary file of no known format, or UTF-16 with no byte-order mark. Give ${FORMATS}, with text in UTF-8.`,
    );
  if (MATRIX_MARKET_BANNER.test(text)) return readMatrixMarket(source, text);
  if (OCTAVE_VARIABLE.test(text)) return readOctave(source, text);
  const scan = scanNumbers(source, text);
  if (scan.rows.count === 0) {
    throw fault(
      source,
      undefined,
      `it ${text.trim() === "" ? "is empty" : "holds no matrix"}. Give ${FORMATS}.`,
    );
  }
  return scan.labelled ? readPrintedPchk(source, scan) : readNumbers(source, scan.rows);
}

/** Reads a matrix file of any format, which it tells from the content. `name` is for messages. */
export function readMatrixFile(name: string, bytes: Uint8Array, options: ReadOptions = {}): CodeDefinition {
  const source = { ...options, name };
  const read = readAnyFormat(source, bytes);
  const { format = "", matrix } = read;
  const refuse = (cause: string): never => {
    throw fault(source, undefined, `it was read as ${format}, ${cause}`);
  };
  if (matrix.ones === 0) refuse("and holds no ones, so it checks nothing.");
  if (options.setIndex !== undefined && format !== "nr-table")
    refuse("which has no lifting sets. Leave out --set-index.");
  if (options.variable !== undefined && !["matlab", "octave"].includes(format))
    refuse("which has no variables.");
  // An alist turns itself, so that its messages call the right side the columns.
  const turn = options.transpose === true && format !== "alist";
  if (turn && read.sentColumns !== undefined) refuse("and its puncturing line cannot be transposed.");
  const definition = turn ? { matrix: matrix.transposed(), format, transposed: true } : read;
  if (options.lift === undefined || options.lift === 1 || definition.quasiCyclic !== undefined)
    return definition;
  const quasiCyclic = asQuasiCyclic(definition.matrix, options.lift);
  return {
    ...definition,
    quasiCyclic:
      quasiCyclic ?? refuse(`and is not made of circulants of size ${options.lift}. Leave out --lift.`),
  };
}
