import { InputError } from "../../../input/errors.ts";
import { fault, placeIn } from "../../../input/text/place.ts";
import { MAX_FIELD_ORDER } from "../../../math/algebra/field.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { NumberRows } from "../../../math/matrix/number-rows.ts";
import { type Layout, ListReader, type Lists, type Side } from "./alist-lists.ts";
import type { Source } from "./source.ts";

function listMatrix({ starts, indices }: Lists, width: number): ParityCheckMatrix {
  const matrix = new ParityCheckMatrix(width, starts, indices.slice());
  for (let list = 0; list < matrix.m; list++) matrix.row(list).sort();
  return matrix;
}

/** The values of the lists, in the order of the edges of `matrix`, whose rows or columns they are. */
function valuesByEdge(matrix: ParityCheckMatrix, lists: Lists, areRows: boolean): Int32Array {
  const values = new Int32Array(matrix.ones);
  for (let list = 0; list + 1 < lists.starts.length; list++) {
    for (let place = lists.starts[list] as number; place < (lists.starts[list + 1] as number); place++) {
      const index = lists.indices[place] as number;
      values[areRows ? matrix.edgeAt(list, index) : matrix.edgeAt(index, list)] = lists.values[
        place
      ] as number;
    }
  }
  return values;
}

/** `byFirst` has a row for each of the first lists. Each of the second lists must be a column of it. */
function checkAgreement(
  source: Source,
  byFirst: ParityCheckMatrix,
  first: Lists,
  second: Lists,
  base: number,
): void {
  const bySecond = listMatrix(second, byFirst.m);
  const missing = (owner: Lists, list: number, other: Lists, index: number): InputError => {
    const [one, two] = [`${owner.side.noun} ${list + base}`, `${other.side.noun} ${index + base}`];
    return fault(
      source,
      owner.lines[list],
      `the row and column lists disagree: ${one} lists ${two}, but ${two} (line ${other.lines[index]}) ` +
        `does not list ${one}. Mend one of them.`,
    );
  };
  for (const [lists, own, others, other] of [
    [first, byFirst, second, bySecond],
    [second, bySecond, first, byFirst],
  ] as const) {
    for (let list = 0; list < own.m; list++) {
      for (let edge = own.rowStart[list] as number; edge < (own.rowStart[list + 1] as number); edge++) {
        const index = own.edgeColumn[edge] as number;
        if (other.edgeAt(index, list) < 0) throw missing(lists, list, others, index);
      }
    }
  }
  if (first.values.length === 0) return;
  const [stated, restated] = [valuesByEdge(byFirst, first, true), valuesByEdge(byFirst, second, false)];
  const edge = stated.findIndex((value, index) => value !== restated[index]);
  if (edge < 0) return;
  throw fault(
    source,
    second.lines[byFirst.edgeColumn[edge] as number],
    `the row and column lists disagree: this one has ${restated[edge]} where the other has ${stated[edge]}.`,
  );
}

function readLists(source: Source, rows: NumberRows, layout: Layout): CodeDefinition {
  const { first: firstSide, second: secondSide, order } = layout;
  const reader = new ListReader(source, rows, layout);
  const first = reader.lists(firstSide, secondSide);
  const byFirst = listMatrix(first, secondSide.count);
  if (!reader.finished || layout.base === 0) {
    checkAgreement(source, byFirst, first, reader.lists(secondSide, firstSide), layout.base);
    reader.end();
  } else reader.checkDegrees(secondSide, byFirst.columns.start);
  const rowsFirst = firstSide.noun === "row";
  const matrix = rowsFirst ? byFirst : byFirst.transposed();
  if (order === undefined) return { matrix, format: "alist" };
  if (order === 2) {
    if (first.values.every((value) => value === first.values[0])) return { matrix, format: "alist" };
    throw fault(source, rows.line(0), "the header says GF(2), but the entries are not all 1.");
  }
  return { matrix, format: "alist", field: { order, values: valuesByEdge(matrix, first, rowsFirst) } };
}

/** MacKay's alist, or its GF(q) form. The longer side is taken for the columns, unless `transpose` says. */
export function readAlist(source: Source, rows: NumberRows): CodeDefinition {
  const header = rows.row(0);
  const [a = 0, b = 0] = header;
  const order = header.length === 3 ? header[2] : undefined;
  checkMatrixSize(placeIn(source, rows.line(0)), Math.max(a, b), Math.min(a, b));
  if (a < 1 || b < 1) throw fault(source, rows.line(0), `an alist of ${a} columns and ${b} rows is empty.`);
  if (order !== undefined && (order < 2 || order > MAX_FIELD_ORDER)) {
    throw fault(
      source,
      rows.line(0),
      `an alist's third number is a field size, from 2 to 65536, not ${order}.`,
    );
  }
  // Some writers give the two sizes in one order and everything else in the other.
  const swapped = a !== b && rows.width(2) === b && rows.width(3) === a && rows.count > a + b;
  const [firstCount, secondCount] = swapped ? [b, a] : [a, b];
  const rowsFirst = source.transpose ?? firstCount < secondCount;
  const first: Side = { noun: rowsFirst ? "row" : "column", count: firstCount };
  const second: Side = { noun: rowsFirst ? "column" : "row", count: secondCount };
  const transposed = rowsFirst || undefined;
  try {
    return { ...readLists(source, rows, { first, second, order, base: 1 }), transposed };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Counting from 0 is believed only where both sets of lists are there and agree.
    try {
      return { ...readLists(source, rows, { first, second, order, base: 0 }), transposed };
    } catch {
      throw error;
    }
  }
}
