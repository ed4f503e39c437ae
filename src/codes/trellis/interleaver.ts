import type { Recipe } from "../../core/recipe.ts";
import { intRange } from "../../math/numeric/arrays.ts";
import { Random } from "../../math/random.ts";

/** More gains little, and takes long to find. */
const USUAL_MOST_SPREAD = 48;

export interface Interleaver {
  readonly order: Int32Array;
  readonly spread: number;
}

/**
 * An S-random permutation (Divsalar and Pollara 1995): values at most `spread` places apart differ by more than
 * `spread`. Undefined where the search gets stuck.
 */
export function sRandom(length: number, spread: number, random: Random): Int32Array | undefined {
  const order = random.shuffle(intRange(0, length));
  /** By value: how many of the last `spread` values lie too close to it. */
  const blocked = new Int32Array(length);
  const isFree = (place: number): boolean => blocked[order[place] as number] === 0;
  const block = (place: number, change: number): void => {
    const value = order[place] as number;
    for (let near = Math.max(0, value - spread); near <= Math.min(length - 1, value + spread); near++)
      blocked[near] = (blocked[near] as number) + change;
  };
  const fitsAt = (place: number, value: number): boolean =>
    order
      .subarray(Math.max(0, place - spread), place + spread + 1)
      .every((other) => other === order[place] || Math.abs(other - value) > spread);
  for (let place = 0; place < length; place++) {
    const value = order[place] as number;
    let other = place;
    while (other < length && !isFree(other)) other++;
    // Where nothing that is left fits here, trade with an earlier place.
    if (other === length) {
      other = place - spread - 1;
      while (other >= 0 && !(isFree(other) && fitsAt(other, value))) other--;
      if (other < 0) return undefined;
    }
    order[place] = order[other] as number;
    order[other] = value;
    block(place, 1);
    if (place >= spread) block(place - spread, -1);
  }
  return order;
}

/** Reads `seed` and `spread`, the last keys of a recipe. Left out, the spread is the widest that is soon found. */
export function readInterleaver(recipe: Recipe, length: number): Interleaver {
  const seed = recipe.seed();
  const widest = Math.floor(Math.sqrt(length / 2));
  const first = recipe.integer("spread", { min: 0, max: widest }, Math.min(widest, USUAL_MOST_SPREAD));
  recipe.finish();
  for (let spread = first; ; spread--) {
    const order = sRandom(length, spread, new Random(seed, spread));
    if (order !== undefined) return { order, spread };
    if (recipe.has("spread"))
      throw recipe.error("no interleaver of that spread was found. Lower it, or change the seed.");
  }
}
