import { type i32, max, min } from "../../../math/fixed/intrinsics.ts";
import type { DecoderGraph } from "./graph.kernel.ts";

/** What the decoders of single bits keep. They walk H by columns, and the order of rows does not matter. */
export interface HardState {
  /** Column c owns edges columnStart[c] up to columnStart[c + 1]. A shortened column owns none. */
  readonly columnStart: Int32Array;
  readonly edgeRow: Int32Array;
  /** By column: 1 for a 0, -1 for a 1, and 0 while erased. */
  readonly posteriors: Int16Array;
  /** By column: the bit that decoding started from. */
  readonly received: Uint8Array;
  /** By row: the sum of its decisions, with an erased bit as 0. */
  readonly syndrome: Uint8Array;
  /** By row: its erased bits, counted up to 2. */
  readonly erasures: Uint8Array;
  /** By edge, for Gallager's decoders: what the bit last told the check. */
  readonly told: Uint8Array;
  /** By row: the sum of `told` in bit 0, and that of the next iteration in bit 1. */
  readonly parity: Uint8Array;
  /** Whether a message bit was left erased. */
  undetermined: boolean;
}

function toggleRows(state: HardState, column: i32): void {
  const end = state.columnStart[column + 1] as i32;
  for (let edge = state.columnStart[column] as i32; edge < end; edge++) {
    const row = state.edgeRow[edge] as i32;
    state.syndrome[row] = (state.syndrome[row] as i32) ^ 1;
  }
}

export function decideBit(state: HardState, column: i32, bit: i32): void {
  if (bit !== (state.posteriors[column] as i32) >>> 31) toggleRows(state, column);
  state.posteriors[column] = 1 - (bit << 1);
}

function countErasures(graph: DecoderGraph, state: HardState): void {
  for (let row: i32 = 0; row < state.erasures.length; row++) state.erasures[row] = 0;
  for (let column: i32 = 0; column < state.posteriors.length; column++) {
    if ((state.posteriors[column] as i32) !== 0) continue;
    const end = state.columnStart[column + 1] as i32;
    for (let edge = state.columnStart[column] as i32; edge < end; edge++) {
      const row = state.edgeRow[edge] as i32;
      state.erasures[row] = min(2, (state.erasures[row] as i32) + 1);
    }
  }
  state.undetermined = false;
  for (let index: i32 = 0; index < graph.messageColumns.length; index++) {
    if ((state.posteriors[graph.messageColumns[index] as i32] as i32) === 0) state.undetermined = true;
  }
}

/** A column takes the sign of its first input that is not 0. */
export function beginErasure(graph: DecoderGraph, state: HardState, llr: Int8Array): void {
  const posteriors = state.posteriors;
  for (let row: i32 = 0; row < state.syndrome.length; row++) state.syndrome[row] = 0;
  for (let column: i32 = 0; column < posteriors.length; column++) posteriors[column] = 0;
  for (let index: i32 = 0; index < graph.shortenedColumns.length; index++) {
    posteriors[graph.shortenedColumns[index] as i32] = 1;
  }
  for (let index: i32 = 0; index < graph.sentColumns.length; index++) {
    const column = graph.sentColumns[index] as i32;
    const value = llr[index] as i32;
    if (column >= 0 && value !== 0 && (posteriors[column] as i32) === 0)
      decideBit(state, column, value >>> 31);
  }
  countErasures(graph, state);
}

/** One round: each bit that is alone erased in some check is filled, with 1 if any such check asks for 1. */
export function peelErasures(graph: DecoderGraph, state: HardState): void {
  for (let column: i32 = 0; column < state.posteriors.length; column++) {
    if ((state.posteriors[column] as i32) !== 0) continue;
    let asked: i32 = -1;
    const end = state.columnStart[column + 1] as i32;
    for (let edge = state.columnStart[column] as i32; edge < end; edge++) {
      const row = state.edgeRow[edge] as i32;
      if ((state.erasures[row] as i32) === 1) asked = max(asked, state.syndrome[row] as i32);
    }
    if (asked >= 0) decideBit(state, column, asked);
  }
  countErasures(graph, state);
}

export function canPeel(state: HardState): boolean {
  for (let row: i32 = 0; row < state.erasures.length; row++) {
    if ((state.erasures[row] as i32) === 1) return true;
  }
  return false;
}

/** The stop rule: the message is known, and every check holds, bar those left with two or more erasures. */
export function isHardDecoded(state: HardState): boolean {
  for (let row: i32 = 0; row < state.syndrome.length; row++) {
    const erasures = state.erasures[row] as i32;
    if (erasures < 2 && (erasures | (state.syndrome[row] as i32)) !== 0) return false;
  }
  return !state.undetermined;
}

/** Fills what erasures it can and takes the rest as 0, for the decoders that know only two values. */
export function beginHard(graph: DecoderGraph, state: HardState, llr: Int8Array): void {
  beginErasure(graph, state, llr);
  while (canPeel(state)) peelErasures(graph, state);
  for (let row: i32 = 0; row < state.syndrome.length; row++) {
    state.erasures[row] = 0;
    state.parity[row] = state.syndrome[row] as i32;
  }
  for (let column: i32 = 0; column < state.posteriors.length; column++) {
    const bit = (state.posteriors[column] as i32) >>> 31;
    state.posteriors[column] = 1 - (bit << 1);
    state.received[column] = bit;
    const end = state.columnStart[column + 1] as i32;
    for (let edge = state.columnStart[column] as i32; edge < end; edge++) state.told[edge] = bit;
  }
}

/**
 * How many of its other checks must dispute a bit before it tells a check the opposite of what was received:
 * b in Gallager 1960, ch. IV. Those against must outnumber those in favour by `margin`, or be all there are.
 * A lone dispute only ties with what was received, so it is never enough.
 */
export function gallagerVotes(degree: i32, margin: i32): i32 {
  return max(2, min(degree - 1, (degree + margin) >> 1));
}

/** One flooding iteration. A bit's decision follows the majority of its checks, and a tie what was received. */
export function iterateGallager(state: HardState, margin: i32): void {
  const edgeRow = state.edgeRow;
  const told = state.told;
  const parity = state.parity;
  for (let column: i32 = 0; column < state.received.length; column++) {
    const first = state.columnStart[column] as i32;
    const end = state.columnStart[column + 1] as i32;
    const received = state.received[column] as i32;
    const votes = gallagerVotes(end - first, margin);
    let against: i32 = 0;
    for (let edge = first; edge < end; edge++) {
      const disputes = ((parity[edgeRow[edge] as i32] as i32) ^ (told[edge] as i32) ^ received) & 1;
      told[edge] = disputes;
      against += disputes;
    }
    for (let edge = first; edge < end; edge++) {
      const row = edgeRow[edge] as i32;
      const bit = received ^ ((votes - 1 - against + (told[edge] as i32)) >>> 31);
      told[edge] = bit;
      parity[row] = (parity[row] as i32) ^ (bit << 1);
    }
    decideBit(state, column, received ^ ((end - first - (against << 1)) >>> 31));
  }
  for (let row: i32 = 0; row < parity.length; row++) parity[row] = (parity[row] as i32) >> 1;
}

/** Below any score. */
const NO_SCORE: i32 = -0x40000000;

/** Failed checks less those that hold, and 2 more for a bit that has left what was received. */
function flipScore(state: HardState, column: i32): i32 {
  const first = state.columnStart[column] as i32;
  const end = state.columnStart[column + 1] as i32;
  let failed: i32 = 0;
  for (let edge = first; edge < end; edge++) failed += state.parity[state.edgeRow[edge] as i32] as i32;
  const changed = ((state.posteriors[column] as i32) >>> 31) ^ (state.received[column] as i32);
  return failed === 0 ? NO_SCORE : ((failed + changed) << 1) - (end - first);
}

/** Among the bits in a failed check, flips at once all those with the highest score. */
export function iterateBitFlip(state: HardState): void {
  let highest: i32 = NO_SCORE + 1;
  for (let row: i32 = 0; row < state.parity.length; row++) state.parity[row] = state.syndrome[row] as i32;
  for (let column: i32 = 0; column < state.received.length; column++) {
    highest = max(highest, flipScore(state, column));
  }
  for (let column: i32 = 0; column < state.received.length; column++) {
    if (flipScore(state, column) === highest) {
      decideBit(state, column, ((state.posteriors[column] as i32) >>> 31) ^ 1);
    }
  }
}
