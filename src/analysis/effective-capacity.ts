import type { Channel } from "../channels/channel.ts";
import { KNOWN_ZERO } from "../core/chain/frame.kernel.ts";
import { setBit } from "../math/algebra/bits.kernel.ts";
import { sum } from "../math/numeric/arrays.ts";
import { Random } from "../math/random.ts";
import { beginMarkers, nextMarked } from "../stages/placement/marker.kernel.ts";
import { type MarkerLayout, markersOf } from "../stages/placement/marker.ts";
import { type Framing, measuredBits, sampleLlrs, WIDE } from "./sample-channel.ts";

/** Random bits with markers among them. Every layout draws as many numbers, so that all meet the same noise. */
function markedFraming(layout: MarkerLayout, sentBits: number): Framing {
  const markers = markersOf(layout);
  beginMarkers(markers);
  const foreknown = new Int16Array(sentBits).map(() => {
    const place = nextMarked(markers);
    if (place >= 0) return 0;
    return place === KNOWN_ZERO ? WIDE.llrMax : -WIDE.llrMax;
  });
  const drawWord = (random: Random): Uint8Array => {
    const word = random.bits(sentBits);
    for (const [bit, known] of foreknown.entries()) if (known !== 0) setBit(word, bit, Number(known < 0));
    return word;
  };
  return { sentBits, drawWord, foreknown };
}

export interface EffectiveCapacity {
  /** The share of the sent bits that are the outer code's. */
  readonly innerRate: number;
  /** The information in the LLR of such a bit, which is the highest rate of an outer code. */
  readonly outerRate: number;
  /** Their product, in bits a sent bit. */
  readonly effectiveCapacity: number;
}

/** Of the channel that an outer code sees through markers and one pass of the resynchroniser (Ratzer 2003, 7.3). */
export function effectiveCapacity(
  channel: Channel,
  layout: MarkerLayout,
  sentBits: number,
  seed: number,
): EffectiveCapacity {
  const framing = markedFraming(layout, sentBits);
  const law = sampleLlrs(channel, framing, WIDE, new Random(seed));
  const doubts = law.map(
    (chance, at) => chance && chance * Math.log2(1 + (law.at(-1 - at) as number) / chance),
  );
  const [innerRate, outerRate] = [measuredBits(framing).length / sentBits, 1 - sum(doubts)];
  return { innerRate, outerRate, effectiveCapacity: innerRate * outerRate };
}
