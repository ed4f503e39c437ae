import { isErased } from "../../../math/fixed/erased.kernel.ts";
import { type i32, within } from "../../../math/fixed/intrinsics.ts";
import {
  BCJR_METRIC_MAX,
  type Bcjr,
  decidedLabel,
  findPosteriors,
  loadCosts,
  setMetrics,
  stepBackward,
  stepForward,
} from "../bcjr.kernel.ts";
import {
  type BitSink,
  placeBits,
  readStep,
  type StepReader,
  takeLastBytes,
  takeSymbol,
  takeWholeBytes,
} from "../trellis.kernel.ts";

/**
 * Ratzer's unterminated decoding (2003, section 8.2): each step is decided from what has arrived `window` - 1
 * steps later, with every end state alike. The forward costs lag behind, so only LLRs are kept.
 */
export interface DelayedBcjr {
  /** Its values are a ring of `window` steps. Its metrics are two forward sets, then two backward ones. */
  readonly pass: Bcjr;
  readonly reader: StepReader;
  readonly sink: BitSink;
  readonly window: i32;
  /** The present forward set. */
  now: i32;
  oldest: i32;
  held: i32;
}

function rowOf(decoder: DelayedBcjr, age: i32): i32 {
  const row = decoder.oldest + age;
  return within(row < decoder.window ? row : row - decoder.window, 0, decoder.window - 1);
}

function decideOldest(decoder: DelayedBcjr, endCost: i32, out: Uint8Array): void {
  const pass = decoder.pass;
  const states = pass.trellis.states;
  const backward = states << 1;
  let side: i32 = 0;
  setMetrics(pass, backward, endCost);
  for (let age: i32 = decoder.held - 1; age > 0; age--) {
    loadCosts(pass, rowOf(decoder, age));
    stepBackward(pass, backward + side, backward + states - side);
    side = states - side;
  }
  loadCosts(pass, decoder.oldest);
  findPosteriors(pass, decoder.now, backward + side, 0, pass.trellis.outputs);
  placeBits(decoder.sink, out, 0, decidedLabel(pass, 0, pass.trellis.outputs), pass.trellis.inputs);
  decoder.sink.position = within(decoder.sink.position + pass.trellis.inputs, 0, 0x7fffffff);
  stepForward(pass, decoder.now, states - decoder.now);
  decoder.now = states - decoder.now;
  decoder.oldest = rowOf(decoder, 1);
  decoder.held = within(decoder.held - 1, 0, decoder.window);
}

function holdStep(decoder: DelayedBcjr, out: Uint8Array): void {
  const symbols = decoder.reader.symbols;
  const first = Math.imul(rowOf(decoder, decoder.held), decoder.pass.width);
  for (let output: i32 = 0; output < decoder.pass.width; output++)
    decoder.pass.values[first + output] = output < symbols.length ? (symbols[output] as i32) : 0;
  decoder.held = within(decoder.held + 1, 1, decoder.window);
  if (decoder.held === decoder.window) decideOldest(decoder, 0, out);
}

function beginDelayed(decoder: DelayedBcjr, startCost: i32): void {
  setMetrics(decoder.pass, 0, startCost);
  decoder.reader.phase = 0;
  decoder.reader.pendingCount = 0;
  decoder.sink.position = 0;
  decoder.now = 0;
  decoder.oldest = 0;
  decoder.held = 0;
}

export function decodeDelayed(
  decoder: DelayedBcjr,
  endCost: i32,
  llr: Int8Array,
  message: Uint8Array,
): boolean {
  message.fill(0);
  beginDelayed(decoder, BCJR_METRIC_MAX);
  for (let at: i32 = 0; at < llr.length; ) {
    at = readStep(decoder.reader, llr, at, llr.length);
    holdStep(decoder, message);
  }
  while (decoder.held > 0) decideOldest(decoder, endCost, message);
  return !isErased(llr);
}

/** A stream may start in any state. */
export function beginDelayedStream(decoder: DelayedBcjr): void {
  beginDelayed(decoder, 1);
}

export function pushDelayed(decoder: DelayedBcjr, llr: Int8Array, count: i32, out: Uint8Array): i32 {
  out[0] = decoder.sink.unfinished;
  for (let index: i32 = 0; index < count; index++) {
    if (takeSymbol(decoder.reader, llr[index] as i32)) holdStep(decoder, out);
  }
  return takeWholeBytes(decoder.sink, out);
}

export function finishDelayedStream(decoder: DelayedBcjr, out: Uint8Array, filler: i32): i32 {
  out[0] = decoder.sink.unfinished;
  while (decoder.held > 0) decideOldest(decoder, 0, out);
  return takeLastBytes(decoder.sink, out, filler);
}
