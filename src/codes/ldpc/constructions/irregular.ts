import type { Recipe } from "../../../core/recipe.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { sum } from "../../../math/numeric/arrays.ts";
import type { CodeMaker } from "../maker.ts";
import { degreesOf, fitDegrees, readShape } from "./degrees.ts";
import { crowdedError, readRandom, readSmallGirth } from "./keys.ts";
import { randomGraph } from "./random-graph.ts";

/** MacKay's construction 1A: columns of one weight, rows as even as they can be, and no 4-cycles. */
export const MACKAY: CodeMaker = {
  listing: {
    code: "mackay:n=1008,m=504,j=3,seed=1",
    summary: "MacKay's ensemble: j ones a column, even rows",
  },
  prepare(recipe) {
    const { n, m, columns, rows } = readShape(recipe);
    const [girth, random] = [readSmallGirth(recipe), readRandom(recipe)];
    return () => {
      const columnDegrees = degreesOf(columns, n);
      const rowDegrees = fitDegrees(rows, m, sum(columnDegrees));
      const matrix = randomGraph({ columnDegrees, fixedColumns: [], rowDegrees, girth }, random);
      if (matrix === undefined) throw crowdedError(recipe, girth);
      return { matrix };
    };
  },
};

/**
 * Columns of weight 2 that form no loop, since a loop is a codeword of low weight (Ratzer 2003, 2.3): first
 * pairs of rows that do not overlap, then the links that join those into one chain.
 */
function loopFreeColumns(m: number, count: number): number[][] {
  const apart = Math.floor(m / 2);
  return Array.from({ length: count }, (_, index) => {
    const top = index < apart ? 2 * index : 2 * (index - apart) + 1;
    return [top, top + 1];
  });
}

function prepareIrregular(recipe: Recipe): () => CodeDefinition {
  const { n, m, columns, rows } = readShape(recipe);
  const mostTwos = recipe.integer("twos", { min: 0, max: m - 1 }, m - 1);
  const [girth, random] = [readSmallGirth(recipe), readRandom(recipe)];
  return () => {
    const wanted = degreesOf(columns, n);
    const twos = wanted.filter((degree) => degree === 2).length;
    const raised = Math.max(0, twos - mostTwos);
    const crowd = `${twos} columns of weight 2 in ${m} rows would form a loop, which is a codeword of low weight`;
    const asked = recipe.has("twos");
    if (raised > 0 && columns.nodes !== undefined && !asked) {
      throw recipe.error(`${crowd}. Take at most ${m - 1}, or add twos=${m - 1} to give the rest weight 3.`);
    }
    const degrees = wanted.fill(3, wanted.indexOf(2), wanted.indexOf(2) + raised);
    const fixedColumns = loopFreeColumns(m, twos - raised);
    const rowDegrees = fitDegrees(rows, m, sum(degrees));
    for (const row of fixedColumns.flat()) rowDegrees[row] = (rowDegrees[row] as number) - 1;
    if (rowDegrees.some((degree) => degree < 1)) {
      throw recipe.error(
        "some rows would hold only columns of weight 2. Take fewer of those, or heavier rows.",
      );
    }
    const columnDegrees = degrees.filter((degree) => degree !== 2);
    const matrix = randomGraph({ columnDegrees, fixedColumns, rowDegrees, girth }, random);
    if (matrix === undefined) throw crowdedError(recipe, girth);
    return { matrix, notes: raised > 0 && !asked ? [`${crowd}, so ${raised} of them have weight 3.`] : [] };
  };
}

export const IRREGULAR: CodeMaker = {
  listing: {
    code: "irregular:n=2000,rate=1/2,columns=2:0.45+3:0.35+8:0.2,seed=1",
    summary: "degrees from counts or a distribution",
  },
  prepare: prepareIrregular,
};
