import type { Recipe } from "../../../core/recipe.ts";
import type { InputError } from "../../../input/errors.ts";
import { LIMITS } from "../../../math/matrix/limits.ts";
import { Random } from "../../../math/random.ts";

export const MAX_DEGREE = 1000;

export function readLength(recipe: Recipe): number {
  return recipe.integer("n", { min: 2, max: LIMITS.columns });
}

export function readRandom(recipe: Recipe): Random {
  return new Random(recipe.seed());
}

/** 6 removes 4-cycles, and 4 lets them stay. */
export function readSmallGirth(recipe: Recipe): number {
  return Number(recipe.choice("girth", ["4", "6"], "6"));
}

/** The shortest cycle allowed, for the constructions that can aim past 6. */
export function readGirth(recipe: Recipe): number {
  const girth = recipe.integer("girth", { min: 4, max: 40 }, 6);
  if (girth % 2 !== 0) throw recipe.error("girth must be even, as every cycle of a Tanner graph is.");
  return girth;
}

export function crowdedError(recipe: Recipe, girth: number): InputError {
  if (girth > 6)
    return recipe.error(`found no such matrix of girth ${girth}. Take a longer code or a lower girth.`);
  return recipe.error(
    girth > 4
      ? "found no such matrix without 4-cycles. Take a longer code or lower degrees, or allow them with girth=4."
      : "found no matrix with these degrees. Take a longer code or lower degrees.",
  );
}
