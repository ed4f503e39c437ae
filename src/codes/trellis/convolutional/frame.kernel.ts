import { xorBit } from "../../../math/algebra/bits.kernel.ts";
import { divide, type i32, within } from "../../../math/fixed/intrinsics.ts";
import { type Bcjr, runBcjr } from "../bcjr.kernel.ts";
import { readStep, type StepReader } from "../trellis.kernel.ts";

/** The forward-backward algorithm over a whole frame. */
export interface BcjrFrame {
  readonly pass: Bcjr;
  readonly reader: StepReader;
  readonly steps: i32;
  readonly messageBits: i32;
  readonly endCost: i32;
  readonly laps: i32;
}

/** Takes the first `count` LLRs of a frame, and returns the steps that they complete. */
export function beginBcjrFrame(frame: BcjrFrame, llr: Int8Array, count: i32): i32 {
  const pass = frame.pass;
  const symbols = frame.reader.symbols;
  let at: i32 = 0;
  let complete: i32 = 0;
  frame.reader.phase = 0;
  pass.values.fill(0);
  pass.posteriors.fill(0);
  for (let step: i32 = 0; step < frame.steps; step++) {
    at = within(readStep(frame.reader, llr, at, count), 0, pass.values.length);
    if (at <= count) complete++;
    for (let output: i32 = 0; output < symbols.length; output++)
      pass.values[Math.imul(step, pass.width) + output] = symbols[output] as i32;
  }
  return complete;
}

export function beginWholeFrame(frame: BcjrFrame, llr: Int8Array): void {
  beginBcjrFrame(frame, llr, llr.length);
}

/** One pass is all that a frame needs. False for a wholly erased frame. */
export function stepBcjrFrame(frame: BcjrFrame): boolean {
  runBcjr(frame.pass, frame.steps, frame.endCost, frame.laps, 0);
  for (let index: i32 = 0; index < frame.pass.values.length; index++) {
    if ((frame.pass.values[index] as i32) !== 0) return true;
  }
  return false;
}

export function finishBcjrFrame(frame: BcjrFrame, message: Uint8Array): void {
  const trellis = frame.pass.trellis;
  message.fill(0);
  for (let bit: i32 = 0; bit < frame.messageBits; bit++) {
    const place = bit + Math.imul(divide(bit, trellis.inputs) + 1, trellis.outputs);
    xorBit(message, bit, (frame.pass.posteriors[place] as i32) < 0 ? 1 : 0);
  }
}
