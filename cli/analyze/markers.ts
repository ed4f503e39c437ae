import { effectiveCapacity } from "../../src/analysis/effective-capacity.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { Recipe } from "../../src/core/recipe.ts";
import { InputError } from "../../src/input/errors.ts";
import { readMarkerLayout, USUAL_MARKERS } from "../../src/stages/placement/marker.ts";
import { readFileIfPresent } from "../io/files.ts";
import { rounded } from "../io/terminal.ts";
import type { Findings } from "./report.ts";

export interface MarkerFlags {
  readonly channel: string;
  readonly markers?: string | true;
  readonly spacing?: readonly number[];
  readonly length?: number;
  readonly seed?: number;
}

const USUAL = { markers: "01,001+110,0011+1100", spacing: [4, 6, 9, 13, 19, 28, 42, 64, 96], length: 4000 };

/** Tries each set of markers at each spacing, and names the pair of the largest effective capacity. */
export function markerFindings(flags: MarkerFlags): Findings {
  const { spacing: spacings = USUAL.spacing, length = USUAL.length, seed = 1 } = flags;
  const sets = (typeof flags.markers === "string" ? flags.markers : USUAL.markers).split(",");
  const layouts = sets.flatMap((markers) =>
    spacings.map((spacing) => {
      const values = new Map(Object.entries({ markers, spacing: String(spacing) }));
      return readMarkerLayout(new Recipe("--markers", { name: "marker", values }), USUAL_MARKERS);
    }),
  );
  if (length <= Math.max(...spacings))
    throw new InputError(`no marker falls within ${length} bits. Raise --length, or lower --spacing.`);
  const refusal =
    "markers are for inserted and deleted bits. Give a channel such as --channel indel:p=0.005.";
  if (!flags.channel.includes(":")) throw new InputError(refusal);
  const channel = resolveChannel(flags.channel, { messageBits: length, sentBits: length }, readFileIfPresent);
  if (channel.lengths === undefined) throw new InputError(refusal);
  const candidates = layouts.map((layout) => {
    const found = effectiveCapacity(channel, layout, length, seed);
    return {
      markers: layout.markers,
      spacing: layout.spacing,
      innerRate: rounded(found.innerRate, 4),
      outerRate: rounded(found.outerRate, 4),
      effectiveCapacity: rounded(found.effectiveCapacity, 4),
    };
  });
  const best = candidates.reduce((a, b) => (b.effectiveCapacity > a.effectiveCapacity ? b : a));
  return {
    json: { channel: flags.channel, length, best, candidates },
    facts: [
      ["best keys for marker:", `spacing=${best.spacing},markers=${best.markers}`],
      ["effective capacity", best.effectiveCapacity],
      ["highest rate of the outer code", best.outerRate],
    ],
    table: [
      ["markers", "spacing", "inner rate", "highest outer rate", "effective capacity"],
      ...candidates.map(Object.values),
    ],
    plot: {
      title: flags.channel,
      x: { label: "bits between markers" },
      y: { label: "effective capacity (bits a sent bit)" },
      series: [...new Set(layouts.map(({ markers }) => markers))].map((name) => ({
        name,
        style: "solid",
        points: candidates.flatMap((at) =>
          at.markers === name ? { x: at.spacing, y: at.effectiveCapacity } : [],
        ),
      })),
    },
  };
}
