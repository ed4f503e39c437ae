import type { SyndromeScheme } from "../../../src/compression/distributed/schemes.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { type Table, table, tableBytes } from "../../plan/table.ts";

/** In a table of gaps: go on by this much, and take no column yet. */
export const LONG_GAP = 255;

/** H as the sensor's C walks it. Of a quasi-cyclic matrix it keeps the first row of each block. */
export interface CheckTables {
  readonly z: number;
  readonly zIsPowerOfTwo: boolean;
  /** Otherwise the C counts its way to a block, and a length before each row's gaps takes less than a second table. */
  readonly starts: Table | undefined;
  readonly gaps: Table;
  readonly hasLongGaps: boolean;
}

export function checkTables({ code, matrix, checkTerms }: SyndromeScheme): CheckTables {
  const z = code.quasiCyclic?.z ?? 1;
  const zIsPowerOfTwo = (z & (z - 1)) === 0;
  const rows = upTo(Math.ceil(checkTerms / z)).map((block) =>
    Array.from(block * z < matrix.m ? matrix.row(block * z) : []).map(
      (column, index, row) => column - (row[index - 1] ?? 0),
    ),
  );
  const tablesOf = (gapRows: readonly number[][], hasLongGaps: boolean): CheckTables => {
    const rest = hasLongGaps ? ` ${LONG_GAP} is part of a longer gap.` : "";
    const shape = { z, zIsPowerOfTwo, hasLongGaps };
    if (!zIsPowerOfTwo) {
      const meaning = `For each block of rows of H: its count of entries here, and the gaps between its first row's ones.${rest}`;
      const entries = gapRows.flatMap((row) => [1 + row.length, ...row]);
      return { ...shape, starts: undefined, gaps: table("gaps", meaning, entries) };
    }
    let total = 0;
    const ends = gapRows.map(({ length }) => {
      total += length;
      return total;
    });
    return {
      ...shape,
      starts: table("starts", `Where each ${z > 1 ? "block of rows" : "row"} of H starts among the gaps.`, [
        0,
        ...ends,
      ]),
      gaps: table("gaps", `From each one of a row to the next, in columns.${rest}`, gapRows.flat()),
    };
  };
  const inBytes = (gap: number): number[] => [
    ...new Array<number>(Math.floor(gap / LONG_GAP)).fill(LONG_GAP),
    gap % LONG_GAP,
  ];
  const [whole, cut] = [
    tablesOf(rows, false),
    tablesOf(
      rows.map((row) => row.flatMap(inBytes)),
      true,
    ),
  ];
  const bytes = ({ starts, gaps }: CheckTables): number =>
    (starts ? tableBytes(starts) : 0) + tableBytes(gaps);
  return bytes(cut) < bytes(whole) ? cut : whole;
}
