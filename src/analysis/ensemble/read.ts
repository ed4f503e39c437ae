import { readProfile, readRate } from "../../codes/ldpc/constructions/degrees.ts";
import { readBase } from "../../codes/ldpc/constructions/protograph.ts";
import type { Resolver } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { type Ensemble, ensembleOfBase, ensembleOfDegrees, evenRows } from "./ensemble.ts";

function readProtograph(recipe: Recipe, resolver: Resolver): Ensemble {
  const base = readBase(recipe, resolver);
  const columns = { min: 0, max: (base[0]?.length ?? 0) - 1, integer: true };
  const unsent = recipe.has("unsent") ? recipe.numbers("unsent", columns) : [];
  const ensemble = ensembleOfBase(base, unsent);
  if ([...ensemble.bits, ...ensemble.checks].some(({ edges }) => edges.length === 0))
    throw recipe.error("every row and column of base needs an edge.");
  return ensemble;
}

function readDegrees(recipe: Recipe, fullRate: number): Ensemble {
  const columns = readProfile(recipe, ["j", "columns", "lambda"])?.terms;
  const rows = readProfile(recipe, ["k", "rows", "rho"])?.terms;
  if (columns === undefined)
    throw recipe.error("give the columns' degrees, as j, columns or lambda, or a base.");
  if ((rows === undefined) !== recipe.has("rate"))
    throw recipe.error("give either the rows' degrees, as k, rows or rho, or the rate.");
  return ensembleOfDegrees(columns, rows ?? evenRows(columns, readRate(recipe) / fullRate));
}

/** Reads the keys that `irregular` and `protograph` codes give their degrees by. A sent bit could carry `fullRate` bits. */
export function readEnsemble(recipe: Recipe, resolver: Resolver, fullRate: number): Ensemble {
  const ensemble = recipe.has("base") ? readProtograph(recipe, resolver) : readDegrees(recipe, fullRate);
  if (ensemble.rate > 0 && ensemble.rate < 1) return ensemble;
  throw recipe.error(
    `these degrees give a rate of ${Number(ensemble.rate.toFixed(3))}, not one between 0 and 1.`,
  );
}
