import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { type Circulant, expandQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { FIRST_SUM, type Source } from "./source.ts";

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

/** Whether a table has more zeros than a designer of shifts would leave. A first row or column of them is usual. */
function hasTooManyZeros(grid: Int32Array, width: number, z: number): boolean {
  const skipRow = grid.subarray(0, width).every((cell) => cell === 0);
  const skipColumn = grid.every((cell, index) => index % width !== 0 || cell === 0);
  const cells = grid.filter(
    (_, index) => !(skipRow && index < width) && !(skipColumn && index % width === 0),
  );
  const zeros = cells.filter((cell) => cell === 0).length;
  const byChance = cells.length / z;
  return zeros >= 3 && zeros > byChance + 3 * Math.sqrt(byChance);
}

/** In a table with no negative number: the number that seems to mark an empty block. */
function likelyMark(grid: Int32Array, width: number, z: number, zeroIsShift: boolean): number | undefined {
  if (grid.some((cell) => cell < 0)) return undefined;
  const shifts = grid.filter((cell) => cell < FIRST_SUM || cell === 2 ** 31 - 1);
  const largest = shifts.reduce((most, cell) => Math.max(most, cell), 0);
  const count = shifts.filter((cell) => cell === largest).length;
  const standsAlone = largest >= z && shifts.every((cell) => cell < z || cell === largest);
  const allOnes = largest >= 7 && (largest & (largest + 1)) === 0;
  const common = count >= 3 && count > shifts.length / z + 3 * Math.sqrt(shifts.length / z);
  if (largest > z && ((standsAlone && count > 1) || (allOnes && (standsAlone || count > 1)))) return largest;
  if (zeroIsShift) return undefined;
  if (allOnes && common) return largest;
  if (hasTooManyZeros(grid, width, z)) return 0;
  if (!standsAlone || largest > z || !shifts.includes(0)) return undefined;
  // Shifts from 0 to z are one too many.
  return allOnes || common ? z : 0;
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
