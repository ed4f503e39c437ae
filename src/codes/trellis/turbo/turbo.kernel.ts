import { getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { divide, type i32 } from "../../../math/fixed/intrinsics.ts";
import { asShort, clip } from "../../../math/fixed/saturate.kernel.ts";
import { BCJR_METRIC_MAX, BCJR_VALUE_MAX, type Bcjr, runBcjr } from "../bcjr.kernel.ts";
import { type Circuit, moveOf } from "../trellis.kernel.ts";

/**
 * Each message bit is sent with a parity bit of each half, or at rate 1/2 with one from each half in turn.
 * The first half's tail follows, then the second's, each as pairs of an input and a parity bit.
 */
export interface TurboLayout {
  /** Bits sent with each message bit, itself included. */
  readonly stride: i32;
  readonly tailSteps: i32;
  /** The message bit that the second half takes at each step. */
  readonly order: Uint16Array;
}

export interface TurboDecoder {
  readonly layout: TurboLayout;
  readonly pass: Bcjr;
  readonly llrMax: i32;
  /** Quarters of an extrinsic LLR that are passed on. Max-log is too sure of itself, and passes on three. */
  readonly quarters: i32;
  readonly channel: Int8Array;
  /** By message bit: what the half that ran last said. */
  readonly extrinsic: Int16Array;
  readonly posteriors: Int16Array;
}

function bitAt(layout: TurboLayout, half: i32, step: i32): i32 {
  return half === 0 ? step : (layout.order[step] as i32);
}

/** Where a parity bit is sent, or -1. */
function parityPlace(layout: TurboLayout, half: i32, step: i32): i32 {
  if (layout.stride === 3) return Math.imul(step, 3) + 1 + half;
  return (step & 1) === half ? (step << 1) + 1 : -1;
}

function tailPlace(layout: TurboLayout, half: i32, step: i32): i32 {
  return Math.imul(layout.order.length, layout.stride) + ((Math.imul(half, layout.tailSteps) + step) << 1);
}

export function encodeTurbo(
  layout: TurboLayout,
  circuit: Circuit,
  message: Uint8Array,
  codeword: Uint8Array,
): void {
  codeword.fill(0);
  for (let half: i32 = 0; half < 2; half++) {
    let move: i32 = 0;
    for (let step: i32 = 0; step < layout.order.length; step++) {
      const bit = getBit(message, bitAt(layout, half, step));
      const place = parityPlace(layout, half, step);
      move = moveOf(circuit, move >> 2, bit);
      if (half === 0) xorBit(codeword, Math.imul(step, layout.stride), bit);
      if (place >= 0) xorBit(codeword, place, move & 1);
    }
    for (let step: i32 = 0; step < layout.tailSteps; step++) {
      move = moveOf(circuit, move >> 2, circuit.tailInputs[move >> 2] as i32);
      xorBit(codeword, tailPlace(layout, half, step), (move >> 1) & 1);
      xorBit(codeword, tailPlace(layout, half, step) + 1, move & 1);
    }
  }
}

export function beginTurbo(decoder: TurboDecoder, llr: Int8Array): void {
  for (let bit: i32 = 0; bit < decoder.channel.length; bit++)
    decoder.channel[bit] = clip(llr[bit] as i32, decoder.llrMax);
  decoder.extrinsic.fill(0);
  decoder.posteriors.fill(0);
}

function loadHalf(decoder: TurboDecoder, half: i32): void {
  const layout = decoder.layout;
  const values = decoder.pass.values;
  let at: i32 = 0;
  for (let step: i32 = 0; step < layout.order.length; step++) {
    const bit = bitAt(layout, half, step);
    const place = parityPlace(layout, half, step);
    values[at] = decoder.channel[Math.imul(bit, layout.stride)] as i32;
    values[at + 1] = place >= 0 ? (decoder.channel[place] as i32) : 0;
    values[at + 2] = decoder.extrinsic[bit] as i32;
    at += 3;
  }
  for (let step: i32 = 0; step < layout.tailSteps; step++) {
    values[at] = decoder.channel[tailPlace(layout, half, step)] as i32;
    values[at + 1] = decoder.channel[tailPlace(layout, half, step) + 1] as i32;
    values[at + 2] = 0;
    at += 3;
  }
}

/** True where this half takes the same side as the last on every message bit. */
function runHalf(decoder: TurboDecoder, half: i32): boolean {
  const layout = decoder.layout;
  const pass = decoder.pass;
  let agrees = true;
  loadHalf(decoder, half);
  runBcjr(pass, layout.order.length + layout.tailSteps, BCJR_METRIC_MAX, 0, 2);
  for (let step: i32 = 0; step < layout.order.length; step++) {
    const at = Math.imul(step, 3);
    const bit = bitAt(layout, half, step);
    const posterior = pass.posteriors[at + 2] as i32;
    const news = clip(
      asShort(asShort(posterior - (pass.values[at] as i32)) - (pass.values[at + 2] as i32)),
      BCJR_VALUE_MAX,
    );
    if (Math.imul(posterior, decoder.posteriors[bit] as i32) <= 0) agrees = false;
    decoder.extrinsic[bit] = decoder.quarters === 4 ? news : divide(Math.imul(news, decoder.quarters), 4);
    decoder.posteriors[bit] = posterior;
  }
  return agrees;
}

export function stepTurbo(decoder: TurboDecoder): boolean {
  runHalf(decoder, 0);
  return runHalf(decoder, 1);
}

export function finishTurbo(decoder: TurboDecoder, message: Uint8Array): void {
  message.fill(0);
  for (let bit: i32 = 0; bit < decoder.posteriors.length; bit++)
    xorBit(message, bit, (decoder.posteriors[bit] as i32) < 0 ? 1 : 0);
}
