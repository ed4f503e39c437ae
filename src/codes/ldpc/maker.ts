import type { Listing, Resolver } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import type { CodeDefinition } from "../../math/matrix/definition.ts";

/** A catalogue entry or a construction. */
export interface CodeMaker {
  readonly listing: Listing;
  /** Reads the recipe's keys at once. The slow work waits in the function that it returns. */
  prepare(recipe: Recipe, resolver: Resolver): () => CodeDefinition;
}
