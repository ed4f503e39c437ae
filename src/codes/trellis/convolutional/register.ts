import { type Code, codeId, type Encoder } from "../../../core/code.ts";
import { NoDecoderError } from "../../../core/decoding/absent.ts";
import { MAX_FRAME_BITS } from "../../../core/family.ts";
import { InputError } from "../../../input/errors.ts";
import type { JsonObject } from "../../../input/json.ts";
import { memoryOf } from "../circuit.ts";
import { encodeRegister, type RegisterEncoder } from "./register.kernel.ts";
import { bitsSent, MOST_MEMORY, type Sending } from "./sending.ts";

/** The greatest common divisor of polynomials over GF(2), without its factors of x. */
function commonFactor(polynomials: readonly number[]): number {
  const gcd = (a: number, b: number): number => {
    if (a < b) return gcd(b, a);
    return b === 0 ? a : gcd((a ^ (b << (Math.clz32(b) - Math.clz32(a)))) >>> 0, b);
  };
  const factor = polynomials.reduce(gcd);
  return factor / ((factor & -factor) >>> 0);
}

/** A convolutional code of one input whose trellis is too large to search. It is encoded only. */
export class RegisterCode implements Code {
  readonly name: string;
  readonly family: string = "trellis";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly notes: readonly string[];
  readonly about: JsonObject;
  /** Why it has no decoder. */
  readonly refusal: string;
  private readonly fresh: RegisterEncoder;

  constructor(
    name: string,
    polynomials: readonly number[],
    feedback: number,
    sending: Sending,
    about: JsonObject,
    notes: readonly string[],
  ) {
    const { order, inverted, pattern, end, bits } = sending;
    const memory = memoryOf(polynomials);
    const refuse = (cause: string): never => {
      throw new InputError(`${name}: ${cause}`);
    };
    if (end === "stream" || (end === "tail-biting" && feedback !== 0))
      refuse(
        `with more than ${MOST_MEMORY} delays, end is terminated, truncated or, without feedback, tail-biting.`,
      );
    if (end === "tail-biting" && bits <= memory)
      refuse(`tail-biting needs more steps than the memory of ${memory}.`);
    if (commonFactor(polynomials) !== 1)
      refuse("the code is catastrophic: its polynomials share a factor. Divide it out, or choose others.");
    const steps = bits + (end === "terminated" ? memory : 0);
    this.name = name;
    this.messageBits = bits;
    this.sentBits = bitsSent(pattern, steps);
    if (this.sentBits > MAX_FRAME_BITS) refuse(`a frame sends at most ${MAX_FRAME_BITS} bits. Use fewer.`);
    this.notes = notes;
    this.about = { end, ...about, inputs: 1, outputs: order.length, memory };
    this.refusal =
      `${name} can be encoded but not decoded: its register of ${memory + 1} bits has 2^${memory} states, and ` +
      `the decoders here take at most 2^${MOST_MEMORY}. Such a code needs a sequential decoder, such as Fano's.`;
    this.fresh = {
      polynomials: Int32Array.from(order, (output) => polynomials[output] as number),
      inverted: Uint8Array.from(order, (output) => Number(inverted.includes(output))),
      pattern,
      feedback: feedback | 0,
      memory,
      leadBits: end === "tail-biting" ? memory : 0,
      messageBits: bits,
      steps,
      held: 0,
      step: 0,
      phase: 0,
      output: 0,
    };
  }

  get id(): number {
    const { polynomials, inverted, pattern, feedback, leadBits, messageBits, steps } = this.fresh;
    const lists = [polynomials, inverted, pattern].map((list) => list.join(" "));
    return codeId("register", ...lists, feedback, leadBits, messageBits, steps);
  }

  describe(): JsonObject {
    return { n: this.sentBits, k: this.messageBits, ...this.about, decoder: "none" };
  }

  registerEncoder(): RegisterEncoder {
    return { ...this.fresh };
  }

  createEncoder(): Encoder {
    const state = this.registerEncoder();
    return { encode: (message, codeword) => encodeRegister(state, message, codeword) };
  }

  createDecoder(): never {
    throw new NoDecoderError(this.refusal);
  }
}
