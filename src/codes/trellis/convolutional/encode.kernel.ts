import { getBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { type BitSink, type Circuit, moveOf, placeBits, takeWholeBytes } from "../trellis.kernel.ts";

export interface TrellisEncoder {
  readonly circuit: Circuit;
  /** The outputs that each step of the puncturing period sends, the first at the top. */
  readonly pattern: Uint8Array;
  readonly messageBits: i32;
  readonly tailSteps: i32;
  /** For tail-biting: the state to start from, by the state that the message leads to from 0. Else empty. */
  readonly circularStarts: Uint16Array;
  readonly sink: BitSink;
  state: i32;
  phase: i32;
  /** The input bits so far of the next step, under a leading 1. */
  gathered: i32;
}

function sendStep(encoder: TrellisEncoder, input: i32, out: Uint8Array): void {
  const outputs = encoder.circuit.outputs;
  const move = moveOf(encoder.circuit, encoder.state, input);
  const sent = encoder.pattern[encoder.phase] as i32;
  for (let output: i32 = outputs - 1; output >= 0; output--) {
    if (((sent >> output) & 1) === 0) continue;
    placeBits(encoder.sink, out, 0, move >> output, 1);
    encoder.sink.position++;
  }
  encoder.state = move >> outputs;
  encoder.phase = encoder.phase + 1 < encoder.pattern.length ? encoder.phase + 1 : 0;
}

function sendBit(encoder: TrellisEncoder, bit: i32, out: Uint8Array): void {
  const full = 1 << encoder.circuit.inputs;
  encoder.gathered = (encoder.gathered << 1) | bit;
  if (encoder.gathered < full) return;
  sendStep(encoder, encoder.gathered - full, out);
  encoder.gathered = 1;
}

function beginEncoding(encoder: TrellisEncoder, state: i32): void {
  encoder.state = state;
  encoder.phase = 0;
  encoder.gathered = 1;
  encoder.sink.position = 0;
}

export function encodeTrellis(encoder: TrellisEncoder, message: Uint8Array, codeword: Uint8Array): void {
  codeword.fill(0);
  beginEncoding(encoder, 0);
  for (let bit: i32 = 0; bit < encoder.messageBits; bit++) sendBit(encoder, getBit(message, bit), codeword);
  if (encoder.circularStarts.length > 0) {
    beginEncoding(encoder, encoder.circularStarts[encoder.state] as i32);
    for (let bit: i32 = 0; bit < encoder.messageBits; bit++) sendBit(encoder, getBit(message, bit), codeword);
  }
  for (let step: i32 = 0; step < encoder.tailSteps; step++)
    sendStep(encoder, encoder.circuit.tailInputs[encoder.state] as i32, codeword);
}

export function beginTrellisStream(encoder: TrellisEncoder): void {
  beginEncoding(encoder, 0);
}

export function pushTrellisStream(
  encoder: TrellisEncoder,
  message: Uint8Array,
  count: i32,
  out: Uint8Array,
): i32 {
  out[0] = encoder.sink.unfinished;
  for (let bit: i32 = 0; bit < count << 3; bit++) sendBit(encoder, getBit(message, bit), out);
  return takeWholeBytes(encoder.sink, out);
}

/** Completes the last step and the last byte with message bits of 0, so that the padding misleads no decoder. */
export function finishTrellisStream(encoder: TrellisEncoder, out: Uint8Array): i32 {
  out[0] = encoder.sink.unfinished;
  while (encoder.gathered !== 1) sendBit(encoder, 0, out);
  const bytes = (encoder.sink.position + 7) >> 3;
  while (encoder.sink.position < bytes << 3) sendStep(encoder, 0, out);
  return bytes;
}

/** A frame of `bits`, which starts from the state that the last one left. It writes no pad bits. */
export function encodeAnyLength(
  encoder: TrellisEncoder,
  message: Uint8Array,
  bits: i32,
  out: Uint8Array,
): void {
  encoder.sink.position = 0;
  for (let bit: i32 = 0; bit < bits; bit++) sendStep(encoder, getBit(message, bit), out);
  for (let step: i32 = 0; step < encoder.tailSteps; step++)
    sendStep(encoder, encoder.circuit.tailInputs[encoder.state] as i32, out);
}
