import { abs, type i32, min } from "../../../math/fixed/intrinsics.ts";
import { saturate } from "../../../math/fixed/saturate.kernel.ts";
import type { DecoderGraph } from "./graph.kernel.ts";
import { type SoftState, updatedPosterior } from "./soft.kernel.ts";

/** A sum of weights stops here. Even less the heaviest weight, it gives a message of 0. */
export const WEIGHT_SUM_MAX: i32 = 0x40000000;

/** f of a size. A size beyond any message is certain, and weighs nothing. */
function weightOf(f: Int32Array, value: i32): i32 {
  const place = abs(value) << 1;
  return place < f.length ? (f[place] as i32) : 0;
}

/** f is its own inverse, so the size is the number of half-way entries that the sum does not exceed. */
export function sizeOfWeight(f: Int32Array, sum: i32): i32 {
  let low: i32 = 0;
  let high: i32 = f.length >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sum <= (f[(middle << 1) + 1] as i32)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One iteration of Gallager 1960, ch. IV, eq. 4.6. Entry i of `f` is f at i/2 steps, from 0 to checkMax. */
export function iterateSumProduct(graph: DecoderGraph, state: SoftState, f: Int32Array): void {
  const edgeColumn = graph.edgeColumn;
  const posteriors = state.posteriors;
  const sums = state.sums;
  const messages = state.messages;
  const incoming = state.incoming;
  const limit = state.posteriorMax;
  if (state.flooding) sums.set(state.channel);
  for (let row: i32 = 1; row < graph.rowStart.length; row++) {
    const first = graph.rowStart[row - 1] as i32;
    const end = graph.rowStart[row] as i32;
    let total: i32 = 0;
    let signs: i32 = 0;
    for (let edge: i32 = first; edge < end; edge++) {
      const value = saturate((posteriors[edgeColumn[edge] as i32] as i32) - (messages[edge] as i32), limit);
      incoming[edge - first] = value;
      signs ^= value;
      total = min(WEIGHT_SUM_MAX, total + weightOf(f, value));
    }
    for (let edge: i32 = first; edge < end; edge++) {
      const value = incoming[edge - first] as i32;
      const negative = (signs ^ value) >> 31;
      const message = (sizeOfWeight(f, total - weightOf(f, value)) ^ negative) - negative;
      const column = edgeColumn[edge] as i32;
      messages[edge] = message;
      if (state.flooding) sums[column] = saturate((sums[column] as i32) + message, limit);
      else
        posteriors[column] = updatedPosterior(
          posteriors[column] as i32,
          value + message,
          ~limit,
          limit,
          limit,
        );
    }
  }
  if (state.flooding) posteriors.set(sums);
}
