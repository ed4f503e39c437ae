import { ParityCheckMatrix } from "./matrix.ts";

/** The z by z identity, rotated: row i of the block has its one in column (i + shift) mod z. */
export interface Circulant {
  readonly blockColumn: number;
  readonly shift: number;
}

/** H as blocks of circulants. A block column appears more than once in a row where a block is a sum. */
export interface QuasiCyclic {
  readonly z: number;
  readonly blockColumns: number;
  /** Each in order of block column, then shift. */
  readonly blockRows: readonly (readonly Circulant[])[];
}

export function expandQuasiCyclic({ z, blockColumns, blockRows }: QuasiCyclic): ParityCheckMatrix {
  const rows = blockRows.flatMap((circulants) =>
    Array.from({ length: z }, (_, i) =>
      circulants.map(({ blockColumn, shift }) => blockColumn * z + ((i + shift) % z)),
    ),
  );
  return ParityCheckMatrix.fromRows(blockColumns * z, rows);
}

/** Whether each row but the first of its block is the row above, rotated. */
function isQuasiCyclic(matrix: ParityCheckMatrix, z: number): boolean {
  const { n, m, rowStart, edgeColumn } = matrix;
  if (n % z !== 0 || m % z !== 0) return false;
  for (let row = 1; row < m; row++) {
    if (row % z === 0) continue;
    const start = rowStart[row] as number;
    const above = rowStart[row - 1] as number;
    if ((rowStart[row + 1] as number) - start !== start - above) return false;
    for (let edge = above; edge < start; edge++) {
      const next = (edgeColumn[edge] as number) + 1;
      if (matrix.edgeAt(row, next % z === 0 ? next - z : next) < 0) return false;
    }
  }
  return true;
}

/** H as circulants of size z, or undefined where it is not made of them. */
export function asQuasiCyclic(matrix: ParityCheckMatrix, z: number): QuasiCyclic | undefined {
  if (!isQuasiCyclic(matrix, z)) return undefined;
  const blockRows = Array.from({ length: matrix.m / z }, (_, block) =>
    Array.from(matrix.row(block * z), (column) => ({
      blockColumn: Math.floor(column / z),
      shift: column % z,
    })),
  );
  return { z, blockColumns: matrix.n / z, blockRows };
}

/** The largest circulants, of size 2 or more, that H is made of, with rows and columns left in place. */
export function findQuasiCyclic(matrix: ParityCheckMatrix): QuasiCyclic | undefined {
  for (let z = Math.min(matrix.m, matrix.n); z >= 2; z--) {
    const found = asQuasiCyclic(matrix, z);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** For each block, the shifts of the circulants that it sums. */
export type ShiftGrid = readonly (readonly (readonly number[])[])[];

/** Takes each shift mod z. Two equal shifts in one block cancel. */
export function quasiCyclicOfGrid(grid: ShiftGrid, z: number): QuasiCyclic {
  const blockRows = grid.map((row) =>
    row.flatMap((shifts, blockColumn) => {
      const odd = new Set<number>();
      for (const shift of shifts) if (!odd.delete(shift % z)) odd.add(shift % z);
      return [...odd].sort((a, b) => a - b).map((shift) => ({ blockColumn, shift }));
    }),
  );
  return { z, blockColumns: grid[0]?.length ?? 0, blockRows };
}

export function emptyGrid(blockRows: number, blockColumns: number): number[][][] {
  return Array.from({ length: blockRows }, () => Array.from({ length: blockColumns }, () => []));
}
