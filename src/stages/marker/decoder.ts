import type { Decoder } from "../../core/code.ts";
import { wrapDecoder } from "../../core/decoding/wrap.ts";
import { type MarkerLayout, spreadBeliefs, stripMarkers } from "./marker.kernel.ts";

/** The outer decoder, behind frames that hold markers. It tells a detector where they are. */
export function markerDecoder(layout: MarkerLayout, sentBits: number, outer: Decoder): Decoder {
  const { codeBits, spacing, markerBits } = layout;
  const foreknown = new Int16Array(sentBits);
  spreadBeliefs(layout, new Int16Array(codeBits), foreknown);
  const placeOf = (index: number): number => index + markerBits * Math.floor(index / spacing);
  const decoder = wrapDecoder(outer, {
    sentBits: codeBits,
    unwrap: (llr, inner) => stripMarkers(layout, llr, inner),
    unwrapFloat: (llr, inner) => inner.set(inner.map((_, index) => llr[placeOf(index)] as number)),
    spread: (beliefs, out) => spreadBeliefs(layout, beliefs, out),
    spreadFloat(beliefs, out) {
      out.set(foreknown);
      for (const [index, llr] of beliefs.entries()) out[placeOf(index)] = llr;
    },
  });
  return { ...decoder, foreknown };
}
