import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { QuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { Random } from "../../../math/random.ts";
import type { CodeMaker } from "../maker.ts";
import { crowdedError, readGirth, readRandom } from "./keys.ts";
import { liftToGirth, type ProtoEdge } from "./lift.ts";
import { readMessageAndParity } from "./staircase.ts";

/** A block column is one bit of every message byte. */
const BLOCK_COLUMNS = 8;
export const MOST_TINY_ROWS = 64;

/** The staircase, closed into a ring, and then `weight` edges from each message column to the emptiest rows. */
function protographEdges(rows: number, z: number, weight: number, random: Random): ProtoEdge[] {
  const edges: ProtoEdge[] = [];
  for (let row = 0; row < rows; row++) {
    const column = BLOCK_COLUMNS + row;
    edges.push(
      { row, column, shift: 0 },
      { row: (row + 1) % rows, column, shift: row + 1 < rows ? 0 : z - 1 },
    );
  }
  const load = new Int32Array(rows);
  for (let column = 0; column < BLOCK_COLUMNS; column++) {
    const order = [...random.shuffle(intRange(0, rows))].sort(
      (a, b) => (load[a] as number) - (load[b] as number),
    );
    for (let edge = 0; edge < weight; edge++) {
      const row = order[edge % rows] as number;
      load[row] = (load[row] as number) + 1;
      edges.push({ row, column });
    }
  }
  return edges;
}

/** Interleaves the blocks, so that the parity bits are solved in the order in which they are sent. */
function unroll({ z, blockRows }: QuasiCyclic): ParityCheckMatrix {
  const [k, m] = [BLOCK_COLUMNS * z, blockRows.length * z];
  const rows = Array.from({ length: m }, (_, row) => {
    const step = Math.floor(row / blockRows.length);
    const bits = (blockRows[row % blockRows.length] ?? [])
      .filter(({ blockColumn }) => blockColumn < BLOCK_COLUMNS)
      .map(({ blockColumn, shift }) => BLOCK_COLUMNS * ((step + shift) % z) + blockColumn);
    return [...bits, ...(row > 0 ? [k + row - 1] : []), k + row];
  });
  return ParityCheckMatrix.fromRows(k + m, rows);
}

export const TINY_ACCUMULATE: CodeMaker = {
  listing: {
    code: "tiny-ra:k=256,rate=1/2,j=4,seed=1",
    summary: "repeat-accumulate with computed addresses: the smallest encoder",
  },
  prepare(recipe) {
    const [k, m] = readMessageAndParity(recipe);
    const weight = recipe.integer("j", { min: 2, max: 16 }, 4);
    const [girth, random] = [readGirth(recipe), readRandom(recipe)];
    const z = k / BLOCK_COLUMNS;
    if (!Number.isInteger(z) || z < 2)
      throw recipe.error(`k, which is ${k}, must be two or more whole bytes.`);
    if (m % z !== 0 || m > MOST_TINY_ROWS * z)
      throw recipe.error(`the ${m} parity bits must be a multiple of k / 8, which is ${z}, and at most 8k.`);
    checkMatrixSize(recipe.text, k + m, m, k * weight + 2 * m);
    return () => {
      const rows = m / z;
      const edges = protographEdges(rows, z, weight, random);
      const lifted = liftToGirth({ rows, columns: BLOCK_COLUMNS + rows, edges }, z, girth, random);
      if (lifted === undefined) throw crowdedError(recipe, girth);
      return { matrix: unroll(lifted), leadingMessageBits: k };
    };
  },
};
