import { getBit } from "../../../math/algebra/bits.kernel.ts";
import { type i32, popcnt, within } from "../../../math/fixed/intrinsics.ts";

/** One shift register of up to 32 bits, which is too long for a table of states. */
export interface RegisterEncoder {
  /** The polynomial of each output, in the order sent. */
  readonly polynomials: Int32Array;
  /** 1 for each output that is inverted. */
  readonly inverted: Uint8Array;
  /** The outputs that each step of the puncturing period sends, the first at the top. */
  readonly pattern: Uint8Array;
  /** The taps that are added to the input, or 0. */
  readonly feedback: i32;
  /** The place of the newest bit in the register. */
  readonly memory: i32;
  /** For tail-biting, the last message bits, with which the register starts. Else 0. */
  readonly leadBits: i32;
  readonly messageBits: i32;
  /** In a frame, with its tail. */
  readonly steps: i32;
  held: i32;
  step: i32;
  phase: i32;
  /** The outputs of this step that have been dealt with. */
  output: i32;
}

/** The tail shifts in zeros, which takes an input equal to the feedback. */
function shiftRegister(encoder: RegisterEncoder, message: Uint8Array): void {
  const older = encoder.held >>> 1;
  let entering: i32 = 0;
  if (encoder.step < encoder.messageBits)
    entering = getBit(message, encoder.step) ^ (popcnt(older & encoder.feedback) & 1);
  encoder.held = older | (entering << encoder.memory);
  encoder.step = within(encoder.step + 1, 0, encoder.steps);
}

export function beginRegister(encoder: RegisterEncoder, message: Uint8Array): void {
  encoder.held = 0;
  if (encoder.leadBits > 0) {
    encoder.step = encoder.messageBits - encoder.leadBits;
    while (encoder.step < encoder.messageBits) shiftRegister(encoder, message);
  }
  encoder.step = 0;
  encoder.phase = encoder.pattern.length - 1;
  encoder.output = encoder.polynomials.length;
}

/** Past the end of the frame, bits are 0. */
export function nextRegisterByte(encoder: RegisterEncoder, message: Uint8Array): i32 {
  const outputs = encoder.polynomials.length;
  let byte: i32 = 0;
  let place: i32 = 0x80;
  while (place !== 0 && (encoder.output < outputs || encoder.step < encoder.steps)) {
    if (encoder.output === outputs) {
      shiftRegister(encoder, message);
      encoder.phase = encoder.phase + 1 < encoder.pattern.length ? encoder.phase + 1 : 0;
      encoder.output = 0;
    }
    const output = within(encoder.output, 0, outputs - 1);
    encoder.output = output + 1;
    if ((((encoder.pattern[encoder.phase] as i32) >> (outputs - 1 - output)) & 1) === 0) continue;
    const ones = popcnt(encoder.held & (encoder.polynomials[output] as i32));
    if ((ones & 1) !== (encoder.inverted[output] as i32)) byte |= place;
    place >>= 1;
  }
  return byte;
}

export function encodeRegister(encoder: RegisterEncoder, message: Uint8Array, codeword: Uint8Array): void {
  beginRegister(encoder, message);
  for (let index: i32 = 0; index < codeword.length; index++) {
    const byte = nextRegisterByte(encoder, message);
    codeword[index] = byte;
  }
}
