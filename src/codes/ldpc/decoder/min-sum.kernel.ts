import { type i32, max, min } from "../../../math/fixed/intrinsics.ts";
import type { DecoderGraph } from "./graph.kernel.ts";
import { type SoftState, saturatePosterior, updatedPosterior } from "./soft.kernel.ts";

/** The size of a check's message, from the least size among its other bits. */
export function minSumSize(least: i32, sixteenths: i32, offset: i32, checkMax: i32): i32 {
  return correctedSize(least, sixteenths, 8, offset, checkMax);
}

/** The same, where `bias` sixteenths are added before the fraction is dropped. */
function correctedSize(least: i32, sixteenths: i32, bias: i32, offset: i32, checkMax: i32): i32 {
  return min(checkMax, max(0, ((Math.imul(least, sixteenths) + bias) >> 4) - offset));
}

/** The size that is sent for each least size. `rounded` gives the level for each size up to the cap. */
export function fillSizes(
  sizes: Int16Array,
  sixteenths: i32,
  bias: i32,
  offset: i32,
  rounded: Int16Array,
): void {
  for (let least: i32 = 0; least < sizes.length; least++)
    sizes[least] = rounded[correctedSize(least, sixteenths, bias, offset, rounded.length - 1)] as i32;
}

/**
 * Leaves on each edge of a check what its bit tells the check. Returns the least size in bits 0 to 14, the next in
 * bits 15 to 29, both at most `most`, and the product of the signs as its own sign.
 */
export function variableToCheck(
  edgeColumn: Int32Array,
  posteriors: Int16Array,
  messages: Int16Array,
  first: i32,
  end: i32,
  floor: i32,
  limit: i32,
  most: i32,
): i32 {
  let least: i32 = most;
  let second: i32 = most;
  let signs: i32 = 0;
  for (let edge: i32 = first; edge < end; edge = (edge + 1) | 0) {
    let value = ((posteriors[edgeColumn[edge] as i32] as i32) - (messages[edge] as i32)) | 0;
    let size = ((value ^ (value >> 31)) - (value >> 31)) | 0;
    if (size > limit) {
      size = value < 0 ? -floor : limit;
      value = value < 0 ? floor : limit;
    }
    messages[edge] = value;
    signs ^= value;
    const drop = (size - least) & ((size - least) >> 31);
    const beaten = (size - drop - second) | 0;
    least = (least + drop) | 0;
    second = (second + (beaten & (beaten >> 31))) | 0;
  }
  return (signs & (1 << 31)) | (second << 15) | least;
}

/** The check's message to a bit that told it `value`. The bit with the least size gets `extra` more. */
function checkMessage(value: i32, minima: i32, usual: i32, extra: i32): i32 {
  const isLeast = (Math.imul(value, value) - (Math.imul(minima & 0x7fff, minima & 0x7fff) + 1)) >> 31;
  const negative = (minima ^ value) >> 31;
  return (((usual + (extra & isLeast)) ^ negative) - negative) | 0;
}

/** The layered schedule's second pass over a check. */
export function checkToVariable(
  edgeColumn: Int32Array,
  posteriors: Int16Array,
  messages: Int16Array,
  first: i32,
  end: i32,
  floor: i32,
  limit: i32,
  frozenFrom: i32,
  sizes: Int16Array,
  minima: i32,
): void {
  const usual = sizes[minima & 0x7fff] as i32;
  const extra = ((sizes[(minima >> 15) & 0x7fff] as i32) - usual) | 0;
  for (let edge: i32 = first; edge < end; edge = (edge + 1) | 0) {
    const value = messages[edge] as i32;
    const message = checkMessage(value, minima, usual, extra);
    const column = edgeColumn[edge] as i32;
    messages[edge] = message;
    posteriors[column] = updatedPosterior(
      posteriors[column] as i32,
      (value + message) | 0,
      floor,
      limit,
      frozenFrom,
    );
  }
}

/** The flooding schedule's. */
function sumAnswers(
  graph: DecoderGraph,
  state: SoftState,
  first: i32,
  end: i32,
  sizes: Int16Array,
  minima: i32,
): void {
  const usual = sizes[minima & 0x7fff] as i32;
  const extra = ((sizes[(minima >> 15) & 0x7fff] as i32) - usual) | 0;
  for (let edge: i32 = first; edge < end; edge++) {
    const message = checkMessage(state.messages[edge] as i32, minima, usual, extra);
    const column = graph.edgeColumn[edge] as i32;
    state.messages[edge] = message;
    state.sums[column] = saturatePosterior(state, (state.sums[column] as i32) + message);
  }
}

/**
 * One iteration: Gallager 1960, ch. IV, eq. 4.6, with f(Σ f(x)) taken as min x and then corrected by `sizes`,
 * whose last entry serves for all above it. Signs and minima are unpredictable, so they are found by masks
 * and not by branches.
 */
export function iterateMinSum(graph: DecoderGraph, state: SoftState, sizes: Int16Array): void {
  const rowStart = graph.rowStart;
  const edgeColumn = graph.edgeColumn;
  const posteriors = state.posteriors;
  const messages = state.messages;
  const floor = state.posteriorMin | 0;
  const limit = state.posteriorMax | 0;
  if (state.flooding) state.sums.set(state.channel);
  for (let row: i32 = 1; row < rowStart.length; row++) {
    const first = rowStart[row - 1] as i32;
    const end = rowStart[row] as i32;
    const minima = variableToCheck(
      edgeColumn,
      posteriors,
      messages,
      first,
      end,
      floor,
      limit,
      sizes.length - 1,
    );
    if (state.flooding) sumAnswers(graph, state, first, end, sizes, minima);
    else
      checkToVariable(
        edgeColumn,
        posteriors,
        messages,
        first,
        end,
        floor,
        limit,
        state.frozenFrom,
        sizes,
        minima,
      );
  }
  if (state.flooding) posteriors.set(state.sums);
}
