import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import type { DecoderGraph } from "./graph.kernel.ts";

/** What min-sum and sum-product keep between iterations. */
export interface SoftState {
  readonly llrMax: i32;
  readonly checkMax: i32;
  readonly posteriorMin: i32;
  readonly posteriorMax: i32;
  /** The size at which a posterior freezes, in the layered schedule. */
  readonly frozenFrom: i32;
  /** What the source says of each message bit, in steps. */
  readonly prior: i32;
  readonly flooding: boolean;
  /** By column: what the frame said. */
  readonly channel: Int16Array;
  readonly posteriors: Int16Array;
  /** By column, for flooding: the posteriors being summed. Empty otherwise. */
  readonly sums: Int16Array;
  /** By edge: each check's last message to each of its bits. */
  readonly messages: Int16Array;
  /** By place in the current row: what each bit tells the check. */
  readonly incoming: Int32Array;
}

export function holdWithin(value: i32, floor: i32, limit: i32): i32 {
  return value > limit ? limit : value < floor ? floor : value;
}

export function saturatePosterior(state: SoftState, value: i32): i32 {
  return holdWithin(value, state.posteriorMin, state.posteriorMax);
}

/** A column starts from its prior plus its clipped inputs, and at full scale where it is shortened. */
function loadChannel(graph: DecoderGraph, state: SoftState, llr: Int8Array): void {
  const channel = state.channel;
  channel.fill(0);
  for (let index: i32 = 0; index < graph.messageColumns.length; index++) {
    channel[graph.messageColumns[index] as i32] = state.prior;
  }
  for (let index: i32 = 0; index < graph.sentColumns.length; index++) {
    const column = graph.sentColumns[index] as i32;
    if (column < 0) continue;
    channel[column] = saturatePosterior(
      state,
      (channel[column] as i32) + clip(llr[index] as i32, state.llrMax),
    );
  }
  for (let index: i32 = 0; index < graph.shortenedColumns.length; index++) {
    channel[graph.shortenedColumns[index] as i32] = state.posteriorMax;
  }
}

/**
 * The layered schedule's new posterior. One that has reached full scale stays there: it no longer holds all
 * that was added to it, so taking old messages back out would wear it away, and cause an error floor.
 */
export function updatedPosterior(old: i32, sum: i32, floor: i32, limit: i32, frozenFrom: i32): i32 {
  const frozen = (Math.imul(frozenFrom, frozenFrom) - 1 - Math.imul(old, old)) >> 31;
  // Chosen by a mask, since no branch could predict it. What is left seldom saturates.
  return holdWithin(sum ^ ((sum ^ old) & frozen), floor, limit);
}

export function beginSoft(graph: DecoderGraph, state: SoftState, llr: Int8Array): void {
  loadChannel(graph, state, llr);
  state.posteriors.set(state.channel);
  state.messages.fill(0);
}

/** Keeps a copy of the input, clipped, for the two functions below. */
export function keepInput(state: SoftState, llr: Int8Array, input: Int8Array): void {
  for (let index: i32 = 0; index < input.length; index++)
    input[index] = clip(llr[index] as i32, state.llrMax);
}

/** Each posterior less its own input. It needs no walk through the checks, so it costs little. */
export function softExtrinsic(
  graph: DecoderGraph,
  state: SoftState,
  input: Int8Array,
  out: Int16Array,
): void {
  const sentColumns = graph.sentColumns;
  const posteriors = state.posteriors;
  for (let index: i32 = 0; index < input.length; index++) {
    const column = sentColumns[index] as i32;
    out[index] =
      column < 0 ? state.posteriorMax : clip((posteriors[column] as i32) - (input[index] as i32), 32767);
  }
}

/** Moves each posterior by the change in its input. */
export function softUpdate(graph: DecoderGraph, state: SoftState, input: Int8Array, llr: Int8Array): void {
  const sentColumns = graph.sentColumns;
  const posteriors = state.posteriors;
  const limit: i32 = state.posteriorMax;
  for (let index: i32 = 0; index < input.length; index++) {
    const column = sentColumns[index] as i32;
    const value: i32 = clip(llr[index] as i32, state.llrMax);
    const change: i32 = value - (input[index] as i32);
    input[index] = value;
    if (column < 0) continue;
    const old = posteriors[column] as i32;
    if (state.flooding) {
      state.channel[column] = saturatePosterior(state, (state.channel[column] as i32) + change);
      posteriors[column] = saturatePosterior(state, old + change);
    } else {
      posteriors[column] = updatedPosterior(old, old + change, state.posteriorMin, limit, state.frozenFrom);
    }
  }
}
