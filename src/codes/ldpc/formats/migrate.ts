import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { unlessRefused } from "../../../input/errors.ts";
import { plainText } from "../../../input/text/text.ts";
import type { CodeDefinition, FileKeys } from "../../../math/matrix/definition.ts";
import { BLANK, type Scan, scanNumbers } from "../../../math/matrix/number-rows.ts";
import { isMatlab, matlabVariables } from "./binary/matlab.ts";
import { isNumbering, marginOf } from "./labels.ts";
import { MATRIX_MARKET_BANNER, readMatrixMarket } from "./matrix-market.ts";
import { readByShape } from "./numbers.ts";
import { OCTAVE_VARIABLE, octaveVariables } from "./octave.ts";
import { isPchk } from "./pchk.ts";
import { applyKeys, readMatrixFile } from "./read.ts";
import { readVariable, type Source } from "./source.ts";
import { isStored } from "./stored.ts";
import { readTable } from "./tables.ts";

/** Such a folder does not say how its text is encoded. */
const ENCODINGS = ["utf-8", "latin1", "utf-16le", "utf-16be"];

/** Labels were found only by an empty corner, or where they counted past 1 among bits. */
function withLabelsStated(source: Source, scan: Scan): CodeDefinition {
  const { rows } = scan;
  const top = rows.row(0);
  const cornered = top[0] === BLANK && isNumbering(top.subarray(1)) && rows.row(1)[0] !== BLANK;
  const bits = source.lift === undefined;
  const header = rows.count > 1 && (cornered || (bits && isNumbering(top)));
  const index = cornered || (bits && isNumbering(marginOf(rows.slice(header ? 1 : 0), 0)));
  return readTable({ ...source, header, index }, { ...scan, title: "" });
}

function fromText(source: Source, text: string): CodeDefinition | undefined {
  if (text.includes("\0")) return undefined;
  if (MATRIX_MARKET_BANNER.test(text)) return readMatrixMarket(source, text);
  // A field of a struct went by its own name alone.
  if (OCTAVE_VARIABLE.test(text))
    return readVariable(
      source,
      octaveVariables(source, text.replace(/^([#%] type:).*(struct|cell|class|handle).*/gm, "$1")),
    );
  const scan = scanNumbers(source, text);
  if (source.holds === "counts")
    return readTable({ ...source, header: false, index: false }, { ...scan, title: "" });
  return scan.rows.count === 0 ? undefined : readByShape(source, scan, withLabelsStated);
}

/**
 * The matrix that a folder was made from, where the folder holds the file itself. That file was taken at face
 * value: as H, with every number a shift, and with no regard to names, declarations or structs.
 */
export function migrateMatrixFile(name: string, bytes: Uint8Array, keys: FileKeys): CodeDefinition {
  const source = { ...keys, name, empty: -1, holds: keys.holds ?? "h" };
  if (isStored(bytes)) return readMatrixFile(name, bytes, keys);
  if (isPchk(bytes)) return readMatrixFile(name, bytes, source);
  if (isMatlab(bytes)) {
    const outermost = matlabVariables(source, bytes).filter((variable) => !variable.name.includes("."));
    return applyKeys(source, readVariable(source, outermost));
  }
  for (const encoding of ENCODINGS) {
    const read = unlessRefused(() => fromText(source, plainText(legacyHookDecode(bytes, encoding))));
    if (read !== undefined) return applyKeys(source, read);
  }
  return readMatrixFile(name, bytes, source);
}
