import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { Scan } from "../../../math/matrix/number-rows.ts";
import { Entries } from "./entries.ts";
import type { Source } from "./source.ts";

/** Neal's binary file is little-endian 32-bit words: this, m, n, then -row and its columns from 1, and a 0. */
const MAGIC = 0x5080;

export function isPchk(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && new DataView(bytes.buffer, bytes.byteOffset).getInt32(0, true) === MAGIC;
}

export function readPchk(source: Source, bytes: Uint8Array): CodeDefinition {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let offset = 0;
  const next = (): number => {
    offset += 4;
    if (offset + 4 <= bytes.length) return view.getInt32(offset, true);
    throw fault(source, undefined, "the .pchk file ends before its closing 0. It may have been cut short.");
  };
  const entries = new Entries(source, next(), next());
  let row = 0;
  for (let word = next(); word !== 0; word = next()) {
    if (word < 0) row = -word;
    else entries.add(row - 1, word - 1, 1);
  }
  if (offset + 4 < bytes.length)
    throw fault(source, undefined, "more follows the closing 0, so the .pchk file is damaged.");
  return { ...entries.sparse(), format: "pchk" };
}

/** What Neal's print-pchk writes: `row: columns`, from 0. It states no width, so the last column listed ends H. */
export function readPrintedPchk(source: Source, { rows, title }: Scan): CodeDefinition {
  let last = 0;
  for (let row = 0; row < rows.count; row++) {
    const cells = rows.row(row);
    if (cells[0] !== row)
      throw fault(
        source,
        rows.line(row),
        `expected row ${row}, found ${cells[0]}. Rows and columns count from 0.`,
      );
    for (const column of cells.subarray(1)) last = Math.max(last, column);
  }
  const entries = new Entries(source, rows.count, last + 1);
  for (let row = 0; row < rows.count; row++) {
    for (const column of rows.row(row).subarray(1)) entries.add(row, column, 1, rows.line(row));
  }
  const { matrix } = entries.sparse();
  return { matrix: /^Transpose of/m.test(title) ? matrix.transposed() : matrix, format: "pchk-printed" };
}

export function writePchk(matrix: ParityCheckMatrix): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * (4 + matrix.m + matrix.ones)));
  let offset = 0;
  const put = (word: number): void => {
    view.setInt32(offset, word, true);
    offset += 4;
  };
  for (const word of [MAGIC, matrix.m, matrix.n]) put(word);
  for (let row = 0; row < matrix.m; row++) {
    if (matrix.row(row).length > 0) put(-row - 1);
    for (const column of matrix.row(row)) put(column + 1);
  }
  put(0);
  return new Uint8Array(view.buffer, 0, offset);
}
