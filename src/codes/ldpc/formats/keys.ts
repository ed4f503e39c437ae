import type { Recipe } from "../../../core/recipe.ts";
import type { FileKeys } from "../../../math/matrix/definition.ts";
import { LIMITS } from "../../../math/matrix/limits.ts";

/** The formats that list the places of the ones. */
export const LIST_FORMATS = ["rows", "pairs", "dvb"];

/** The formats that are only numbers, which text of any kind and a workbook may hold. */
export const NUMBER_FORMATS = [
  "alist",
  "qc",
  "base-matrix",
  "nr-table",
  "dense",
  "csv",
  "rows",
  "pairs",
  "dvb",
];
const FORMATS = [...NUMBER_FORMATS, "mtx", "matlab", "octave", "pchk", "pchk-printed", "npy", "npz", "xlsx"];

function given<T>(recipe: Recipe, key: string, read: (key: string) => T): T | undefined {
  return recipe.has(key) ? read(key) : undefined;
}

export function readLabelKeys(recipe: Recipe): FileKeys {
  const flag = (key: string): boolean => recipe.flag(key, false);
  return { header: given(recipe, "header", flag), index: given(recipe, "index", flag) };
}

export function readFileKeys(recipe: Recipe): FileKeys {
  const integer = (name: string, min: number, max: number): number | undefined =>
    given(recipe, name, (key) => recipe.integer(key, { min, max }));
  return {
    lift: integer("lift", 1, LIMITS.columns),
    setIndex: integer("set-index", 0, 7),
    variable: given(recipe, "variable", (key) => recipe.string(key)),
    transpose: given(recipe, "transpose", (key) => recipe.flag(key, false)),
    format: given(recipe, "format", (key) => recipe.choice(key, FORMATS)),
    from: integer("from", 0, 1),
    n: integer("n", 1, LIMITS.columns),
    empty: integer("empty", -(2 ** 31), 2 ** 32 - 1),
    radix: given(recipe, "radix", (key) => Number(recipe.choice(key, ["10", "16"]))),
    holds: given(recipe, "holds", (key) => recipe.choice(key, ["h", "g"] as const)),
    ...readLabelKeys(recipe),
  };
}
