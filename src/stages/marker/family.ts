import { checkWrappable } from "../../core/decoding/nesting.ts";
import type { Family, Resolver } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { MarkerCode } from "./code.ts";
import type { MarkerLayout } from "./marker.kernel.ts";

interface Preset {
  readonly outer: string;
  readonly spacing: number;
  readonly markers: string;
}

const HIGH_RATE = { spacing: 19, markers: "01" };
const RANDOM = { spacing: 9, markers: "001+110" };
const TWOS_AND_THREES = "irregular:m=1001,columns=2:1000+3:2001,seed=1";

/** Ratzer 2003, table 7.1. His matrices are not printed, so these are new draws with his column weights. */
const PRESETS: ReadonlyMap<string, Preset> = new Map([
  ["A", { ...HIGH_RATE, outer: "irregular:m=969,columns=2:968+3:3553,seed=1" }],
  ["B", { ...HIGH_RATE, outer: "irregular:m=969,columns=2:963+3:2785+10:773,seed=1" }],
  ["C", { ...RANDOM, markers: "001", outer: TWOS_AND_THREES }],
  ["D", { ...RANDOM, outer: TWOS_AND_THREES }],
  ["E", { ...RANDOM, outer: "irregular:m=1001,columns=2:927+3:1572+10:502,seed=1" }],
]);

function readMarkers(recipe: Recipe, fallback: string): Pick<MarkerLayout, "markers" | "markerBits"> {
  const words = recipe.list("markers", fallback);
  const markerBits = words[0]?.length ?? 0;
  if (!words.every((word) => /^[01]{1,7}$/.test(word) && word.length === markerBits))
    throw recipe.error("markers must be 1 to 7 bits each, and all of one length, such as markers=001+110.");
  if (![1, 2, 4, 8, 16].includes(words.length))
    throw recipe.error(`give 1, 2, 4, 8 or 16 markers to choose among, not ${words.length}.`);
  return { markerBits, markers: Uint8Array.from(words, (word) => Number.parseInt(word, 2)) };
}

function resolveMarker(recipe: Recipe, resolver: Resolver): MarkerCode {
  const named = recipe.string("code");
  const preset = PRESETS.get(named.toUpperCase()) ?? { ...RANDOM, outer: named };
  if (preset.outer === named && /^[a-z]$/i.test(named) && resolver.file(named) === undefined)
    throw recipe.error(
      `there is no code ${named}. Choose from ${[...PRESETS.keys()].join(", ")}, or give any CODE.`,
    );
  const spacing = recipe.integer("spacing", { min: 1, max: 255 }, preset.spacing);
  const markers = readMarkers(recipe, preset.markers);
  recipe.finish();
  const outer = checkWrappable(recipe, resolver.code(preset.outer));
  if (outer.sentBits <= spacing)
    throw recipe.error(
      `the outer code has ${outer.sentBits} bits, so no marker falls within it. Lower spacing.`,
    );
  return new MarkerCode(recipe.text, outer, { codeBits: outer.sentBits, spacing, ...markers });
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
