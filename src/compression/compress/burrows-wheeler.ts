import { suffixArray } from "./suffix-array.ts";

/** The byte before each suffix of a text, in sorted order, starting with the empty suffix. */
export interface Sorted {
  readonly bytes: Uint8Array;
  /** The rank of the whole text, from 1. No byte comes before it, so `bytes` leaves that place out. */
  readonly origin: number;
}

/** The transform of Burrows and Wheeler 1994, for a text of one byte or more. */
export function sortBlock(text: Uint8Array): Sorted {
  const bytes = new Uint8Array(text.length);
  bytes[0] = text.at(-1) as number;
  let [origin, filled] = [0, 1];
  for (const at of suffixArray(text, 256)) {
    if (at === 0) origin = filled;
    else bytes[filled++] = text[at - 1] as number;
  }
  return { bytes, origin };
}

export function countBytes(bytes: Uint8Array): Int32Array {
  const counts = new Int32Array(256);
  for (const byte of bytes) counts[byte] = (counts[byte] as number) + 1;
  return counts;
}

export function unsortBlock({ bytes, origin }: Sorted): Uint8Array {
  let total = 1;
  const nextRank = countBytes(bytes).map((count) => {
    total += count;
    return total - count;
  });
  const longer = new Int32Array(bytes.length);
  bytes.forEach((byte, place) => {
    const rank = nextRank[byte] as number;
    nextRank[byte] = rank + 1;
    longer[place] = rank < origin ? rank : rank - 1;
  });
  const text = new Uint8Array(bytes.length);
  for (let at = text.length - 1, place = 0; at >= 0; at--, place = longer[place] as number)
    text[at] = bytes[place] as number;
  return text;
}
