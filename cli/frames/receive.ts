import type { Channel } from "../../src/channels/channel.ts";
import { joinChannel, lengthFault } from "../../src/channels/receiver.ts";
import type { Code, Decoder } from "../../src/core/code.ts";
import { anyScaleDecoder, type DecodeFloats, levelledSamples } from "../../src/library/floats.ts";
import { byteLength, getBit } from "../../src/math/algebra/bits.kernel.ts";
import { llrGains, llrMeans, scaled } from "../../src/math/fixed/gain.ts";
import { quantiseLlrs } from "../../src/math/fixed/quantise.ts";
import {
  type BitOrder,
  type HardFormat,
  isFloat,
  isHard,
  type SoftFormat,
} from "../../src/samples/formats.ts";
import type { Source } from "./raw.ts";

export interface Interpretation {
  readonly format: HardFormat | SoftFormat;
  readonly channel?: string;
  readonly stream?: true;
  readonly invert?: true;
  readonly scale?: number;
  readonly llrScale?: number;
  readonly bitOrder?: BitOrder | undefined;
}

export interface Received {
  readonly message: Uint8Array;
  /** The iterations, or FAILED. */
  readonly status: number;
  /** The input after --invert and --scale. It is empty where its samples do not line up with the codeword's bits. */
  readonly values: Float64Array;
  /** Why it could not be decoded at all. */
  readonly fault?: string | undefined;
  /** In a stream, in samples. */
  readonly place?: { readonly position: number; readonly length: number };
}

/** Frames of one code, with their messages back to back. */
export interface DecodedFrames extends Pick<Received, "fault" | "place"> {
  readonly code: Code;
  readonly messages: Uint8Array;
  readonly status: Int16Array | readonly number[];
  valuesOf(frame: number): Float64Array;
}

export function asFrames(code: Code, { message, status, values, ...rest }: Received): DecodedFrames {
  return { ...rest, code, messages: message, status: [status], valuesOf: () => values };
}

export function messageOf({ code, messages }: DecodedFrames, frame: number): Uint8Array {
  const bytes = byteLength(code.messageBits);
  return messages.subarray(frame * bytes, (frame + 1) * bytes);
}

/** Floating point may come at any scale, unless the user has named one. */
export function findsScale({ format, scale, llrScale }: Interpretation): boolean {
  return isFloat(format) && scale === undefined && llrScale === undefined;
}

/** A channel's samples need not be like LLRs, and `--scale` vouches for those that are. */
export function sourceOf(
  path: string | undefined,
  { format, bitOrder, channel, scale }: Interpretation,
): Source {
  return { path, bitOrder, received: isHard(format) || (channel === undefined && scale === undefined) };
}

/** +1 for a 0 and -1 for a 1. */
export function signsOf(bits: Uint8Array, count: number): Float64Array {
  return new Float64Array(count).map((_, index) => 1 - 2 * getBit(bits, index));
}

/** Integer samples are in the decoder's own steps, as the emitted code takes them. */
export function stepsOf({ hardLlr, settings }: Decoder, { format }: Interpretation): number {
  return isHard(format) ? hardLlr : format === "i8" || format === "u8" ? 1 : settings.llrScale;
}

function quantise(values: ArrayLike<number>, decoder: Decoder, flags: Interpretation): Int8Array {
  const limit = isFloat(flags.format) ? decoder.settings.llrMax : 127;
  return quantiseLlrs(values, stepsOf(decoder, flags), limit);
}

export function adjust(values: Float64Array, { invert, scale = 1 }: Interpretation): Float64Array {
  return invert || scale !== 1 ? values.map((value) => value * (invert ? -scale : scale)) : values;
}

/** The decoder's input for any number of values, where no channel is named. */
export function inputLlrs(
  code: Code,
  decoder: Decoder,
  flags: Interpretation,
): (values: Float64Array) => Int8Array {
  const means = llrMeans(code);
  return (given) => {
    const values = adjust(given, flags);
    return quantise(findsScale(flags) ? scaled(values, llrGains(values, means)[0]) : values, decoder, flags);
  };
}

function decodeDirectly(code: Code, decoder: Decoder, flags: Interpretation): DecodeFloats {
  if (findsScale(flags)) return anyScaleDecoder(code, decoder);
  const steps = stepsOf(decoder, flags);
  return (values, message) =>
    decoder.decodeFloat?.(
      Float32Array.from(values, (value) => (value * steps) / decoder.settings.llrScale),
      message,
    ) ?? decoder.decode(quantise(values, decoder, flags), message);
}

/** Decodes frames of soft values, or of signs, in the way that the flags say. */
export function frameReceiver(
  code: Code,
  decoder: Decoder,
  flags: Interpretation,
  channel: Channel | undefined,
): (frame: Float64Array, padding?: number) => Received {
  const receiver = channel && joinChannel(channel, decoder, code.sentBits);
  const direct = decodeDirectly(code, decoder, flags);
  return (frame, padding = 0) => {
    const values = adjust(frame, flags);
    const message = new Uint8Array(byteLength(code.messageBits));
    if (channel === undefined || receiver === undefined)
      return { message, values, status: direct(values, message) };
    const given = Float32Array.from(values);
    const reception = {
      samples: findsScale(flags) ? levelledSamples(channel, given) : given,
      slack: { before: 0, after: padding },
    };
    return {
      message,
      values: channel.lengths === undefined ? values : new Float64Array(0),
      status: receiver(reception, message),
      fault: lengthFault(channel, reception),
    };
  };
}
