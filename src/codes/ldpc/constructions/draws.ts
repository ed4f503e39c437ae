import type { Resolver } from "../../../core/family.ts";
import { Recipe, withKey } from "../../../core/recipe.ts";
import { unlessRefused } from "../../../input/errors.ts";
import { girthAverage } from "../../../math/matrix/cycles.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { SEED_RANGE } from "../../../math/random.ts";
import type { CodeMaker } from "../maker.ts";

const MOST_DRAWS = 1000;

/** Adds the key `draws`: of so many seeds in a row, the first with the largest girth average (Ratzer 2003, 2.3). */
export function withDraws(maker: CodeMaker): CodeMaker {
  const prepare = (recipe: Recipe, resolver: Resolver): (() => CodeDefinition) => {
    const build = maker.prepare(recipe, resolver);
    const draws = recipe.integer("draws", { min: 1, max: MOST_DRAWS }, 1);
    if (draws === 1) return build;
    const first = recipe.seed();
    if (first + draws - 1 > SEED_RANGE.max)
      throw recipe.error("the draws run past the last seed. Lower seed.");
    return () => {
      let best: { definition: CodeDefinition; average: number; seed: number } | undefined;
      for (let seed = first; seed < first + draws; seed++) {
        const drawn = new Recipe(withKey(recipe.without("seed"), "seed", seed));
        const definition = unlessRefused(maker.prepare(drawn, resolver));
        if (definition === undefined) continue;
        const average = girthAverage(definition.matrix, definition.quasiCyclic?.z);
        if (average === undefined)
          throw recipe.error("this matrix is too large for its girth average to be found. Leave out draws.");
        if (best === undefined || average > best.average) best = { definition, average, seed };
      }
      // Where every draw is refused, the first says why.
      if (best === undefined) return build();
      const { definition, average, seed } = best;
      const merit = Number.isFinite(average)
        ? `the largest girth average, ${average.toFixed(3)}`
        : "no cycle";
      const note = `of ${draws} draws, seed=${seed} has ${merit}. That seed without draws gives the same code sooner.`;
      return { ...definition, notes: [...(definition.notes ?? []), note] };
    };
  };
  return { listing: maker.listing, prepare };
}
