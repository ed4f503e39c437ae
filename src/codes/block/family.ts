import type { Family } from "../../core/family.ts";
import { familyOf } from "../../core/family.ts";
import { ALGEBRAIC_DECODERS } from "./algebraic/decoder.ts";
import { ALGEBRAIC_MAKERS } from "./algebraic/recipes.ts";
import { blockCandidates } from "./candidates.ts";
import { CYCLIC_MAKERS } from "./cyclic.ts";
import { LINEAR_MAKERS } from "./linear/recipes.ts";
import { LINEAR_DECODERS } from "./linear/registry.ts";

export const CLASSICAL_FAMILY: Family = familyOf([...LINEAR_MAKERS, ...CYCLIC_MAKERS, ...ALGEBRAIC_MAKERS], {
  name: "classical",
  decoders: [...LINEAR_DECODERS, ...ALGEBRAIC_DECODERS],
  candidates: blockCandidates,
});
