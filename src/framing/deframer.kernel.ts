import type { i32 } from "../math/fixed/intrinsics.ts";
import {
  beginSyncSearch,
  matchFrom,
  nextMatch,
  type SyncSearch,
  stepPastNoise,
  takeFrame,
} from "./sync.kernel.ts";

/** The next frame may start so many samples before the last one's end, as it does after a slip of the clock. */
const OVERLAP: i32 = 8;

/** Finds frames by their sync word, and runs the chain backward on each. */
export interface SyncDeframer {
  readonly search: SyncSearch;
  readonly llr: Int8Array;
  /** For each form of frame, the samples of its shortest, which hold its header. */
  readonly headerSamples: Int32Array;
  /** The samples of the frame whose start is in `llr`, or -1. */
  readonly measure: (form: i32) => i32;
  /** Whether the frame in `llr` holds a packet. */
  readonly open: (form: i32, samples: i32) => boolean;
  /** The match at the cursor, or -1, and its frame's samples, or 0 until its header is read. */
  pattern: i32;
  samples: i32;
}

export function beginDeframing(deframer: SyncDeframer): void {
  beginSyncSearch(deframer.search);
  deframer.pattern = -1;
}

/** True where the newest sample has been dealt with, and `nextPacket` would find nothing. */
export function passNoise(deframer: SyncDeframer): boolean {
  return deframer.pattern < 0 && stepPastNoise(deframer.search);
}

function takeMatch(deframer: SyncDeframer, pattern: i32): void {
  deframer.pattern = pattern;
  if (pattern >= 0) deframer.samples = deframer.search.patterns.lengths[pattern] as i32;
}

/**
 * Goes on to the next packet, and gives how many samples ago it started, or 0 where it needs more samples. The cursor
 * waits at a match until its frame is whole, and then searches all of that frame again, so a false header hides nothing.
 */
export function nextPacket(deframer: SyncDeframer, isLast: boolean): i32 {
  const search = deframer.search;
  let ago: i32 = 0;
  while (ago === 0) {
    if (deframer.pattern < 0) {
      takeMatch(deframer, nextMatch(search));
      if (deframer.pattern < 0) return 0;
    }
    const pattern: i32 = deframer.pattern;
    const form = search.patterns.forms[pattern] as i32;
    const isMeasured: boolean = deframer.samples > 0;
    const needed: i32 = isMeasured ? deframer.samples : (deframer.headerSamples[form] as i32);
    if (search.window.held < needed && !isLast) return 0;
    const isTaken: boolean = search.window.held >= needed && takeFrame(search, pattern, needed, deframer.llr);
    deframer.samples = isTaken && !isMeasured ? deframer.measure(form) : 0;
    if (isTaken && isMeasured && deframer.open(form, needed)) {
      deframer.pattern = -1;
      search.skip = needed - OVERLAP;
      ago = search.window.held;
    } else if (deframer.samples <= 0) {
      takeMatch(deframer, matchFrom(search, pattern + 1));
    }
  }
  return ago;
}
