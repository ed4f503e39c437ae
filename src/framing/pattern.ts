// What a sync word looks like on the air, after the stages that follow it.
import { Chain } from "../core/chain/chain.ts";
import { openSender } from "../core/chain/send.ts";
import type { Stage, SyncWord } from "../core/chain/stage.ts";
import { InputError } from "../input/errors.ts";
import { getBit } from "../math/algebra/bits.kernel.ts";
import { upTo } from "../math/numeric/arrays.ts";
import { Random } from "../math/random.ts";

/** A bit that is the same in so many random frames is known. */
const TRIALS = 48;
const KNOWN_BITS = { least: 16, most: 128 } as const;

/** The stages at the air whose bits depend on those before, as one filter that undoes them all. */
export interface LineFilter {
  /** The first of them. */
  readonly from: number;
  /** Bit d is set where the sample d places back is XORed in. */
  readonly taps: number;
  readonly flip: number;
}

export interface Pattern {
  readonly word: SyncWord;
  /** Rising, with the bit at each. */
  readonly places: readonly number[];
  readonly bits: readonly number[];
  readonly differential: boolean;
  /** Where those are the bits behind a line filter: its delays. */
  readonly delays: readonly number[];
}

export function lineFilter({ stages }: Chain): LineFilter {
  let [from, taps, flip] = [stages.length, 1, 0];
  for (const stage of stages.toReversed()) {
    if (stage.kind !== "filter" || stage.feedback === undefined) break;
    const { delays, inverts } = stage.feedback;
    if (Math.clz32(taps) <= Math.max(...delays))
      throw new InputError(
        "its line codes and scramblers look back more than 30 bits in all, which no search can undo.",
      );
    taps = delays.reduce((product, delay) => product ^ (taps << delay), taps);
    flip = (flip & (delays.length + 1)) ^ Number(inverts);
    from--;
  }
  return { from, taps, flip };
}

/** The largest set of sent bits that never vary, or that only ever turn over together. */
function knownBits(stages: readonly Stage[], lengths: readonly number[]): Omit<Pattern, "word" | "delays"> {
  const send = openSender(new Chain(lengths, stages));
  const random = new Random(1);
  const frames = upTo(TRIALS).flatMap((trial) => {
    const bits = lengths[trial % 2 === 0 ? 0 : random.below(lengths.length)] as number;
    return send({ bytes: random.bits(bits), bits }) ?? [];
  });
  const [first] = frames;
  const groups = new Map<number, number[]>();
  for (const place of upTo(Math.min(...frames.map(({ bits }) => bits)))) {
    const own = getBit(first?.bytes as Uint8Array, place);
    const changes = frames.reduce((key, { bytes }) => 2 * key + (getBit(bytes, place) ^ own), 0);
    const group = groups.get(changes) ?? [];
    groups.set(changes, group);
    group.push(place);
  }
  const [changes, all] = [...groups].reduce((best, group) =>
    group[1].length > best[1].length ? group : best,
  );
  const places = all.slice(0, KNOWN_BITS.most);
  return {
    places,
    bits: places.map((place) => getBit(first?.bytes as Uint8Array, place)),
    differential: changes !== 0,
  };
}

/** One for each sync word of the chain. */
export function patternsOf(chain: Chain): Pattern[] {
  const at = chain.stages.findLastIndex(({ sync }) => sync !== undefined);
  return (chain.stages[at]?.sync ?? []).map((word) => {
    const lengths = word.follows === undefined ? chain.lengthsAt(at) : [word.follows];
    const direct = knownBits(chain.stages.slice(at), lengths);
    if (direct.places.length >= KNOWN_BITS.least) return { ...direct, word, delays: [] };
    const { from, taps, flip } = lineFilter(chain);
    const hidden = knownBits(chain.stages.slice(at, from), lengths);
    if (hidden.places.length < KNOWN_BITS.least) {
      throw new InputError(
        `the stages after the sync word leave ${hidden.places.length} of the sent bits the same in every frame, and a search needs ${KNOWN_BITS.least}. Lengthen the word, or put it later.`,
      );
    }
    const delays = upTo(31).filter((delay) => delay > 0 && ((taps >> delay) & 1) !== 0);
    const differential = hidden.differential || delays.length % 2 === 1;
    return { word, places: hidden.places, bits: hidden.bits.map((bit) => bit ^ flip), differential, delays };
  });
}

/** The longest run of evenly spaced places, of at most 32, as their indexes. */
export function evenRun(places: readonly number[]): number[] {
  const indexes = new Map(places.map((place, index) => [place, index]));
  let best: number[] = [0];
  for (const [index, last] of places.entries()) {
    for (const earlier of places.slice(0, index).reverse()) {
      const run: number[] = [];
      for (let place = last; indexes.has(place) && run.length < 32; place -= last - earlier)
        run.unshift(indexes.get(place) as number);
      const spacing = (each: readonly number[]): number =>
        (places[each[1] ?? 0] as number) - (places[each[0] ?? 0] as number);
      if (run.length > best.length || (run.length === best.length && spacing(run) <= spacing(best)))
        best = run;
    }
  }
  return best;
}
