import { abs, type i32, max, min } from "../../../../math/fixed/intrinsics.ts";
import { clip } from "../../../../math/fixed/saturate.kernel.ts";
import { type Lanes, lanesInWord, placeOfLane } from "./lanes.kernel.ts";

/**
 * Layered min-sum in the arithmetic that suits bit planes, written a bit at a time. Posteriors count half steps, and
 * messages whole ones. An input is odd, so halving a size takes half a step from it: that is the offset. An erased
 * bit stays even. Posteriors have room for all their messages, so nothing saturates.
 */
export interface SlicedMinSum {
  readonly lanes: Lanes;
  /** Block row r owns the circulants from firstCirculant[r] up to firstCirculant[r + 1]. */
  readonly firstCirculant: Int32Array;
  /** Of each circulant: the first column of its block, and its shift. */
  readonly bases: Int32Array;
  readonly shifts: Int32Array;
  readonly sentColumns: Int32Array;
  readonly shortenedColumns: Int32Array;
  /** The posterior that an LLR of each size starts as. The last is the largest. */
  readonly levels: Uint8Array;
  /** A shortened bit starts so high that it always sends the largest message. */
  readonly certain: i32;
  readonly checkMax: i32;
  readonly posteriors: Int16Array;
  /** By circulant, then row. */
  readonly messages: Int8Array;
  /** What the present layer adds to its messages: by lane, then circulant. */
  readonly changes: Int16Array;
}

export function beginSliced(state: SlicedMinSum, llr: Int8Array): void {
  const posteriors = state.posteriors;
  const largest = state.levels[state.levels.length - 1] as i32;
  posteriors.fill(0);
  state.messages.fill(0);
  for (let index: i32 = 0; index < state.sentColumns.length; index++) {
    const column = state.sentColumns[index] as i32;
    if (column < 0) continue;
    const value = llr[index] as i32;
    const level = state.levels[abs(value)] as i32;
    posteriors[column] = clip((posteriors[column] as i32) + (value < 0 ? -level : level), largest);
  }
  for (let index: i32 = 0; index < state.shortenedColumns.length; index++)
    posteriors[state.shortenedColumns[index] as i32] = state.certain;
}

function columnAt(state: SlicedMinSum, circulant: i32, row: i32): i32 {
  const place = row + (state.shifts[circulant] as i32);
  return (state.bases[circulant] as i32) + (place < state.lanes.z ? place : place - state.lanes.z);
}

/** What a bit tells a check. */
function heardAt(state: SlicedMinSum, circulant: i32, row: i32): i32 {
  const message = state.messages[Math.imul(circulant, state.lanes.z) + row] as i32;
  return (state.posteriors[columnAt(state, circulant, row)] as i32) - (message << 1);
}

/** An erased bit loses a whole step, but never its last, or erasures would fade out along a chain of checks. */
function stepsOf(heard: i32): i32 {
  const size = abs(heard);
  return size > 2 ? (size - 1) >> 1 : size >> 1;
}

function findChanges(state: SlicedMinSum, first: i32, end: i32, row: i32, changesAt: i32): void {
  let least = state.checkMax;
  let second = state.checkMax;
  let signs: i32 = 0;
  for (let circulant = first; circulant < end; circulant++) {
    const heard = heardAt(state, circulant, row);
    second = min(second, max(least, stepsOf(heard)));
    least = min(least, stepsOf(heard));
    signs ^= heard;
  }
  for (let circulant = first; circulant < end; circulant++) {
    const heard = heardAt(state, circulant, row);
    const size = stepsOf(heard) === least ? second : least;
    const at = Math.imul(circulant, state.lanes.z) + row;
    const message = (signs ^ heard) < 0 ? -size : size;
    state.changes[changesAt + circulant - first] = message - (state.messages[at] as i32);
    state.messages[at] = message;
  }
}

/** A layer is the rows of one word. They all hear their bits before any of them answers. */
function updateLayer(state: SlicedMinSum, first: i32, end: i32, word: i32): void {
  const count = lanesInWord(state.lanes, word);
  for (let lane: i32 = 0; lane < count; lane++)
    findChanges(state, first, end, placeOfLane(state.lanes, word, lane), Math.imul(lane, end - first));
  let at: i32 = 0;
  for (let lane: i32 = 0; lane < count; lane++) {
    for (let circulant = first; circulant < end; circulant++) {
      const column = columnAt(state, circulant, placeOfLane(state.lanes, word, lane));
      state.posteriors[column] = (state.posteriors[column] as i32) + ((state.changes[at] as i32) << 1);
      at++;
    }
  }
}

export function iterateSliced(state: SlicedMinSum): void {
  for (let blockRow: i32 = 1; blockRow < state.firstCirculant.length; blockRow++) {
    for (let word: i32 = 0; word < state.lanes.blockWords; word++)
      updateLayer(
        state,
        state.firstCirculant[blockRow - 1] as i32,
        state.firstCirculant[blockRow] as i32,
        word,
      );
  }
}

/** The stop rule: the signs make a codeword, and no bit is still erased. */
export function isSlicedDecoded(state: SlicedMinSum): boolean {
  for (let blockRow: i32 = 1; blockRow < state.firstCirculant.length; blockRow++) {
    const end = state.firstCirculant[blockRow] as i32;
    for (let row: i32 = 0; row < state.lanes.z; row++) {
      let signs: i32 = 0;
      for (let circulant = state.firstCirculant[blockRow - 1] as i32; circulant < end; circulant++)
        signs ^= state.posteriors[columnAt(state, circulant, row)] as i32;
      if (signs < 0) return false;
    }
  }
  for (let column: i32 = 0; column < state.posteriors.length; column++)
    if ((state.posteriors[column] as i32) === 0) return false;
  return true;
}

export function stepSliced(state: SlicedMinSum): boolean {
  iterateSliced(state);
  return isSlicedDecoded(state);
}
