import { getBit, xorBit, xorBits } from "../../math/algebra/bits.kernel.ts";
import { clz, type i32 } from "../../math/fixed/intrinsics.ts";

/** A marker stands between every `spacing` bits of the outer codeword, and none at either end. */
export interface MarkerLayout {
  readonly codeBits: i32;
  readonly spacing: i32;
  readonly markerBits: i32;
  /** A power of two of them, to choose among. */
  readonly markers: Uint8Array;
}

/**
 * The marker that follows `index` bits of the outer codeword, by the top bits of (index + 1)^8 modulo 2^32. That
 * needs no state and no constant, so a sender can work from either end in a few instructions. Frozen.
 */
function markerAt(layout: MarkerLayout, index: i32): i32 {
  let power: i32 = index + 1;
  for (let squarings: i32 = 0; squarings < 3; squarings++) power = Math.imul(power, power);
  return layout.markers[(power >>> 1) >> clz(layout.markers.length)] as i32;
}

export function insertMarkers(layout: MarkerLayout, codeword: Uint8Array, frame: Uint8Array): void {
  frame.fill(0);
  for (let index: i32 = 0, at: i32 = 0; index < layout.codeBits; index++) {
    if (index > 0 && index % layout.spacing === 0) {
      xorBits(frame, at, layout.markerBits, markerAt(layout, index));
      at += layout.markerBits;
    }
    xorBit(frame, at++, getBit(codeword, index));
  }
}

/** The LLRs of the outer codeword. */
export function stripMarkers(layout: MarkerLayout, llr: Int8Array, outer: Int8Array): void {
  for (let index: i32 = 0, at: i32 = 0, run: i32 = 0; index < layout.codeBits; index++, run++) {
    if (run === layout.spacing) {
      at += layout.markerBits;
      run = 0;
    }
    outer[index] = llr[at++] as i32;
  }
}

/** From what the outer code says of its bits, to what is known of the frame's. */
export function spreadBeliefs(layout: MarkerLayout, outer: Int16Array, out: Int16Array): void {
  for (let index: i32 = 0, at: i32 = 0, run: i32 = 0; index < layout.codeBits; index++, run++) {
    if (run === layout.spacing) {
      const marker: i32 = markerAt(layout, index);
      for (let bit: i32 = layout.markerBits - 1; bit >= 0; bit--)
        out[at++] = ((marker >> bit) & 1) === 0 ? 32767 : -32767;
      run = 0;
    }
    out[at++] = outer[index] as i32;
  }
}
