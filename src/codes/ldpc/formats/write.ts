import { InputError } from "../../../input/errors.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { listLengths, longestList } from "../../../math/matrix/matrix.ts";
import { findQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { writePchk } from "./pchk.ts";

export const OUTPUT_FORMATS = ["alist", "qc", "mtx", "dense", "csv", "pchk"] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** The most cells in a table that spells out its zeros. */
const MOST_CELLS = 120_000_000;

export interface MatrixFile {
  readonly content: string | Uint8Array;
  /** What the format could not hold. */
  readonly notes: readonly string[];
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function lines(...groups: readonly (readonly string[])[]): string {
  return `${groups.flat().join("\n")}\n`;
}

/** Padded with zeros, as MacKay's readers need, unless a few long lists would make the file huge. */
function alist({ matrix, field }: CodeDefinition): string {
  const { n, m, rowStart, edgeColumn, columns } = matrix;
  const side = (starts: Int32Array, indices: Int32Array, edgeAt: (place: number) => number) => {
    const degrees = listLengths(starts);
    const largest = longestList(starts);
    const padded = largest * degrees.length <= MOST_CELLS / 4;
    const entry = (place: number): string =>
      `${(indices[place] as number) + 1}${field === undefined ? "" : ` ${field.values[edgeAt(place)]}`}`;
    const lists = Array.from(degrees, (degree, list) =>
      times(padded ? largest : degree, (index) =>
        index < degree ? entry((starts[list] as number) + index) : field === undefined ? "0" : "0 0",
      ).join(" "),
    );
    return { degrees: degrees.join(" "), largest, lists };
  };
  const byColumn = side(columns.start, columns.rows, (place) => columns.edges[place] as number);
  const byRow = side(rowStart, edgeColumn, (place) => place);
  const size = field === undefined ? `${n} ${m}` : `${n} ${m} ${field.order}`;
  const header = [size, `${byColumn.largest} ${byRow.largest}`, byColumn.degrees, byRow.degrees];
  return lines(header, byColumn.lists, byRow.lists);
}

function matrixMarket(matrix: ParityCheckMatrix): string {
  const rows = times(matrix.m, (row) =>
    Array.from(matrix.row(row), (column) => `${row + 1} ${column + 1} 1\n`).join(""),
  );
  return `%%MatrixMarket matrix coordinate integer general\n${matrix.m} ${matrix.n} ${matrix.ones}\n${rows.join("")}`;
}

function checkCells(name: string, cells: number): void {
  if (cells <= MOST_CELLS) return;
  const [count, limit] = [cells, MOST_CELLS].map((value) => value.toLocaleString("en-US"));
  throw new InputError(
    `${name}: a table of ${count} cells is over the limit of ${limit}. Use --to alist or mtx.`,
  );
}

function dense(name: string, matrix: ParityCheckMatrix, separator: string): Uint8Array {
  const { n, m } = matrix;
  checkCells(name, n * m);
  const empty = new TextEncoder().encode(`${times(n, () => "0").join(separator)}\n`);
  const bytes = new Uint8Array(m * empty.length);
  for (let row = 0; row < m; row++) {
    bytes.set(empty, row * empty.length);
    for (const column of matrix.row(row)) bytes[row * empty.length + 2 * column] = "1".charCodeAt(0);
  }
  return bytes;
}

/** A flag for each block column, where the frame is some of the blocks, whole and in order. */
function sentBlocks(sentColumns: Int32Array, z: number, blockColumns: number): number[] | undefined {
  const flags = times(blockColumns, () => 0);
  const regular = sentColumns.every((column, bit) => {
    flags[Math.floor(column / z)] = 1;
    const previous = sentColumns[bit - 1] ?? -1;
    return bit % z === 0 ? column % z === 0 && column > previous : column === previous + 1;
  });
  return regular && sentColumns.length % z === 0 ? flags : undefined;
}

function quasiCyclicFile(name: string, definition: CodeDefinition, lost: readonly string[]): MatrixFile {
  const { matrix, quasiCyclic = findQuasiCyclic(matrix), sentColumns, shortenedColumns = [] } = definition;
  if (quasiCyclic === undefined) {
    throw new InputError(
      `${name} is not quasi-cyclic: H is not made of circulants, so it has no .qc form. Use --to alist.`,
    );
  }
  const { z, blockColumns, blockRows } = quasiCyclic;
  checkCells(name, 2 * blockColumns * blockRows.length);
  const table = blockRows.map((circulants) => {
    const shifts = times(blockColumns, () => -1);
    for (const { blockColumn, shift } of circulants) {
      if (shifts[blockColumn] !== -1) {
        throw new InputError(
          `${name} has blocks that are sums of circulants, and .qc holds one shift a block. Use --to alist.`,
        );
      }
      shifts[blockColumn] = shift;
    }
    return shifts.join(" ");
  });
  const flags =
    lost.length > 0 &&
    sentColumns &&
    shortenedColumns.length === 0 &&
    sentBlocks(sentColumns, z, blockColumns);
  const content = lines(
    [`${blockColumns} ${blockRows.length} ${z}`, ""],
    table,
    flags ? ["", flags.join(" ")] : [],
  );
  return { content, notes: flags ? [] : lost };
}

/** H in another tool's format, with its rows and columns in the same order. `name` is for messages. */
export function writeMatrixFile(name: string, definition: CodeDefinition, format: OutputFormat): MatrixFile {
  const { matrix, field, sentColumns, constraints } = definition;
  if (field !== undefined && format !== "alist") {
    throw new InputError(
      `${name} is a matrix over GF(${field.order}), which only an alist holds. Use --to alist.`,
    );
  }
  const whole =
    sentColumns === undefined ||
    (sentColumns.length === matrix.n && sentColumns.every((column, bit) => column === bit));
  const notes =
    whole && constraints === undefined
      ? []
      : ["the file holds all of H, but not which bits are punctured, shortened or fixed."];
  switch (format) {
    case "alist": {
      const tall =
        matrix.m > matrix.n ? ["H has more rows than columns, so read this file as FILE:transpose=no."] : [];
      return { content: alist(definition), notes: [...notes, ...tall] };
    }
    case "qc":
      return quasiCyclicFile(name, definition, notes);
    case "mtx":
      return { content: matrixMarket(matrix), notes };
    case "dense":
    case "csv":
      return { content: dense(name, matrix, format === "csv" ? "," : " "), notes };
    case "pchk":
      return { content: writePchk(matrix), notes };
  }
}
