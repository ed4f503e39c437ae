import { abs, divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";

/** A bit that is surely 0 has this value, and one that is surely 1 its negative. */
export const SURE: i32 = 256;

/** How far a value lies from the vertex whose sign, as 0 or -1, is `negative`. */
function distanceFrom(value: i32, negative: i32): i32 {
  return SURE - ((value ^ negative) - negative);
}

/** The sign of one place of the nearest vertex of odd parity. */
function oddSign(value: i32, place: i32, flipped: i32): i32 {
  return place === flipped ? ~(value >> 31) : value >> 31;
}

/**
 * Writes the point nearest to `values` in the hull of the words of even parity. At most one of Feldman's inequalities
 * is broken: that of the nearest odd vertex. Its face is a simplex, and Michelot's method (1986) projects on that with
 * no sort.
 */
export function projectOnParity(values: Int16Array, degree: i32, nearest: Int16Array): void {
  let signs: i32 = 0;
  let weakest: i32 = 0;
  for (let place: i32 = 0; place < degree; place++) {
    signs ^= values[place] as i32;
    if (abs(values[place] as i32) < abs(values[weakest] as i32)) weakest = place;
  }
  const flipped: i32 = signs < 0 ? -1 : weakest;
  let total: i32 = 0;
  let least: i32 = 0x7fff;
  for (let place: i32 = 0; place < degree; place++) {
    const distance: i32 = distanceFrom(values[place] as i32, oddSign(values[place] as i32, place, flipped));
    nearest[place] = distance;
    total += max(0, distance);
    least = min(least, 0 - distance);
  }
  if (total >= SURE << 1) {
    for (let place: i32 = 0; place < degree; place++) nearest[place] = clip(values[place] as i32, SURE);
    return;
  }
  // The shift that makes the positive distances add up to one edge of the cube. It falls to that from above.
  let shift: i32 = (SURE << 1) + least;
  let before: i32 = shift + 1;
  while (shift < before) {
    let lacking: i32 = SURE << 1;
    let count: i32 = 0;
    for (let place: i32 = 0; place < degree; place++) {
      if ((nearest[place] as i32) + shift < 0) continue;
      lacking -= nearest[place] as i32;
      count++;
    }
    before = shift;
    shift = divide(lacking + (count >> 1), max(1, count));
  }
  for (let place: i32 = 0; place < degree; place++) {
    const negative: i32 = oddSign(values[place] as i32, place, flipped);
    nearest[place] = ((SURE - max(0, (nearest[place] as i32) + shift)) ^ negative) - negative;
  }
}
