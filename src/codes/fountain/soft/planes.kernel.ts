import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import type { FountainGraph } from "./graph.kernel.ts";
import { type BitPlane, FINE_SHIFT } from "./sum-product.kernel.ts";

// A frame holds the symbols of the graph's rows in order. A plane is bit `bit` of each, out of `bits`.

/** Rows past the end of the frame are erased. */
export function loadBitPlane(
  graph: FountainGraph,
  plane: BitPlane,
  llr: Int8Array,
  llrMax: i32,
  bit: i32,
  bits: i32,
): void {
  let place: i32 = bit;
  for (let row: i32 = graph.checks; row < graph.rows; row++) {
    plane.channel[row] = place < llr.length ? clip(llr[place] as i32, llrMax) : 0;
    place += bits;
  }
}

/** Adds to what was heard of a row before. */
export function addChannelLlr(plane: BitPlane, row: i32, llr: i32, llrMax: i32): void {
  plane.channel[row] = clip((plane.channel[row] as i32) + llr, llrMax);
}

/** Ndzana's χ (2009, section 3.2.2), in steps of the input. */
export function bitPlaneExtrinsic(
  graph: FountainGraph,
  plane: BitPlane,
  out: Int16Array,
  bit: i32,
  bits: i32,
): void {
  const half: i32 = 1 << (FINE_SHIFT - 1);
  let row: i32 = graph.checks;
  for (let place: i32 = bit; place < out.length; place += bits) {
    const fine = plane.extrinsic[row++] as i32;
    out[place] = fine < 0 ? -((half - fine) >> FINE_SHIFT) : (fine + half) >> FINE_SHIFT;
  }
}
