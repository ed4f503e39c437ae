import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { type Circulant, expandQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import { FIRST_SUM, type Source } from "./source.ts";

/** Bounds on the search for a rectangle. */
const MOST_COLUMNS = 1024;
const MOST_PAIRS = 2 ** 20;

/** Lifts rows of circulants. Shifts are taken mod z. */
export function liftBlocks(
  source: Source,
  z: number,
  blockColumns: number,
  rows: readonly (readonly Circulant[])[],
): CodeDefinition {
  const circulants = rows.reduce((sum, row) => sum + row.length, 0);
  checkMatrixSize(source.name, blockColumns * z, rows.length * z, circulants * z);
  const blockRows = rows.map((row) =>
    row.map(({ blockColumn, shift }) => ({ blockColumn, shift: shift % z })),
  );
  const quasiCyclic = { z, blockColumns, blockRows };
  const matrix = expandQuasiCyclic(quasiCyclic);
  return z > 1 ? { matrix, quasiCyclic } : { matrix };
}

/** Whether two rows hold `value` in the same two columns. As shifts those would close cycles of length 4. */
function hasRectangle(grid: Int32Array, width: number, value: number): boolean {
  const pairs = new Set<number>();
  for (let start = 0; start < grid.length && pairs.size < MOST_PAIRS; start += width) {
    const columns = intRange(0, Math.min(width, MOST_COLUMNS)).filter(
      (column) => grid[start + column] === value,
    );
    for (const [index, column] of columns.entries()) {
      for (const other of columns.subarray(0, index))
        if (pairs.size === pairs.add(column * width + other).size) return true;
    }
  }
  return false;
}

/** Whether `value` comes more often than a designer of shifts would leave it. A first row or column of it is usual. */
function isTooCommon(grid: Int32Array, width: number, z: number, value: number): boolean {
  const skipRow = grid.subarray(0, width).every((cell) => cell === value);
  const skipColumn = grid.every((cell, index) => index % width !== 0 || cell === value);
  const cells = grid.filter(
    (_, index) => !(skipRow && index < width) && !(skipColumn && index % width === 0),
  );
  const count = cells.filter((cell) => cell === value).length;
  const deviations = (count - cells.length / z) / Math.sqrt(cells.length / z);
  return (
    count >= 3 &&
    (deviations > 3 || (deviations > 1 && hasRectangle(cells, width - Number(skipColumn), value)))
  );
}

/** In a table with no negative number: the number that seems to mark an empty block. */
function likelyMark(grid: Int32Array, width: number, z: number, zeroIsShift: boolean): number | undefined {
  if (grid.some((cell) => cell < 0)) return undefined;
  const shifts = grid.filter((cell) => cell < FIRST_SUM || cell === 2 ** 31 - 1);
  const largest = shifts.reduce((most, cell) => Math.max(most, cell), 0);
  const count = shifts.filter((cell) => cell === largest).length;
  const standsAlone = largest >= z && shifts.every((cell) => cell < z || cell === largest);
  const allOnes = largest >= 7 && (largest & (largest + 1)) === 0;
  if (largest > z && ((standsAlone && count > 1) || (allOnes && (standsAlone || count > 1)))) return largest;
  const [zeros, tops] = [0, largest].map((value) => isTooCommon(grid, width, z, value));
  if (tops && (largest === z || (allOnes && !zeroIsShift))) return largest;
  if (zeros && (largest === z || !zeroIsShift)) return 0;
  // Shifts from 0 to z are one too many.
  if (largest !== z || !shifts.includes(0)) return undefined;
  return count > shifts.filter((cell) => cell === 0).length ? z : 0;
}

/** A base matrix, row by row. `zeroIsShift` is for a format that has its own rule for empty blocks. */
export function liftGrid(
  source: Source,
  grid: Int32Array,
  width: number,
  z: number,
  zeroIsShift: boolean,
): CodeDefinition {
  const { empty, sums = [] } = source;
  if (width === 1 && grid.length > 1)
    throw fault(
      source,
      undefined,
      "it has one number a line, so its rows are not known. Give the columns of H as n=.",
    );
  const mark = empty === undefined ? likelyMark(grid, width, z, zeroIsShift) : undefined;
  if (mark !== undefined) {
    throw fault(
      source,
      undefined,
      `no block is marked as empty, and ${mark} may be meant to. If so, add empty=${mark} to the CODE` +
        `${mark === 0 ? ", and shifts then count from 1" : ""}. If every number is a shift, add empty=-1.`,
    );
  }
  let large: number | undefined;
  const shiftsOf = (cell: number): number[] => {
    const given = (sums[cell - FIRST_SUM] ?? [cell]).filter((shift) => shift >= 0 && shift !== empty);
    const shifts = given.map((shift) => (empty === 0 ? shift - 1 : shift));
    large ??= shifts.find((shift) => shift >= z);
    if (shifts.length < 2) return shifts;
    const reduced = shifts.map((shift) => shift % z).sort((a, b) => a - b);
    if (new Set(reduced).size === reduced.length) return reduced;
    throw fault(source, undefined, `the sum of circulants ${given.slice(0, 9).join("+")} has a shift twice.`);
  };
  const blockRows = Array.from({ length: grid.length / width }, (_, row) =>
    Array.from(grid.subarray(row * width, (row + 1) * width)).flatMap((cell, blockColumn) =>
      shiftsOf(cell).map((shift) => ({ blockColumn, shift })),
    ),
  );
  const notes =
    large === undefined ? [] : [`shifts such as ${large} are taken modulo the circulant size, ${z}.`];
  return { ...liftBlocks(source, z, width, blockRows), notes };
}
