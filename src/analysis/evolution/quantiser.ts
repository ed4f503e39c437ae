import type { SweptParameter } from "../../channels/swept-parameter.ts";
import { overestimate } from "../../codes/ldpc/decoder/defaults.ts";
import { settingsFor } from "../../codes/ldpc/decoder/registry.ts";
import type { MinSumSettings } from "../../codes/ldpc/decoder/settings.ts";
import { isMinSum } from "../../codes/ldpc/decoder/settings.ts";
import { largestOf, withoutRepeats } from "../../core/decoding/settings.ts";
import { unlessRefused } from "../../input/errors.ts";
import { sum } from "../../math/numeric/arrays.ts";
import type { AnyDecoderOptions } from "../../registry/decoders.ts";
import { checkDecoderOptions } from "../../registry/decoders.ts";
import { degreeOf } from "../ensemble/ensemble.ts";
import type { Subject } from "../ensemble/subject.ts";
import { mixtureOf } from "../symmetric.ts";
import { saturationMatters } from "./quantised.ts";
import type { Study } from "./study.ts";
import { evolve, findThreshold } from "./threshold.ts";

// Evolution sees no cycles. On a real code they make late messages too sure, and the offset that evolution would
// choose for those, often none, loses several times as many frames. So each start fixes the scale and the last
// offset, evolution chooses the levels and the early offsets, and simulation then chooses among the starts.

/** The last offset in steps, and in shares of what min-sum is usually thought to overestimate by. */
const STARTS = [
  { steps: 1, share: 0.9 },
  { steps: 1, share: 0.7 },
  { steps: 2, share: 0.8 },
];
/** The layered iterations in which the offset may differ from the last. Flooding takes twice as many for all. */
const EARLY = 4;
const WATERFALL = { iterations: 25, ber: 1e-3 };
/** A quantiser must also bring errors this low on a channel that is cleaner by `room`, 0.7 dB. */
const FLOOR = { ber: 1e-8, room: 0.03 };
/** The least gain that counts: 0.005 dB. */
const GAIN = 2e-4;
/** The quantisers tried from one start, times the convolutions of an iteration. It bounds large protographs. */
const WORK = 1e5;
const MOST_TRIES = 150;
/** Wider messages are as good as unrounded. */
const MOST_LEVELLED_BITS = 5;

type Quantiser = Pick<AnyDecoderOptions, "llrScale" | "llrMax" | "levels" | "offsets">;

function paceOf({ schedule }: MinSumSettings): number {
  return schedule === "layered" ? 1 : 2;
}

/** Every quantiser one step from this. */
function neighbours(settings: MinSumSettings): Quantiser[] {
  const { llrScale, llrMax, levels, offset } = settings;
  const early = EARLY * paceOf(settings);
  const offsets = Array.from({ length: early + 1 }, (_, done) => settings.offsets?.[done] ?? offset);
  const moved = (values: readonly number[], from: number, to: number, step: number): number[] =>
    values.map((value, index) => value + (index >= from && index < to ? step : 0));
  const changes = [1, -1].flatMap((way): Quantiser[] => [
    ...offsets.slice(1).map((_, last) => ({ offsets: moved(offsets, 0, last + 1, way) })),
    ...(levels ?? []).flatMap((level, index, all) =>
      [index + 1, all.length].map((to) => ({ levels: moved(all, index, to, way * Math.ceil(level / 10)) })),
    ),
  ]);
  return changes.map((change) => ({ llrScale, llrMax, offsets, ...(levels && { levels }), ...change }));
}

/** Climbs to the quantiser with the best threshold. What the user gave stays as it is. */
class HillClimb {
  private readonly subject: Subject;
  private readonly given: AnyDecoderOptions;
  private readonly swept: SweptParameter;

  constructor(subject: Subject, given: AnyDecoderOptions, swept: SweptParameter) {
    this.subject = subject;
    this.given = given;
    this.swept = swept;
  }

  /** Undefined where the decoder refuses it, or evolution could not follow it. */
  settle({ offsets = [], ...quantiser }: Quantiser): MinSumSettings | undefined {
    const { given, subject } = this;
    const staged = (given.offset ?? given.offsets) === undefined ? withoutRepeats(offsets) : [];
    const chosen = staged.length > 1 ? { offsets: staged } : { offset: staged[0] };
    const settings = unlessRefused(() =>
      settingsFor(subject.outline, checkDecoderOptions({ ...quantiser, ...chosen, ...given })),
    );
    return settings !== undefined && isMinSum(settings) && !saturationMatters(settings)
      ? settings
      : undefined;
  }

  from(start: MinSumSettings): MinSumSettings | undefined {
    let [best, place] = [start, this.threshold(start)];
    if (place === undefined) return undefined;
    const floorAt = Math.min(1, place + FLOOR.room);
    const allowed = Math.max(FLOOR.ber, this.floor(start, floorAt));
    const tried = new Set([JSON.stringify(start)]);
    const convolutions = sum(this.subject.ensemble.bits.map((kind) => degreeOf(kind) ** 2));
    const most = Math.min(MOST_TRIES, WORK / convolutions);
    for (let gained = true; gained; ) {
      gained = false;
      for (let move = 0; move < neighbours(start).length && tried.size < most; move++) {
        const settings = this.settle(neighbours(best)[move] as Quantiser);
        if (settings === undefined || tried.has(JSON.stringify(settings))) continue;
        tried.add(JSON.stringify(settings));
        const goal: number = Math.max(0, place - GAIN);
        if (!evolve(this.studyOf(settings), this.swept.channel(goal)).converged) continue;
        if (this.floor(settings, floorAt) > allowed) continue;
        [best, place, gained] = [settings, this.threshold(settings, goal) ?? goal, true];
      }
    }
    return best;
  }

  private threshold(settings: MinSumSettings, start?: number): number | undefined {
    return findThreshold(this.studyOf(settings), this.swept, start, GAIN / 2)?.place;
  }

  private floor(decoder: MinSumSettings, place: number): number {
    return Math.min(...evolve({ ...this.subject, decoder, ber: FLOOR.ber }, this.swept.channel(place)).rates);
  }

  private studyOf(settings: MinSumSettings): Study {
    const iterations = Math.min(settings.iterations, WATERFALL.iterations * paceOf(settings));
    return { ...this.subject, decoder: { ...settings, iterations }, ber: WATERFALL.ber };
  }
}

/** From 0 to `top`, with steps that grow from about `first`. */
function growingLevels(count: number, first: number, top: number): number[] {
  const last = count - 1;
  const levels = [0];
  for (let index = 1; index <= last; index++) {
    const level = first * index + Math.max(0, top - first * last) * (index / last) ** 4;
    levels.push(Math.max((levels.at(-1) as number) + 1, Math.round(level)));
  }
  return levels;
}

/**
 * Min-sum decoders whose levels and offsets were chosen by density evolution, for simulation to choose among.
 * None where evolution cannot follow the decoder.
 */
export function evolvedQuantisers(
  subject: Subject,
  given: AnyDecoderOptions,
  swept: SweptParameter,
): MinSumSettings[] {
  const climb = new HillClimb(subject, given, swept);
  const defaults = climb.settle({});
  if (defaults === undefined || given.prior !== undefined || mixtureOf(swept.channel(0.5)) === undefined)
    return [];
  const { checkBits, llrBits, posteriorBits } = defaults;
  const levelled = checkBits <= MOST_LEVELLED_BITS && (given.checkMax ?? given.levels) === undefined;
  // The inputs must reach a few natural-log units, however fine the offset would like the scale.
  const finest = Math.max(defaults.llrScale, largestOf(llrBits) / 4);
  const starts = STARTS.flatMap(({ steps, share }) => {
    const excess = share * overestimate(subject.outline);
    const llrScale = given.llrScale ?? Math.round(8 * Math.min(finest, steps / excess)) / 8;
    const offsets = [Math.round(excess * llrScale)];
    const top = Math.min(Math.round(11 * llrScale), Math.floor(0.4 * largestOf(posteriorBits)));
    const levels = growingLevels(largestOf(checkBits) + 1, Math.max(1, llrScale / 2.5), top);
    const llrMax = Math.min(largestOf(llrBits), Math.round(0.6 * top));
    return climb.settle({ llrScale, offsets, ...(levelled && { llrMax, levels }) }) ?? [];
  });
  const distinct = new Map(starts.map((start) => [JSON.stringify(start), start]));
  const climbed = [...distinct.values()].flatMap((start) => climb.from(start) ?? []);
  // The starts stay in, since on a short code the best threshold is not always the best decoder.
  return [...new Map([...climbed.map((end) => [JSON.stringify(end), end] as const), ...distinct]).values()];
}
