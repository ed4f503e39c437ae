import { type OptionSpecs, wholes } from "../../../core/decoding/options.ts";
import { largestOf } from "../../../core/decoding/settings.ts";
import { InputError } from "../../../input/errors.ts";
import type { Conventions, SoftSettings } from "./settings.ts";

export const CONVENTION_OPTIONS = {
  rounding: {
    kind: "word",
    choices: ["nearest", "truncate"],
    help: "min-sum: how --normalise rounds: nearest, or truncate",
  },
  saturation: {
    kind: "word",
    choices: ["twos-complement", "symmetric"],
    help: "min-sum: twos-complement, to -P-1..P, or symmetric, to -P..P",
  },
  freeze: { kind: "on-by-default", help: "min-sum: a posterior at full scale may fall again" },
  clipFirst: {
    kind: "off-by-default",
    help: "min-sum: hold each size to --check-max before the factor and the offset",
  },
  stop: {
    kind: "word",
    choices: ["decided", "syndrome"],
    help: "min-sum: decided, once no message bit is 0 as well, or syndrome, on the checks alone",
  },
  layerOrder: wholes(0, 1_000_000, "min-sum: the order in which layers are updated, such as 2,0,3,1"),
} satisfies OptionSpecs;

function checkLayerOrder(order: readonly number[], checks: number): void {
  const listed = new Set(order);
  const missing = order.findIndex((_, layer) => !listed.has(layer));
  if (missing >= 0) {
    throw new InputError(
      `--layer-order must list each of its ${order.length} layers once, counted from 0, and layer ${missing} is missing.`,
    );
  }
  if (checks % order.length === 0) return;
  throw new InputError(
    `--layer-order lists ${order.length} layers, but the ${checks} rows of H do not split into that many equal parts. List every block row, or every row.`,
  );
}

/** Those that depart from our own. The rest are left out, so that settings say what is unusual. */
export function conventionsOf(given: Conventions): Conventions {
  const { rounding, saturation, freeze, clipFirst, stop, layerOrder } = given;
  return {
    ...(rounding === "truncate" && { rounding }),
    ...(saturation === "symmetric" && { saturation }),
    ...(freeze === false && { freeze }),
    ...(clipFirst === true && { clipFirst }),
    ...(stop === "syndrome" && { stop }),
    ...(layerOrder?.some((layer, place) => layer !== place) && { layerOrder }),
  };
}

export function checkedConventions(given: Conventions, checks: number): Conventions {
  if (given.layerOrder !== undefined) checkLayerOrder(given.layerOrder, checks);
  return conventionsOf(given);
}

export function hasConventions(settings: Conventions): boolean {
  return Object.keys(conventionsOf(settings)).length > 0;
}

export interface PosteriorRange {
  readonly posteriorMin: number;
  readonly posteriorMax: number;
  /** The size at which a posterior freezes. Where none does, it lies out of reach. */
  readonly frozenFrom: number;
}

export function posteriorRange(settings: SoftSettings): PosteriorRange {
  const posteriorMax = largestOf(settings.posteriorBits);
  return {
    posteriorMin: settings.saturation === "symmetric" ? -posteriorMax : -posteriorMax - 1,
    posteriorMax,
    frozenFrom: settings.freeze === false ? posteriorMax + 2 : posteriorMax,
  };
}

/** What is added to a size times `normalise`, in sixteenths, before the fraction is dropped. */
export function roundingBias({ rounding }: Conventions): number {
  return rounding === "truncate" ? 0 : 8;
}
