import { KNOWN_ZERO } from "../../core/chain/frame.kernel.ts";
import { clz, type i32, within } from "../../math/fixed/intrinsics.ts";

/** A marker stands between every `spacing` bits, and none at either end. */
export interface Markers {
  readonly spacing: i32;
  readonly markerBits: i32;
  /** A power of two of them, to choose among. */
  readonly markers: Uint8Array;
  index: i32;
  /** Bits until the end of the next marker. */
  left: i32;
}

/**
 * The marker that follows `index` bits, by the top bits of (index + 1)^8 modulo 2^32. That needs no state
 * and no constant, so a sender can work from either end in a few instructions. Frozen.
 */
function markerAfter(markers: Markers, index: i32): i32 {
  if (markers.markers.length === 1) return markers.markers[0] as i32;
  let power: i32 = index + 1;
  for (let squarings: i32 = 0; squarings < 3; squarings++) power = Math.imul(power, power);
  return markers.markers[(power >>> 1) >> clz(markers.markers.length)] as i32;
}

export function beginMarkers(markers: Markers): void {
  markers.index = 0;
  markers.left = markers.spacing + markers.markerBits;
}

export function nextMarked(markers: Markers): i32 {
  const left: i32 = within(markers.left - 1, 0, markers.spacing + markers.markerBits);
  markers.left = left === 0 ? markers.spacing + markers.markerBits : left;
  if (left < markers.markerBits) return KNOWN_ZERO - ((markerAfter(markers, markers.index) >> left) & 1);
  const place: i32 = markers.index;
  markers.index++;
  return place;
}
