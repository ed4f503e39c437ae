// `marker:`, any code with known bits among its own, by which a receiver follows insertions and deletions.
import { nonGaussianOptions } from "../codes/ldpc/decoder/non-gaussian.ts";
import { Chain } from "../core/chain/chain.ts";
import { ChainCode, type ChainIdentity } from "../core/chain/code.ts";
import { codeId } from "../core/code.ts";
import { checkWrappable, nestedOptions } from "../core/decoding/nesting.ts";
import type { Family, Resolver } from "../core/family.ts";
import type { Recipe } from "../core/recipe.ts";
import { codeStage } from "../stages/code.ts";
import {
  type MarkerLayout,
  markerStage,
  readMarkerLayout,
  USUAL_MARKERS,
} from "../stages/placement/marker.ts";

interface Preset extends MarkerLayout {
  readonly outer: string;
}

const HIGH_RATE = { spacing: 19, markers: "01" };
const TWOS_AND_THREES = "irregular:m=1001,columns=2:1000+3:2001,seed=1";

/** Ratzer 2003, table 7.1. His matrices are not printed, so these are new draws with his column weights. */
const PRESETS: ReadonlyMap<string, Preset> = new Map([
  ["A", { ...HIGH_RATE, outer: "irregular:m=969,columns=2:968+3:3553,seed=1" }],
  ["B", { ...HIGH_RATE, outer: "irregular:m=969,columns=2:963+3:2785+10:773,seed=1" }],
  ["C", { ...USUAL_MARKERS, markers: "001", outer: TWOS_AND_THREES }],
  ["D", { ...USUAL_MARKERS, outer: TWOS_AND_THREES }],
  ["E", { ...USUAL_MARKERS, outer: "irregular:m=1001,columns=2:927+3:1572+10:502,seed=1" }],
]);

function resolveMarker(recipe: Recipe, resolver: Resolver): ChainCode {
  const named = recipe.string("code");
  const preset = PRESETS.get(named.toUpperCase()) ?? { ...USUAL_MARKERS, outer: named };
  if (preset.outer === named && /^[a-z]$/i.test(named) && resolver.file(named) === undefined)
    throw recipe.error(
      `there is no code ${named}. Choose from ${[...PRESETS.keys()].join(", ")}, or give any CODE.`,
    );
  const { spacing, markers } = readMarkerLayout(recipe, preset);
  recipe.finish();
  const outer = checkWrappable(recipe, resolver.code(preset.outer));
  if (outer.sentBits <= spacing)
    throw recipe.error(
      `the outer code has ${outer.sentBits} bits, so no marker falls within it. Lower spacing.`,
    );
  const identity: ChainIdentity = {
    name: recipe.text,
    family: "marker",
    id: () => codeId("marker", outer.id, spacing, markers),
    describe: () => ({ outer: outer.name, outerBits: outer.sentBits, spacing, markers }),
    // Markers go on last. They also take the place of a sync word.
    packing: {
      inside: outer,
      keys: { sync: "none" },
      around: (packet) => `marker:code=(${packet}),spacing=${spacing},markers=${markers}`,
    },
    optionsFor: (code, options) => nonGaussianOptions(code, nestedOptions(code, options)),
  };
  return new ChainCode(
    identity,
    new Chain([outer.messageBits], [codeStage(outer), markerStage({ spacing, markers })]),
  );
}

export const MARKER_FAMILY: Family = {
  name: "marker",
  decoders: [],
  list: () => [
    { code: "marker:code=D", summary: "Ratzer's marker codes A to E, for inserted and deleted bits" },
    {
      code: "marker:code=ccsds-tc512,spacing=9,markers=001+110",
      summary: "any code with markers among its bits",
    },
  ],
  resolve: (recipe, resolver) => (recipe.name === "marker" ? resolveMarker(recipe, resolver) : undefined),
};
