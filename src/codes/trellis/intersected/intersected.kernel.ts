import { getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { divide, type i32, min, within } from "../../../math/fixed/intrinsics.ts";
import { asShort, clip } from "../../../math/fixed/saturate.kernel.ts";
import { BCJR_VALUE_MAX, decidedLabel, minStar, runBcjr } from "../bcjr.kernel.ts";
import { type BcjrFrame, beginBcjrFrame } from "../convolutional/frame.kernel.ts";

/** With an input and three of these, a bit's value stays within the range of the BCJR algorithm. */
export const INTERSECTED_MESSAGE_MAX: i32 = 127;

export interface IntersectedEncoder {
  /** The convolutional code. */
  readonly encodeInner: (inputs: Uint8Array, codeword: Uint8Array) => void;
  readonly inputBits: i32;
  /** Packed: the inner code's inputs that are not message bits. */
  readonly reserved: Uint8Array;
  /** The first edge of each check, and the end of the last. */
  readonly rowStart: Int32Array;
  /** The sent bit of each edge. */
  readonly edgeBits: Int32Array;
  /** For each reserved input, a packed row: the checks whose failures add up to it. */
  readonly solution: Uint8Array;
  readonly inputs: Uint8Array;
  readonly syndrome: Uint8Array;
}

export interface IntersectedDecoder {
  readonly frame: BcjrFrame;
  /** Packed: the inner code's inputs that are not message bits. */
  readonly reserved: Uint8Array;
  /** Steps that an early estimate lags behind what has arrived. */
  readonly delaySteps: i32;
  /** The first edge of each check, and the end of the last. */
  readonly rowStart: Int32Array;
  /** Where each edge's bit stands among the frame's values. */
  readonly edgePlaces: Int32Array;
  /** By edge: each check's last message. */
  readonly messages: Int8Array;
  /** By place in the present row: the sum of the bits before it. */
  readonly prefixes: Int16Array;
}

/** Ratzer 2003, section 9.2: encode with the reserved inputs at 0, then set those that mend the checks. */
export function encodeIntersected(
  encoder: IntersectedEncoder,
  message: Uint8Array,
  codeword: Uint8Array,
): void {
  const inputs = encoder.inputs;
  const syndrome = encoder.syndrome;
  let bit: i32 = 0;
  inputs.fill(0);
  for (let input: i32 = 0; input < encoder.inputBits; input++) {
    if (getBit(encoder.reserved, input) === 0) xorBit(inputs, input, getBit(message, bit++));
  }
  encoder.encodeInner(inputs, codeword);
  syndrome.fill(0);
  for (let row: i32 = 1; row < encoder.rowStart.length; row++) {
    let sum: i32 = 0;
    for (let edge = encoder.rowStart[row - 1] as i32; edge < (encoder.rowStart[row] as i32); edge++)
      sum ^= getBit(codeword, encoder.edgeBits[edge] as i32);
    xorBit(syndrome, row - 1, sum);
  }
  let at: i32 = 0;
  for (let input: i32 = 0; input < encoder.inputBits; input++) {
    if (getBit(encoder.reserved, input) === 0) continue;
    let sum: i32 = 0;
    for (let byte: i32 = 0; byte < syndrome.length; byte++)
      sum ^= (syndrome[byte] as i32) & (encoder.solution[at++] as i32);
    sum ^= sum >> 4;
    sum ^= sum >> 2;
    xorBit(inputs, input, (sum ^ (sum >> 1)) & 1);
  }
  encoder.encodeInner(inputs, codeword);
}

/** The LLR of the sum of two bits. */
function addBits(corrections: Uint8Array, a: i32, b: i32): i32 {
  return asShort(minStar(corrections, a, b) - minStar(corrections, 0, asShort(a + b)));
}

/** Sum-product, a row at a time. Values hold the channel plus the checks, and posteriors the trellis too. */
function updateCheck(decoder: IntersectedDecoder, row: i32): void {
  const first = decoder.rowStart[row] as i32;
  const pass = decoder.frame.pass;
  let sum = BCJR_VALUE_MAX;
  const count: i32 = within((decoder.rowStart[row + 1] as i32) - first, 0, decoder.prefixes.length);
  for (let seen: i32 = 0; seen < count; seen++) {
    const edge: i32 = first + seen;
    const belief = asShort(
      (pass.posteriors[decoder.edgePlaces[edge] as i32] as i32) - (decoder.messages[edge] as i32),
    );
    decoder.prefixes[seen] = sum;
    sum = addBits(pass.corrections, sum, clip(belief, BCJR_VALUE_MAX));
  }
  sum = BCJR_VALUE_MAX;
  for (let seen: i32 = count - 1; seen >= 0; seen--) {
    const edge: i32 = first + seen;
    const place = decoder.edgePlaces[edge] as i32;
    const before = decoder.messages[edge] as i32;
    const belief = asShort((pass.posteriors[place] as i32) - before);
    const message = clip(
      addBits(pass.corrections, decoder.prefixes[seen] as i32, sum),
      INTERSECTED_MESSAGE_MAX,
    );
    sum = addBits(pass.corrections, sum, clip(belief, BCJR_VALUE_MAX));
    decoder.messages[edge] = message;
    pass.posteriors[place] = belief + message;
    pass.values[place] = (pass.values[place] as i32) + message - before;
  }
}

function holdsChecks(decoder: IntersectedDecoder): boolean {
  for (let row: i32 = 1; row < decoder.rowStart.length; row++) {
    let signs: i32 = 0;
    for (let edge = decoder.rowStart[row - 1] as i32; edge < (decoder.rowStart[row] as i32); edge++) {
      const posterior = decoder.frame.pass.posteriors[decoder.edgePlaces[edge] as i32] as i32;
      if (posterior === 0) return false;
      signs ^= posterior;
    }
    if (signs < 0) return false;
  }
  return true;
}

/** Whether the signs spell a path from state 0 to state 0. */
function isPath(frame: BcjrFrame): boolean {
  const trellis = frame.pass.trellis;
  let state: i32 = 0;
  for (let step: i32 = frame.steps - 1; step >= 0; step--) {
    const label = decidedLabel(frame.pass, step, 0);
    const end = (state + 1) << trellis.inputs;
    let branch = state << trellis.inputs;
    while (branch < end && (trellis.labels[branch] as i32) !== label) branch++;
    if (branch === end) return false;
    state = trellis.previous[branch] as i32;
  }
  return state === 0;
}

export function beginIntersected(decoder: IntersectedDecoder, llr: Int8Array): void {
  beginBcjrFrame(decoder.frame, llr, llr.length);
  decoder.messages.fill(0);
}

/** True once the signs are a word of both codes. */
export function stepIntersected(decoder: IntersectedDecoder): boolean {
  for (let row: i32 = 0; row < decoder.rowStart.length - 1; row++) updateCheck(decoder, row);
  runBcjr(decoder.frame.pass, decoder.frame.steps, decoder.frame.endCost, 0, 0);
  return holdsChecks(decoder) && isPath(decoder.frame);
}

/** Writes the message bits among the first `steps` steps, and counts them. */
function readMessageBits(decoder: IntersectedDecoder, steps: i32, message: Uint8Array): i32 {
  const frame = decoder.frame;
  const trellis = frame.pass.trellis;
  let bit: i32 = 0;
  message.fill(0);
  for (let input: i32 = 0; input < frame.messageBits && input < Math.imul(steps, trellis.inputs); input++) {
    const place = input + Math.imul(divide(input, trellis.inputs) + 1, trellis.outputs);
    if (getBit(decoder.reserved, input) === 0)
      xorBit(message, bit++, (frame.pass.posteriors[place] as i32) < 0 ? 1 : 0);
  }
  return bit;
}

export function finishIntersected(decoder: IntersectedDecoder, message: Uint8Array): void {
  readMessageBits(decoder, decoder.frame.steps, message);
}

/** Decodes the convolutional code alone, as far as the first `count` LLRs reach. Returns the bits written. */
export function estimateIntersected(
  decoder: IntersectedDecoder,
  llr: Int8Array,
  count: i32,
  message: Uint8Array,
): i32 {
  const frame = decoder.frame;
  const steps = beginBcjrFrame(frame, llr, min(count, llr.length));
  const whole = steps === frame.steps;
  runBcjr(frame.pass, steps, whole ? frame.endCost : 0, 0, 0);
  return readMessageBits(decoder, whole ? steps : steps - decoder.delaySteps, message);
}
