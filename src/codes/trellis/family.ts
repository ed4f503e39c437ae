import type { Family } from "../../core/family.ts";
import { familyOf } from "../../core/family.ts";
import { convolutionalCandidates } from "./convolutional/candidates.ts";
import { CONVOLUTIONAL_MAKERS } from "./convolutional/recipes.ts";
import { CONVOLUTIONAL_DECODERS } from "./convolutional/registry.ts";
import { INTERSECTED_MAKER, intersectedCandidates } from "./intersected/code.ts";
import { TURBO_MAKER, turboCandidates } from "./turbo/code.ts";

const CANDIDATES = [convolutionalCandidates, turboCandidates, intersectedCandidates];

export const TRELLIS_FAMILY: Family = familyOf([...CONVOLUTIONAL_MAKERS, TURBO_MAKER, INTERSECTED_MAKER], {
  name: "trellis",
  decoders: CONVOLUTIONAL_DECODERS,
  candidates: (room) => CANDIDATES.flatMap((offer) => offer(room)),
});
