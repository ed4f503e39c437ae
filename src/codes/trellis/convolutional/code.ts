import { type Code, codeId, type Decoder, type Encoder, type OuterCheck } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { MAX_FRAME_BITS } from "../../../core/family.ts";
import { gainsByList } from "../../../decoders/list/decoder.ts";
import { InputError } from "../../../input/errors.ts";
import type { JsonObject } from "../../../input/json.ts";
import { circularStarts, trellisOf } from "../circuit.ts";
import { freeDistance, isAmbiguous } from "../properties.ts";
import type { Trellis } from "../trellis.kernel.ts";
import { encodeTrellis, type TrellisEncoder } from "./encode.kernel.ts";
import { LIST, listFrame, pickConvolutionalDecoder } from "./registry.ts";
import { bitsSent } from "./sending.ts";
import type { ConvolutionalShape, TrellisFrame } from "./shape.ts";
import { encoderStream } from "./stream.ts";

export class ConvolutionalCode implements Code, TrellisFrame {
  readonly name: string;
  readonly family: string = "trellis";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly shape: ConvolutionalShape;
  readonly trellis: Trellis;
  readonly steps: number;
  readonly notes: readonly string[];
  private readonly starts: Uint16Array;

  constructor(name: string, shape: ConvolutionalShape, messageBits: number, notes: readonly string[] = []) {
    const { machine, end } = shape;
    const messageSteps = messageBits / machine.inputs;
    if (!Number.isInteger(messageSteps)) {
      throw new InputError(
        `${name}: each step takes ${machine.inputs} bits, so a frame cannot have ${messageBits}. Use a multiple.`,
      );
    }
    this.name = name;
    this.shape = shape;
    this.notes = notes;
    this.messageBits = messageBits;
    this.steps = messageSteps + (end === "terminated" ? machine.tailSteps : 0);
    this.sentBits = this.sentBefore(this.steps);
    if (this.sentBits > MAX_FRAME_BITS)
      throw new InputError(
        `${name}: a frame sends at most ${MAX_FRAME_BITS} bits. Use fewer, or end=stream.`,
      );
    this.trellis = trellisOf(machine);
    this.starts = end === "tail-biting" ? this.findStarts() : new Uint16Array(0);
    const open = end === "tail-biting" || end === "truncated";
    if (open && isAmbiguous(machine, shape.pattern, this.steps, end === "tail-biting")) {
      throw new InputError(
        `${name}: at this length two messages would send the same bits. Choose another, or end=terminated.`,
      );
    }
  }

  sentBefore(step: number): number {
    return bitsSent(this.shape.pattern, step);
  }

  get streamRate(): number {
    const period = this.shape.pattern.length;
    return (period * this.trellis.inputs) / this.sentBefore(period);
  }

  get id(): number {
    const { machine, pattern, end } = this.shape;
    const moves = [machine.outputs, machine.stateMoves.join(" "), machine.inputMoves.join(" ")];
    return codeId("convolutional", ...moves, pattern.join(" "), end, end === "stream" ? 0 : this.messageBits);
  }

  describe(): JsonObject {
    const { machine, pattern, end, about } = this.shape;
    const { inputs, outputs, states } = this.trellis;
    const distance = freeDistance(machine, pattern);
    const frame = { n: this.sentBits, k: this.messageBits, end };
    return { ...frame, ...about, inputs, outputs, memory: machine.memory, states, freeDistance: distance };
  }

  trellisEncoder(): TrellisEncoder {
    const { machine, pattern, end } = this.shape;
    return {
      circuit: machine,
      pattern,
      messageBits: this.messageBits,
      tailSteps: end === "terminated" ? machine.tailSteps : 0,
      circularStarts: this.starts,
      sink: { limit: this.sentBits, position: 0, unfinished: 0 },
      state: 0,
      phase: 0,
      gathered: 1,
    };
  }

  createEncoder(): Encoder {
    const state = this.trellisEncoder();
    const encoder: Encoder = { encode: (message, codeword) => encodeTrellis(state, message, codeword) };
    return this.shape.end === "stream" ? { ...encoder, openStream: () => encoderStream(this) } : encoder;
  }

  strongest(checkBits: number): DecoderOptions {
    return this.shape.end !== "stream" && gainsByList(listFrame(this), checkBits)
      ? { decoder: LIST.name }
      : {};
  }

  createDecoder(options: DecoderOptions, check?: OuterCheck): Decoder {
    return pickConvolutionalDecoder(options).create(this, options, check);
  }

  private findStarts(): Uint16Array {
    const { machine } = this.shape;
    if (this.steps <= machine.memory)
      throw new InputError(
        `${this.name}: tail-biting needs more steps than the memory of ${machine.memory}.`,
      );
    const starts = circularStarts(machine, this.steps);
    if (starts !== undefined) return starts;
    throw new InputError(
      `${this.name}: the feedback repeats after ${this.steps} steps, so some messages have no state that ` +
        "both starts and ends them. Choose another length, or end=terminated.",
    );
  }
}
