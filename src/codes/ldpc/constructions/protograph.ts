import type { Resolver } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import { type CodeDefinition, systematicQuasiCyclic } from "../../../math/matrix/definition.ts";
import { checkMatrixSize, LIMITS } from "../../../math/matrix/limits.ts";
import { scanNumbers } from "../../../math/matrix/number-rows.ts";
import { expandQuasiCyclic, type QuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange, sum } from "../../../math/numeric/arrays.ts";
import type { Random } from "../../../math/random.ts";
import { readLabelKeys } from "../formats/keys.ts";
import type { CodeMaker } from "../maker.ts";
import { degreesOf, readColumnProfile } from "./degrees.ts";
import { MAX_DEGREE, readGirth, readRandom } from "./keys.ts";
import { liftToGirth, type ProtoEdge, type Protograph } from "./lift.ts";
import { readMessageAndParity } from "./staircase.ts";

const MOST_BLOCKS = 250_000;
const MOST_PARALLEL_EDGES = 64;

function readZ(recipe: Recipe): number {
  return recipe.integer(recipe.has("lift") ? "lift" : "z", { min: 1, max: LIMITS.columns });
}

function checkBlocks(recipe: Recipe, rows: number, columns: number, edges: number, z: number): void {
  checkMatrixSize(recipe.text, columns * z, rows * z, edges * z);
  if (rows * columns > MOST_BLOCKS)
    throw recipe.error(`${rows} by ${columns} blocks are too many. Take a larger z.`);
}

function lift(recipe: Recipe, protograph: Protograph, z: number, girth: number, random: Random): QuasiCyclic {
  const found = liftToGirth(protograph, z, girth, random);
  if (found !== undefined) return found;
  const split =
    recipe.name === "protograph" ? " Parallel edges limit the girth until split=4 or so parts them." : "";
  throw recipe.error(
    `found no shifts that give a girth of ${girth}. Take a larger z or a lower girth.${split}`,
  );
}

/** How many edges join each row and column: `1+2+0/0+1+3`, or a file of such a table. */
export function readBase(recipe: Recipe, resolver: Resolver): number[][] {
  const text = recipe.string("base");
  const inline = /^[\d\s+,;/[\]]+$/.test(text);
  const bytes = inline ? undefined : resolver.file(text);
  if (!inline && bytes === undefined)
    throw recipe.error("base must be a file, or counts of edges such as 1+2+0/0+1+3.");
  const base =
    bytes === undefined
      ? typedBase(recipe, text)
      : fileBase(resolver.matrix(text, bytes, { ...readLabelKeys(recipe), holds: "counts" }));
  if (base.some((counts) => counts.some((count) => count < 0 || count > MOST_PARALLEL_EDGES))) {
    throw recipe.error(
      `base counts edges, from 0 to ${MOST_PARALLEL_EDGES}. Give a table of shifts as a file, with --lift.`,
    );
  }
  return base;
}

function typedBase(recipe: Recipe, text: string): number[][] {
  const { rows } = scanNumbers(
    { name: `${recipe.text}: base` },
    text.replaceAll("+", " ").replace(/[/;]/g, "\n"),
  );
  if (rows.count === 0 || rows.firstNotOfWidth(rows.width(0)) >= 0)
    throw recipe.error("the rows of base must be of one length.");
  return Array.from({ length: rows.count }, (_, row) => [...rows.row(row)]);
}

function fileBase({ matrix, field }: CodeDefinition): number[][] {
  const countAt = (edge: number): number => (edge < 0 ? 0 : (field?.values[edge] ?? 1));
  return Array.from({ length: matrix.m }, (_, row) =>
    Array.from({ length: matrix.n }, (_, column) => countAt(matrix.edgeAt(row, column))),
  );
}

/** The protograph, first lifted `split` times so that parallel edges fall in different blocks. */
function splitBase(base: readonly (readonly number[])[], split: number, random: Random): Protograph {
  const width = base[0]?.length ?? 0;
  const edges: ProtoEdge[] = [];
  for (let column = 0; column < width; column++) {
    for (const [row, counts] of base.entries()) {
      const turns = random.shuffle(intRange(0, split));
      for (let edge = 0; edge < (counts[column] as number); edge++) {
        for (let copy = 0; copy < split; copy++) {
          edges.push({
            row: row * split + copy,
            column: column * split + ((copy + (turns[edge % split] as number)) % split),
          });
        }
      }
    }
  }
  return { rows: base.length * split, columns: width * split, edges };
}

function prepareLift(recipe: Recipe, base: readonly (readonly number[])[]): () => CodeDefinition {
  const z = readZ(recipe);
  const width = base[0]?.length ?? 0;
  const split = recipe.integer("split", { min: 1, max: MOST_PARALLEL_EDGES }, 1);
  const unsent = recipe.has("unsent")
    ? recipe.numbers("unsent", { min: 0, max: width - 1, integer: true })
    : [];
  const [girth, random] = [readGirth(recipe), readRandom(recipe)];
  if (z % split !== 0) throw recipe.error("z must be a multiple of split.");
  if (base.length >= width) throw recipe.error("the protograph needs more columns than rows.");
  if (unsent.length >= base.length)
    throw recipe.error("unsent must name fewer columns than the protograph has rows.");
  checkBlocks(recipe, base.length * split, width * split, sum(base.map(sum)) * split, z / split);
  return () => {
    const quasiCyclic = lift(recipe, splitBase(base, split, random), z / split, girth, random);
    const sentColumns = intRange(0, width * z).filter((column) => !unsent.includes(Math.floor(column / z)));
    return { matrix: expandQuasiCyclic(quasiCyclic), sentColumns, ...(z > split && { quasiCyclic }) };
  };
}

export const PROTOGRAPH: CodeMaker = {
  listing: {
    code: "protograph:base=0+0+1+0+2/1+1+0+1+3/1+2+0+2+1,z=128,split=4,unsent=4,girth=8,seed=1",
    summary: "a quasi-cyclic lift of a protograph",
  },
  prepare: (recipe, resolver) => prepareLift(recipe, readBase(recipe, resolver)),
};

export const REGULAR_LIFT: CodeMaker = {
  listing: { code: "qc:j=3,k=6,z=64,girth=8,seed=1", summary: "j by k circulants of size z" },
  prepare(recipe) {
    const [j = 0, k = 0] = ["j", "k"].map((key) => recipe.integer(key, { min: 1, max: MAX_DEGREE }));
    return prepareLift(recipe, new Array(j).fill(new Array(k).fill(1)));
  },
};

/** Message columns on the lightest rows, after parity columns laid out as in IEEE 802.11n, which are invertible. */
function staircaseProtograph(degrees: Int32Array, rows: number, z: number, random: Random): Protograph {
  const first = degrees.length;
  const edges: ProtoEdge[] = [0, rows >> 1, rows - 1].map((row, index) => ({
    row,
    column: first,
    shift: index === 1 ? 0 : z >> 2,
  }));
  for (let row = 1; row < rows; row++)
    edges.push({ row: row - 1, column: first + row, shift: 0 }, { row, column: first + row, shift: 0 });
  const load = new Int32Array(rows);
  for (const { row } of edges) load[row] = (load[row] as number) + 1;
  for (const [column, degree] of degrees.entries()) {
    const lightest = random
      .shuffle([...load.keys()])
      .sort((a, b) => (load[a] as number) - (load[b] as number));
    for (const row of lightest.slice(0, degree)) {
      load[row] = (load[row] as number) + 1;
      edges.push({ row, column });
    }
  }
  return { rows, columns: first + rows, edges };
}

export const STAIRCASE_LIFT: CodeMaker = {
  listing: {
    code: "qc-staircase:k=512,rate=1/2,z=32,j=4,seed=1",
    summary: "quasi-cyclic, encoded in linear time",
  },
  prepare(recipe) {
    const [k, m] = readMessageAndParity(recipe);
    const [z, profile] = [readZ(recipe), readColumnProfile(recipe)];
    const [girth, random] = [readGirth(recipe), readRandom(recipe)];
    if (z < 4 || k % z !== 0 || m % z !== 0) {
      throw recipe.error(
        `z must be 4 or more, and divide the ${k} message bits and ${m} parity bits. Round them up, then shorten and puncture.`,
      );
    }
    const fewest = Math.max(3, profile.terms[0]?.[0] ?? 0);
    if (m / z < fewest) throw recipe.error(`these degrees need ${fewest} rows of blocks. Take a smaller z.`);
    const degrees = degreesOf(profile, k / z);
    checkBlocks(recipe, m / z, (k + m) / z, sum(degrees) + (2 * m) / z + 1, z);
    return () =>
      systematicQuasiCyclic(lift(recipe, staircaseProtograph(degrees, m / z, z, random), z, girth, random));
  },
};
