import type { Code } from "../core/code.ts";
import { unlessRefused } from "../input/errors.ts";
import type { AnyDecoderOptions, AnyDecoderSettings } from "../registry/decoders.ts";
import { checkDecoderOptions } from "../registry/decoders.ts";

/** Changes worth trying from where the search stands. They may be out of range: the decoder refuses those. */
export type Proposer = (settings: AnyDecoderSettings) => AnyDecoderOptions[];

export interface Tuning {
  readonly code: Code;
  /** What the user chose, which stays as it is. */
  readonly given: AnyDecoderOptions;
  /** Whole decoders to try before any small step. */
  readonly starts?: readonly AnyDecoderSettings[];
  readonly proposers: readonly Proposer[];
  /** Frame errors on one fixed set of frames. It may stop counting at `limit`. */
  countErrors(options: AnyDecoderOptions, limit: number): Promise<number>;
}

const MOST_ROUNDS = 8;

function inEighths(scale: number): number {
  return Math.round(8 * scale) / 8;
}

/** A decoder that reads only signs has no scale to find. */
function scales({ llrScale, llrMax, checkMax }: AnyDecoderSettings): AnyDecoderOptions[] {
  if (llrMax === 1 && checkMax === undefined && llrScale > 8) return [];
  const step = Math.max(1 / 8, inEighths(llrScale / 5));
  return [llrScale + step, llrScale - step].map((scale) => ({ llrScale: scale }));
}

/** Another offset, and the same offset in natural-log units on a finer or coarser scale. */
function offsets({ llrScale, offset, offsets: listed }: AnyDecoderSettings): AnyDecoderOptions[] {
  if (offset === undefined || listed !== undefined) return [];
  return [offset + 1, offset - 1].flatMap((other) => [
    { offset: other },
    ...(offset > 0 && other > 0 ? [{ offset: other, llrScale: inEighths((llrScale * other) / offset) }] : []),
  ]);
}

/** The cap on messages only rises, and inputs stay within it: the other way lies a floor that a search cannot see. */
function caps({ llrMax, checkMax }: AnyDecoderSettings): AnyDecoderOptions[] {
  if (checkMax === undefined) return [];
  return [
    { llrMax: Math.min(checkMax, 127, Math.ceil(1.25 * llrMax)) },
    { llrMax: Math.floor(0.8 * llrMax) },
    { checkMax: Math.ceil(1.4 * checkMax) },
  ];
}

/** Gallager B starts with a wide margin, and ends with the narrowest. */
function margins(settings: AnyDecoderSettings): AnyDecoderOptions[] {
  if (settings.margins === undefined) return [];
  const [first = 1] = settings.margins;
  const wide = settings.margins.length - 1;
  const schedule = (margin: number, count: number): AnyDecoderOptions => ({
    margins: [...Array.from({ length: count }, () => margin), 1],
  });
  return [
    schedule(first, 2 * wide + 1),
    schedule(first, wide >> 1),
    schedule(first + 2, wide),
    schedule(first - 1, wide),
  ];
}

export const PROPOSERS: readonly Proposer[] = [scales, offsets, caps, margins];

function settle(code: Code, options: AnyDecoderOptions): AnyDecoderSettings | undefined {
  return unlessRefused(() => code.createDecoder(checkDecoderOptions(options)).settings);
}

/** Climbs from the best start, taking each change that gains more than a standard deviation, until none does. */
export async function tuneSettings({
  code,
  given,
  starts = [],
  proposers,
  countErrors,
}: Tuning): Promise<AnyDecoderSettings> {
  let best = code.createDecoder(given).settings;
  let least = await countErrors(best, Infinity);
  const tried = new Set([JSON.stringify(best)]);
  let toBeat = Math.floor(least - Math.sqrt(least));
  for (const start of starts) {
    const errors = toBeat < 1 ? toBeat : await countErrors(start, toBeat);
    if (errors < toBeat) [best, least, toBeat] = [start, errors, errors];
    tried.add(JSON.stringify(start));
  }
  for (let round = 0, gained = true; gained && round < MOST_ROUNDS; round++) {
    gained = false;
    for (const propose of proposers) {
      const from = best;
      for (const change of propose(from)) {
        const settings = Object.keys(change).some((key) => key in given)
          ? undefined
          : settle(code, { ...from, ...change });
        if (settings === undefined || tried.has(JSON.stringify(settings))) continue;
        tried.add(JSON.stringify(settings));
        const limit = Math.floor(least - Math.sqrt(least));
        const errors = limit < 1 ? limit : await countErrors(settings, limit);
        if (errors < limit) [best, least, gained] = [settings, errors, true];
      }
    }
  }
  return best;
}
