import type { ChainCode } from "../core/chain/code.ts";
import { syncSearch } from "../framing/search.ts";
import { beginSyncSearch, nextMatch } from "../framing/sync.kernel.ts";
import { SURE_CHANCE, squareFor } from "../framing/thresholds.ts";
import { holdFloat } from "../framing/window.kernel.ts";
import { popcnt } from "../math/fixed/intrinsics.ts";

/** How seldom Gaussian noise gives a clear match at one place. Random bits reach the second score about as seldom as the first. */
const CLEAR_CHANCE = { soft: 1e-7, hard: 1e-14 };
/** A deframer allows more wrong signs so as to miss no frame, which takes it far longer. */
const MOST_WRONG_SHARE = 0.25;

export interface SyncMatch {
  /** Of its frame's first sample. */
  readonly position: number;
  readonly inverted: boolean;
  readonly score: number;
  /** Whether it is unlikely to be noise, even in a long recording. */
  readonly isClear: boolean;
}

/** Where a link's sync word may be, the clearest first. Nothing is decoded. */
export function syncMatches(link: ChainCode, samples: Float32Array): SyncMatch[] {
  const search = syncSearch(link.formatDecodings({}));
  const words = new Int32Array(samples.buffer, samples.byteOffset, samples.length);
  const matches: SyncMatch[] = [];
  const { tolerances, masks, starts, sureScores } = search.patterns;
  tolerances.set(
    tolerances.map((most, pattern) => Math.min(most, MOST_WRONG_SHARE * popcnt(masks[pattern] as number))),
  );
  const size = Math.abs(samples[0] ?? 0);
  const chance = samples.every((sample) => Math.abs(sample) === size) ? CLEAR_CHANCE.hard : CLEAR_CHANCE.soft;
  const clearScores = Array.from(sureScores, (sure, pattern) => {
    const bits = search.knownBits - (starts[pattern] as number);
    return (sure * squareFor(chance, bits)) / squareFor(SURE_CHANCE, bits);
  });
  beginSyncSearch(search);
  for (let count = 1; count <= words.length; count++) {
    holdFloat(search.window, (words[count - 1] as number) >>> 16);
    for (let pattern = nextMatch(search); pattern >= 0; pattern = nextMatch(search)) {
      const { score, inverted, window } = search;
      const isClear = score >= (clearScores[pattern] as number);
      matches.push({ position: count - window.held, inverted, score, isClear });
    }
  }
  return matches.sort((a, b) => b.score - a.score);
}
