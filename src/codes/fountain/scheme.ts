import type { Recipe } from "../../core/recipe.ts";
import { primeFrom } from "../../math/algebra/field.ts";
import { degreeTable, readDegreeLaw } from "./degrees.ts";
import {
  DEGREE_SOLITON,
  type FountainShape,
  KIND_LT,
  KIND_SYSTEMATIC_LT,
  KIND_TS004_V1,
  KIND_TS004_V2,
} from "./rows.kernel.ts";

/** A fountain code for any number of source symbols. */
export interface Scheme {
  readonly title: string;
  /** Equal where two schemes give the same symbols. Frozen: code ids and packets rest on it. */
  readonly text: string;
  shape(sources: number): FountainShape;
}

/**
 * By default, enough that the checks nearly always cover the sources that the LT code leaves out. There are
 * never fewer than the square root of the sources, below which two groups would share their checks' pattern.
 */
function precodeChecks(sources: number, asked: number | undefined): number {
  const root = Math.sqrt(sources);
  return primeFrom(Math.ceil(Math.max(5, root + 1, asked ?? sources / 50 + 2.5 * root)));
}

/** Reads the keys of `lt` or `raptor` that do not depend on the block's size. */
export function readScheme(recipe: Recipe): Scheme {
  const raptor = recipe.name === "raptor";
  const law = readDegreeLaw(recipe, raptor ? "short-omega" : "robust");
  const systematic = !raptor && recipe.flag("systematic", false);
  const seed = recipe.seed();
  const asked =
    raptor && recipe.has("checks") ? recipe.integer("checks", { min: 1, max: 2 ** 20 }) : undefined;
  const title = raptor ? "Raptor" : systematic ? "systematic LT" : "LT";
  return {
    title,
    text: `${title} ${law.text} ${seed} ${asked ?? 0}`,
    shape(sources) {
      const checks = raptor ? precodeChecks(sources, asked) : 0;
      const columns = sources + checks;
      // In a short block, rows of about half the columns are the least likely to repeat each other.
      const cap = raptor ? (columns >> 1) | 1 : columns;
      const table = degreeTable(law.weights(columns), cap);
      return {
        kind: systematic ? KIND_SYSTEMATIC_LT : KIND_LT,
        sources,
        checks,
        columns,
        prime: primeFrom(columns),
        seed: seed | 0,
        ripple: Math.ceil(Math.sqrt(sources / 2)),
        farLimit: table.degrees.includes(DEGREE_SOLITON) ? columns : Math.max(...table.degrees),
        ...table,
      };
    },
  };
}

export function ts004Scheme(version: number): Scheme {
  const title = `LoRaWAN TS004 v${version}`;
  return {
    title,
    text: title,
    shape: (sources) => ({
      kind: version === 1 ? KIND_TS004_V1 : KIND_TS004_V2,
      sources,
      checks: 0,
      columns: sources,
      prime: 0,
      seed: 0,
      ripple: 0,
      farLimit: 0,
      bounds: new Int32Array(0),
      degrees: new Int32Array(0),
    }),
  };
}
