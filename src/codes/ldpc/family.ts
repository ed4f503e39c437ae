import type { Family, Resolver } from "../../core/family.ts";
import { Recipe } from "../../core/recipe.ts";
import type { CodeDefinition } from "../../math/matrix/definition.ts";
import { ldpcCandidates } from "./candidates.ts";
import { LdpcCode } from "./code.ts";
import { CONSTRUCTIONS } from "./constructions/all.ts";
import { LDPC_DECODERS } from "./decoder/registry.ts";
import { fieldMatrixCode } from "./field-matrix.ts";
import { readFileKeys } from "./formats/keys.ts";
import { readFrameKeys } from "./frame.ts";
import { codeOfGenerator } from "./generator-matrix.ts";
import { STANDARDS } from "./standards/catalogue.ts";

const MAKERS = new Map(
  [...STANDARDS, ...CONSTRUCTIONS].map((maker) => [new Recipe(maker.listing.code).name, maker]),
);

function prepareFile(recipe: Recipe, resolver: Resolver): (() => CodeDefinition) | undefined {
  const bytes = resolver.file(recipe.name);
  if (bytes === undefined) return undefined;
  const keys = readFileKeys(recipe);
  return () => {
    const read = resolver.matrix(recipe.name, bytes, keys);
    return keys.holds === "g" ? codeOfGenerator(recipe.name, read) : read;
  };
}

export const LDPC_FAMILY: Family = {
  name: "ldpc",
  decoders: LDPC_DECODERS,
  list: () => Array.from(MAKERS.values(), ({ listing }) => listing),
  candidates: ldpcCandidates,
  resolve(recipe, resolver) {
    const build = MAKERS.get(recipe.name)?.prepare(recipe, resolver) ?? prepareFile(recipe, resolver);
    if (build === undefined) return undefined;
    const keys = readFrameKeys(recipe);
    recipe.finish();
    const definition = build();
    if (definition.field !== undefined) return fieldMatrixCode(recipe.text, definition, definition.field);
    return new LdpcCode(recipe.text, definition, keys);
  },
};
