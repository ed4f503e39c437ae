import type { Placement } from "../../core/chain/stage.ts";
import type { Recipe } from "../../core/recipe.ts";
import type { StageMaker } from "../maker.ts";
import { beginMarkers, type Markers, nextMarked } from "./marker.kernel.ts";

export interface MarkerLayout {
  readonly spacing: number;
  /** As a recipe lists them, such as 001+110. */
  readonly markers: string;
}

export const USUAL_MARKERS: MarkerLayout = { spacing: 9, markers: "001+110" };

export function readMarkerLayout(recipe: Recipe, usual: MarkerLayout): MarkerLayout {
  const spacing = recipe.integer("spacing", { min: 1, max: 255 }, usual.spacing);
  const words = recipe.list("markers", usual.markers);
  if (!words.every((word) => /^[01]{1,7}$/.test(word) && word.length === words[0]?.length))
    throw recipe.error("markers must be 1 to 7 bits each, and all of one length, such as markers=001+110.");
  if (![1, 2, 4, 8, 16].includes(words.length))
    throw recipe.error(`give 1, 2, 4, 8 or 16 markers to choose among, not ${words.length}.`);
  return { spacing, markers: words.join("+") };
}

export function markersOf({ spacing, markers }: MarkerLayout): Markers {
  const words = markers.split("+");
  const values = Uint8Array.from(words, (word) => Number.parseInt(word, 2));
  return { spacing, markerBits: words[0]?.length ?? 0, markers: values, index: 0, left: 0 };
}

export function markerStage({ spacing, markers }: MarkerLayout): Placement<Markers> {
  const start = markersOf({ spacing, markers });
  return {
    kind: "placement",
    name: "marker",
    summary: `a marker (${markers.replaceAll("+", " or ")}) after every ${spacing} bits`,
    definition: `${spacing} ${markers}`,
    marks: true,
    length: (bits) => bits + start.markerBits * Math.floor((bits - 1) / spacing),
    state: () => ({ ...start }),
    begin: beginMarkers,
    nextPlace: nextMarked,
  };
}

export const MARKER: StageMaker = {
  name: "marker",
  help: "Puts known bits among the others, by which a receiver follows insertions and deletions.",
  keys: {
    spacing: "The bits between markers. The default is 9.",
    markers: "1, 2, 4, 8 or 16 markers of up to 7 bits, to choose among. The default is 001 and 110.",
  },
  make: (recipe) => markerStage(readMarkerLayout(recipe, USUAL_MARKERS)),
};
