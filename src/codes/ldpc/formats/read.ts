import { fault } from "../../../input/text/place.ts";
import { decodeText } from "../../../input/text/text.ts";
import type { CodeDefinition, FileKeys } from "../../../math/matrix/definition.ts";
import { asQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { isMatlab, matlabVariables } from "./binary/matlab.ts";
import { readNpy, readNpz } from "./binary/numpy.ts";
import { readWorkbook, WORKBOOK } from "./binary/workbook.ts";
import { openZip } from "./binary/zip.ts";
import { checkHoldsChecks } from "./generator-signs.ts";
import { LIST_FORMATS, NUMBER_FORMATS } from "./keys.ts";
import { MATRIX_MARKET_BANNER, readMatrixMarket } from "./matrix-market.ts";
import { OCTAVE_VARIABLE, octaveVariables } from "./octave.ts";
import { isPchk, readPchk } from "./pchk.ts";
import { readVariable, type Source } from "./source.ts";
import { isStored, readStored } from "./stored.ts";
import { FORMATS, readText } from "./text/read.ts";

/** Files that people bring by mistake: how each starts, and the way out. */
const OTHER_FILES: readonly (readonly [string, string])[] = [
  ["\x1f\x8b", "it is compressed with gzip. Unpack it first."],
  ["\xd0\xcf\x11\xe0", "it is an old or encrypted workbook. Save the sheet as .xlsx or CSV."],
  ["Octave-1-", "it is in Octave's binary format. Save it with -text or -v7."],
  ["\x80G\0\0", "it is one of Neal's generator files. Give the .pchk file."],
  ["version https://git-lfs", "it is a Git LFS pointer. Fetch the file with git lfs pull."],
];
const HEADING_BYTES = 400;

function readArchive(source: Source, bytes: Uint8Array): CodeDefinition {
  const archive = openZip(source, bytes);
  if (archive.has(WORKBOOK)) return readWorkbook(source, archive);
  if (archive.size > 0 && [...archive.keys()].every((name) => name.endsWith(".npy")))
    return readNpz(source, archive);
  throw fault(
    source,
    undefined,
    "it is a zip archive, but not .npz or .xlsx. Unpack it, or save the sheet as CSV.",
  );
}

function readAnyFormat(source: Source, bytes: Uint8Array): CodeDefinition {
  if (isPchk(bytes)) return readPchk(source, bytes);
  if (isMatlab(bytes)) return readVariable(source, matlabVariables(source, bytes));
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  if (start.startsWith("\x93NUMPY")) return readNpy(source, bytes);
  if (start.startsWith("PK\x03\x04")) return readArchive(source, bytes);
  const other = OTHER_FILES.find(([magic]) => start.startsWith(magic));
  if (other !== undefined) throw fault(source, undefined, other[1]);
  const text = decodeText(bytes);
  if (text.includes("\0")) {
    const cause = "it is a binary file of no known format, or UTF-16 with no byte-order mark.";
    throw fault(source, undefined, `${cause} Give ${FORMATS}, with text in UTF-8.`);
  }
  if (MATRIX_MARKET_BANNER.test(text)) return readMatrixMarket(source, text);
  if (OCTAVE_VARIABLE.test(text)) return readVariable(source, octaveVariables(source, text));
  return readText(source, text);
}

/** Transposes and lifts what was read, and refuses the keys that had no effect on it. */
export function applyKeys(source: Source, read: CodeDefinition): CodeDefinition {
  const { format = "", matrix, variable } = read;
  const refuse = (cause: string): never => {
    throw fault(source, undefined, `it was read as ${format}, ${cause}`);
  };
  const asked = source.format ?? format;
  const fits =
    ["dense", "csv", "base-matrix"].includes(asked) || (read.variable !== undefined && format === "xlsx");
  if (asked !== format && !(NUMBER_FORMATS.includes(asked) && (fits || format === "npy" || format === "npz")))
    refuse(`not as ${asked}. Leave out format=.`);
  if (matrix.ones === 0) refuse("and holds no ones, so it checks nothing.");
  if (source.setIndex !== undefined && format !== "nr-table" && format !== "xlsx")
    refuse("which has no lifting sets. Leave out --set-index.");
  if (source.variable !== undefined && variable === undefined) refuse("which has no variables.");
  if (source.from !== undefined && !LIST_FORMATS.includes(asked))
    refuse("which takes no from=. Name a format= of lists.");
  if (source.n !== undefined && source.n !== matrix.n) refuse(`with ${matrix.n} columns, not n=${source.n}.`);
  if ((source.empty ?? -1) >= 0 && read.notes === undefined)
    refuse("which has no empty blocks. Leave out empty=.");
  // An alist turns itself, so that its messages call the right side the columns.
  const turn = source.transpose === true && format !== "alist";
  if (turn && read.sentColumns !== undefined) refuse("and its puncturing line cannot be transposed.");
  const definition = turn ? { matrix: matrix.transposed(), format, variable, transposed: true } : read;
  if (source.lift === undefined || source.lift === 1 || definition.quasiCyclic !== undefined)
    return definition;
  const quasiCyclic = asQuasiCyclic(definition.matrix, source.lift);
  return {
    ...definition,
    quasiCyclic:
      quasiCyclic ?? refuse(`and is not made of circulants of size ${source.lift}. Leave out --lift.`),
  };
}

/** Reads a matrix file of any format, which it tells from the content. */
export function readMatrixFile(name: string, bytes: Uint8Array, keys: FileKeys = {}): CodeDefinition {
  if (isStored(bytes)) return readStored(name, bytes, keys);
  const source = {
    ...Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)),
    name,
  };
  const read = applyKeys(source, readAnyFormat(source, bytes));
  return checkHoldsChecks(source, read, decodeText(bytes.subarray(0, HEADING_BYTES)));
}
