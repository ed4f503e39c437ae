import type { Recipe } from "../../../core/recipe.ts";
import { numberLists } from "../../../input/text/number-lists.ts";
import { type CodeDefinition, systematicQuasiCyclic } from "../../../math/matrix/definition.ts";
import { LIMITS } from "../../../math/matrix/limits.ts";
import { emptyGrid, quasiCyclicOfGrid } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { CodeMaker } from "../maker.ts";
import { NR_ENTRIES } from "./tables/nr.ts";

interface BaseGraph {
  readonly name: string;
  readonly blockRows: number;
  readonly messageBlocks: number;
  /** The block at which each redundancy version starts, in a circular buffer of full length. */
  readonly versionStarts: readonly number[];
}

const GRAPHS: readonly BaseGraph[] = [
  { name: "bg1", blockRows: 46, messageBlocks: 22, versionStarts: [0, 17, 33, 56] },
  { name: "bg2", blockRows: 42, messageBlocks: 10, versionStarts: [0, 13, 25, 43] },
];

/** The first two block columns are message bits that are never sent. */
const PUNCTURED_BLOCKS = 2;
const LARGEST_Z = 384;

/** Each lifting set holds one of these, times the powers of two. */
const SET_BASES = [2, 3, 5, 7, 9, 11, 13, 15];

/** The lifting set of each of the 51 circulant sizes, by ascending size. */
export const NR_LIFTING_SETS: ReadonlyMap<number, number> = new Map(
  SET_BASES.flatMap((base, set) => Array.from({ length: 8 }, (_, power) => [base << power, set] as const))
    .filter(([z]) => z <= LARGEST_Z)
    .sort(([a], [b]) => a - b),
);

function motherCode({ name, blockRows, messageBlocks }: BaseGraph, z: number, set: number): CodeDefinition {
  const grid = emptyGrid(blockRows, messageBlocks + blockRows);
  for (const [row, column, ...shifts] of numberLists(NR_ENTRIES[name] as string)) {
    grid[row as number]?.[column as number]?.push(shifts[set] as number);
  }
  return systematicQuasiCyclic(quasiCyclicOfGrid(grid, z));
}

/** Filler bits, then bit selection and bit interleaving (TS 38.212, 5.4.2). */
function rateMatching(recipe: Recipe, graph: BaseGraph, z: number): Partial<CodeDefinition> {
  const k = graph.messageBlocks * z;
  const first = PUNCTURED_BLOCKS * z;
  const full = k + graph.blockRows * z - first;
  const filler = recipe.integer("filler", { min: 0, max: k - 1 }, 0);
  const buffer = recipe.integer("ncb", { min: k - first + 1, max: full }, full);
  const version = recipe.integer("rv", { min: 0, max: 3 }, 0);
  const start = Math.floor(((graph.versionStarts[version] as number) * buffer) / full) * z;
  const circle = intRange(start, start + buffer)
    .map((place) => first + (place % buffer))
    .filter((column) => column < k - filler || column >= k);
  const length = recipe.integer("e", { min: 1, max: LIMITS.columns }, circle.length);
  const order = Number(recipe.choice("qm", ["1", "2", "4", "6", "8", "10"], "1"));
  if (length % order !== 0) throw recipe.error(`e, which is ${length}, must be a multiple of qm.`);
  const selected = (bit: number): number => (bit % order) * (length / order) + Math.floor(bit / order);
  return {
    shortenedColumns: intRange(k - filler, k),
    sentColumns: intRange(0, length).map((bit) => circle[selected(bit) % circle.length] as number),
  };
}

export const NR: readonly CodeMaker[] = GRAPHS.flatMap((graph) =>
  Array.from(NR_LIFTING_SETS, ([z, set]) => ({
    listing: {
      code: `nr-${graph.name}-z${z}`,
      summary: "5G NR, without the CRC",
      messageBits: graph.messageBlocks * z,
      sentBits: (graph.messageBlocks + graph.blockRows - PUNCTURED_BLOCKS) * z,
    },
    prepare: (recipe: Recipe) => {
      const frame = rateMatching(recipe, graph, z);
      return () => ({ ...motherCode(graph, z, set), ...frame });
    },
  })),
);
