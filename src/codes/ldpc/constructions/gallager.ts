import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { CodeMaker } from "../maker.ts";
import { crowdedError, MAX_DEGREE, readLength, readRandom, readSmallGirth } from "./keys.ts";
import { repairGraph, SocketGraph } from "./socket-graph.ts";

/**
 * Gallager's (n, j, k) ensemble (1960, ch. II): j bands that each hold every column once, the first in order
 * and the others permuted, cut into rows of k. Where k does not divide n, a row runs on into the next band.
 */
export const GALLAGER: CodeMaker = {
  listing: {
    code: "gallager:n=504,j=3,k=6,seed=1",
    summary: "Gallager's ensemble: j ones a column, k a row",
  },
  prepare(recipe) {
    const n = readLength(recipe);
    const j = recipe.integer("j", { min: 1, max: MAX_DEGREE });
    const k = recipe.integer("k", { min: 2, max: Math.min(n, MAX_DEGREE) });
    const girth = readSmallGirth(recipe);
    const random = readRandom(recipe);
    if (j >= k) throw recipe.error("j, the ones in a column, must be less than k, the ones in a row.");
    if ((n * j) % k !== 0) {
      throw recipe.error(`k must divide n times j, the number of ones. Try n=${Math.round(n / k) * k}.`);
    }
    const m = (n * j) / k;
    checkMatrixSize(recipe.text, n, m, n * j);
    return () => {
      // The j (k - 1) columns that share a row with a given one must all differ, and likewise for rows.
      if (girth > 4 && (j * (k - 1) >= n || k * (j - 1) >= m)) throw crowdedError(recipe, girth);
      const edgeColumn = intRange(0, n * j).map((edge) => edge % n);
      for (let band = 1; band < j; band++) random.shuffle(edgeColumn.subarray(band * n, (band + 1) * n));
      const edgeRow = intRange(0, n * j).map((edge) => Math.floor(edge / k));
      const graph = new SocketGraph(n, m, edgeRow, edgeColumn);
      const inSameBand = (edge: number): number => edge - (edge % n) + random.below(n);
      if (!repairGraph(graph, girth, n, inSameBand)) throw crowdedError(recipe, girth);
      return { matrix: graph.toMatrix() };
    };
  },
};
