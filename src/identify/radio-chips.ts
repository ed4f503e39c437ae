// Each product picks its own sync word for a CC11xx, so it is read from between a preamble and a CRC that holds.

import { createSender } from "../library/link.ts";
import { packBits, toHex } from "../math/algebra/bits.ts";
import { upTo } from "../math/numeric/arrays.ts";

const LEAST_PREAMBLE = 20;
const MOST_PREAMBLES = 64;
/** A sync word may begin as the preamble ended, for this many bits. */
const OVERLAP = 8;
const USUAL_SYNC_BYTES = 4;

function preambleEnds(bits: Uint8Array): number[] {
  const ends: number[] = [];
  for (let at = 1, run = 1; at < bits.length && ends.length < MOST_PREAMBLES; at++, run++) {
    if (bits[at] !== bits[at - 1]) continue;
    if (run >= LEAST_PREAMBLE) ends.push(at);
    run = 0;
  }
  return ends;
}

/** CODEs of `cc11xx` whose sync word stands before at least two whole packets, since one may pass by chance. */
export function searchRadioChips(samples: Float32Array): string[] {
  const bits = Uint8Array.from(samples, (sample) => Number(sample < 0));
  const send = createSender("cc11xx");
  const body = (payload: Uint8Array): Uint8Array => send(payload).subarray(USUAL_SYNC_BYTES);
  const whitening = body(new Uint8Array(255)).map((byte, at) => (at === 0 ? byte ^ 255 : byte));
  const syncBefore = (start: number, syncBytes: number, flip: number): string[] => {
    const heard = packBits(bits.slice(start, start + 8 * (syncBytes + 258)).map((bit) => bit ^ flip));
    const plain = heard.subarray(syncBytes).map((byte, at) => byte ^ (whitening[at] ?? 0));
    const length = plain[0] ?? 0;
    if (length === 0 || length + 3 > plain.length) return [];
    const holds = body(plain.subarray(1, 1 + length)).every((byte, at) => byte === heard[syncBytes + at]);
    return holds ? [toHex(heard.subarray(0, syncBytes))] : [];
  };
  const words = preambleEnds(bits).flatMap((end) =>
    upTo(OVERLAP).flatMap((back) =>
      [4, 2].flatMap((size) => [0, 1].flatMap((flip) => syncBefore(end - back, size, flip))),
    ),
  );
  return [...new Set(words.filter((word, at) => words.indexOf(word) < at))].map(
    (word) => `cc11xx:sync=${word}`,
  );
}
