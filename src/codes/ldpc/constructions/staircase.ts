import type { Recipe } from "../../../core/recipe.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { meanDegree } from "../../../math/matrix/degrees.ts";
import { checkMatrixSize, LIMITS } from "../../../math/matrix/limits.ts";
import { sum } from "../../../math/numeric/arrays.ts";
import type { CodeMaker } from "../maker.ts";
import { degreesOf, fitDegrees, type Profile, readColumnProfile, readRate } from "./degrees.ts";
import { crowdedError, MAX_DEGREE, readLength, readRandom, readSmallGirth } from "./keys.ts";
import { randomGraph } from "./random-graph.ts";

const BITS = { min: 1, max: LIMITS.columns };

/** Message bits and parity bits, from any two of `k`, `n`, `m` and `rate`. */
export function readMessageAndParity(recipe: Recipe): [k: number, m: number] {
  const given = ["k", "n", "m", "rate"].filter((key) => recipe.has(key));
  if (given.length !== 2)
    throw recipe.error("give two of k (message bits), n (all bits), m (parity bits) and rate.");
  const [k, m] = ["k", "m"].map((key) => (recipe.has(key) ? recipe.integer(key, BITS) : undefined));
  let n: number;
  if (recipe.has("n")) n = readLength(recipe);
  else if (k !== undefined && m !== undefined) n = k + m;
  else n = Math.round(k === undefined ? (m as number) / (1 - readRate(recipe)) : k / readRate(recipe));
  const messageBits = k ?? (m === undefined ? Math.round(n * readRate(recipe)) : n - m);
  if (messageBits < 1 || messageBits >= n)
    throw recipe.error(`${n} bits cannot hold ${messageBits} message bits and parity.`);
  return [messageBits, n - messageBits];
}

/** H = [A | staircase]: each parity bit is the one before it plus a few message bits. */
function prepareStaircase(recipe: Recipe, k: number, m: number, columns: Profile): () => CodeDefinition {
  const [girth, random] = [readSmallGirth(recipe), readRandom(recipe)];
  checkMatrixSize(recipe.text, k + m, m, Math.round(k * meanDegree(columns.terms)) + 2 * m);
  if ((columns.nodes ?? k) !== k)
    throw recipe.error(`the counts of columns add up to ${columns.nodes}, not to k, ${k}.`);
  return () => {
    const columnDegrees = degreesOf(columns, k);
    if ((columnDegrees[0] as number) > m) throw crowdedError(recipe, 4);
    const rowDegrees = random.shuffle(fitDegrees(undefined, m, sum(columnDegrees)));
    // The first parity bit would be 0 in every word if its row held no message bit.
    const busy = rowDegrees.findIndex((degree) => degree > 0);
    rowDegrees.subarray(0, busy + 1).reverse();
    const fixedColumns = Array.from({ length: m }, (_, row) => (row + 1 < m ? [row, row + 1] : [row]));
    const matrix = randomGraph({ columnDegrees, fixedColumns, rowDegrees, girth }, random);
    if (matrix === undefined) throw crowdedError(recipe, girth);
    return { matrix, leadingMessageBits: k };
  };
}

export const STAIRCASE: CodeMaker = {
  listing: {
    code: "staircase:k=1000,rate=1/2,j=4,seed=1",
    summary: "any length and rate, encoded in linear time",
  },
  prepare: (recipe) => prepareStaircase(recipe, ...readMessageAndParity(recipe), readColumnProfile(recipe)),
};

export const REPEAT_ACCUMULATE: CodeMaker = {
  listing: { code: "ra:k=1000,q=3,seed=1", summary: "repeat q times, permute, add a at a time, accumulate" },
  prepare(recipe) {
    const k = recipe.integer("k", BITS);
    const q = recipe.integer("q", { min: 1, max: MAX_DEGREE }, 3);
    const a = recipe.integer("a", { min: 1, max: MAX_DEGREE }, 1);
    return prepareStaircase(recipe, k, Math.ceil((k * q) / a), { terms: [[q, 1]] });
  },
};
