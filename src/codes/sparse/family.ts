import type { Family, Resolver } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { SIGNS, SparseCode } from "./code.ts";
import { ALGORITHMS, MOST_SPARSE_BITS } from "./sparsifier.ts";

function resolveSparse(recipe: Recipe, resolver: Resolver): SparseCode {
  const p1 = recipe.number("p1", { min: 0.001, max: 0.5 });
  const algorithm = recipe.choice("algorithm", ALGORITHMS, "constant");
  if (recipe.name === "sparsifier")
    return new SparseCode(recipe, algorithm, p1, recipe.integer("n", { min: 2, max: MOST_SPARSE_BITS }));
  const outer = resolver.code(recipe.string("code"));
  if (outer.family !== "ldpc")
    throw recipe.error(`code must be a binary LDPC code, and ${outer.name} is not.`);
  if (outer.messageBits > MOST_SPARSE_BITS)
    throw recipe.error(
      `a sparse block has at most ${MOST_SPARSE_BITS} bits, and this code's message has ${outer.messageBits}.`,
    );
  return new SparseCode(recipe, algorithm, p1, outer.messageBits, outer);
}

export const SPARSE_FAMILY: Family = {
  name: "sparse",
  decoders: [SIGNS],
  list: () => [
    { code: "sparsifier:n=1000,p1=0.1,algorithm=H", summary: "few ones, and no protection" },
    {
      code: "sparse-dense:code=ccsds-tc512,p1=0.25",
      summary: "a sparse message with dense parity, for many senders",
    },
  ],
  resolve: (recipe, resolver) =>
    ["sparsifier", "sparse-dense"].includes(recipe.name) ? resolveSparse(recipe, resolver) : undefined,
};
