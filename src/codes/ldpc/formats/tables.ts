import { fault, placeIn } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { BLANK, type NumberRows, type Scan } from "../../../math/matrix/number-rows.ts";
import type { Circulant } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import { NR_LIFTING_SETS } from "../standards/nr.ts";
import { Entries } from "./entries.ts";
import { isNumbering, withoutLabels } from "./labels.ts";
import { liftBlocks } from "./shifts.ts";
import { missingLift, type Source } from "./source.ts";

const NR_SETS = 8;

/** Every cell of rows that must be `width` wide, without the first `skip` of each. */
export function cellEntries(source: Source, rows: NumberRows, width: number, skip: number = 0): Entries {
  const ragged = rows.firstNotOfWidth(width);
  const blank = intRange(0, rows.count).find((row) => rows.row(row).includes(BLANK, skip));
  if (blank !== undefined)
    throw fault(source, rows.line(blank), "a cell is empty. Write 0 for a zero, or -1 for an empty block.");
  if (ragged >= 0) {
    const cause = `this row has ${rows.width(ragged)} entries, where ${width} are expected.`;
    throw fault(source, rows.line(ragged), `${cause} Every row must be whole, and on one line.`);
  }
  const entries = new Entries(source, rows.count, width - skip, rows.line(0));
  for (let row = 0; row < rows.count; row++) {
    const [cells, line] = [rows.row(row).subarray(skip), rows.line(row)];
    for (let column = 0; column < cells.length; column++)
      entries.add(row, column, cells[column] as number, line);
  }
  return entries;
}

/** Bits or shifts, perhaps with numbered rows and columns or an empty margin. */
export function readTable(source: Source, scan: Scan): CodeDefinition {
  const { rows, skip } = withoutLabels(source, scan);
  const definition = cellEntries(source, rows, rows.width(0), skip).full();
  return { ...definition, format: source.lift === undefined ? "dense" : "base-matrix" };
}

/** AFF3CT's .qc: `columns rows Z`, the shifts, and perhaps a line with 0 for each block column not sent. */
export function readQuasiCyclic(source: Source, rows: NumberRows): CodeDefinition {
  const [first = 0, second = 0, z = 0] = rows.row(0);
  // Some headers count bits and not blocks, and some give the rows first.
  const inBits = Math.max(first, second) === rows.width(1) * z && first % z === 0 && second % z === 0;
  const [a, b] = inBits && first !== rows.width(1) ? [first / z, second / z] : [first, second];
  const [width, height] = rows.width(1) === b && rows.width(1) !== a ? [b, a] : [a, b];
  if (z < 1) throw fault(source, rows.line(0), `the circulant size must be 1 or more, not ${z}.`);
  checkMatrixSize(placeIn(source, rows.line(0)), width * z, height * z);
  if (source.lift !== undefined && source.lift !== z) {
    throw fault(
      source,
      rows.line(0),
      `the file's circulant size is ${z}, not ${source.lift}. Leave out --lift.`,
    );
  }
  const spare = rows.count - 1 - height;
  if (height < 1 || spare < 0 || spare > 1) {
    throw fault(
      source,
      rows.line(0),
      `the header promises ${height} rows of shifts, but the file holds ${rows.count - 1}.`,
    );
  }
  const definition = {
    ...cellEntries(source, rows.slice(1, 1 + height), width).shifts(z, true),
    format: "qc",
  };
  if (spare === 0) return definition;
  const sent = rows.row(1 + height);
  if (sent.length !== width || !sent.includes(1) || sent.some((flag) => flag !== 0 && flag !== 1)) {
    throw fault(
      source,
      rows.line(1 + height),
      `after ${height} rows of shifts, only a puncturing line may follow: ${width} flags, 1 for sent and 0 for not.`,
    );
  }
  return {
    ...definition,
    sentColumns: intRange(0, width * z).filter((column) => sent[Math.floor(column / z)] === 1),
  };
}

function nrBody(rows: NumberRows): NumberRows {
  const heading = rows.row(0).filter((cell) => cell !== BLANK);
  return heading.length === NR_SETS && isNumbering(heading) ? rows.slice(1) : rows;
}

/** Whether rows are `row, column, eight shifts`, in order, as TS 38.212 prints a base graph. */
export function isNrTable(all: NumberRows): boolean {
  const rows = nrBody(all);
  if (rows.count < 2 || rows.width(0) !== 2 + NR_SETS) return false;
  if (rows !== all || rows.width(1) === 1 + NR_SETS || rows.row(1)[0] === BLANK)
    return rows.row(0)[0] === 0 && rows.values.some((value) => value > NR_SETS);
  // With no heading and no empty cell, only its length and order tell it from a base matrix of ten columns.
  const place = (row: number): number =>
    2 ** 16 * (rows.row(row)[0] as number) + (rows.row(row)[1] as number);
  return rows.count > 2 * NR_SETS && intRange(1, rows.count).every((row) => place(row) > place(row - 1));
}

export function readNrTable(source: Source, all: NumberRows): CodeDefinition {
  const { lift } = source;
  if (lift === undefined) throw missingLift(source, undefined, "it is a 5G base graph table");
  const standardSet = NR_LIFTING_SETS.get(lift);
  const set = source.setIndex ?? standardSet;
  if (set === undefined) {
    throw fault(
      source,
      undefined,
      `${lift} is not a 5G lifting size, so choose a column of shifts with --set-index.`,
    );
  }
  const rows = nrBody(all);
  const blockRows: Circulant[][] = [];
  let blockColumns = 0;
  for (let index = 0; index < rows.count; index++) {
    const cells = rows.row(index);
    const stated =
      cells.length === 2 + NR_SETS && cells[0] !== BLANK ? (cells[0] as number) : blockRows.length - 1;
    const [blockColumn = -1, ...shifts] = cells.subarray(-1 - NR_SETS);
    if (stated === blockRows.length) blockRows.push([]);
    const circulants = stated === blockRows.length - 1 ? blockRows[stated] : undefined;
    const whole =
      cells.length <= 2 + NR_SETS && shifts.length === NR_SETS && shifts.every((shift) => shift >= 0);
    if (!whole || circulants === undefined || blockColumn <= (circulants.at(-1)?.blockColumn ?? -1)) {
      throw fault(
        source,
        rows.line(index),
        "a line of the 5G table holds a row, a column and eight shifts, in rising order of row and column.",
      );
    }
    circulants.push({ blockColumn, shift: shifts[set] as number });
    blockColumns = Math.max(blockColumns, blockColumn + 1);
  }
  const odd = standardSet !== undefined && standardSet !== set;
  const notes = odd ? [`5G uses set ${standardSet} with a lift of ${lift}, not set ${set}.`] : [];
  return { ...liftBlocks(source, lift, blockColumns, blockRows), format: "nr-table", notes };
}
