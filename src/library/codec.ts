import type { Channel, StreamFrame } from "../channels/channel.ts";
import { joinChannel, lengthFault } from "../channels/receiver.ts";
import { resolveChannel } from "../channels/registry.ts";
import type { Code, Decoder, DecoderSteps, Encoder, Stream, Verdict } from "../core/code.ts";
import { decoderOrRefusal } from "../core/decoding/absent.ts";
import { byLength, type FrameLength } from "../core/lengths.ts";
import {
  type Bytes,
  checkBytes,
  checkLength,
  checkType,
  type Frames,
  type FrameType,
} from "../input/arguments.ts";
import { InputError } from "../input/errors.ts";
import { bitsToLlrs, byteLength } from "../math/algebra/bits.kernel.ts";
import { looksLikeBits, quantiseLlrs } from "../math/fixed/quantise.ts";
import type { AnyDecoderOptions, AnyDecoderSettings } from "../registry/decoders.ts";
import { checkDecoderOptions, optionsOver } from "../registry/decoders.ts";
import { givenFiles, resolveWithFiles } from "../registry/resolve.ts";
import { anyScaleDecoder, levelledSamples } from "./floats.ts";

export interface CodecOptions extends AnyDecoderOptions {
  /** The contents of the files that the CODE names, by the name that it uses. */
  readonly files?: Readonly<Record<string, Uint8Array | string>>;
}

export interface Decoded extends Partial<Verdict> {
  /** The best guess, where `ok` is false. */
  readonly message: Bytes;
  readonly ok: boolean;
  /** Those used, or the limit where `ok` is false. */
  readonly iterations: number;
}

export interface FoundFrame extends Decoded {
  /** Where it lies in the stream, in samples. */
  readonly position: number;
  readonly length: number;
}

export interface StreamReceiver {
  push(samples: ArrayLike<number>): FoundFrame[];
  /** Gives the frames that are still held. */
  finish(): FoundFrame[];
}

export interface Estimate {
  readonly message: Bytes;
  readonly bits: number;
}

/**
 * The model of one code, in the shape of the emitted WebAssembly loader.
 * Bits are packed most significant first. A positive LLR favours 0.
 */
export interface Codec {
  readonly messageBits: number;
  readonly messageBytes: number;
  readonly sentBits: number;
  readonly codewordBytes: number;
  /** Equal at the two ends of a link when they use the same code. */
  readonly codeId: number;
  readonly llrScale: number;
  readonly llrMax: number;
  /** The decoder's options, with every default filled in. */
  readonly settings: AnyDecoderSettings;
  encode(message: Uint8Array): Bytes;
  /** Any number of frames, back to back. */
  encodeBatch(messages: Uint8Array): Bytes;
  /** From natural-log LLRs to the decoder's input. */
  quantise(llrs: ArrayLike<number>): Int8Array;
  decode(llr: Int8Array): Decoded;
  decodeHard(codeword: Uint8Array): Decoded;
  /** Any number of frames, back to back. */
  decodeBatch(llr: Int8Array): Decoded[];
  /** Decodes LLRs at any scale. A floating-point decoder takes them unrounded. */
  decodeLlrs(llrs: ArrayLike<number>): Decoded;
  /** With the `channel` option: decodes the samples of one frame, +1 for a clean 0, of whatever length arrived. */
  receive(samples: ArrayLike<number>): Decoded;
  /** With a channel that inserts or deletes: finds frames in a stream, given in pieces of any size. */
  openReceiver(): StreamReceiver;
  /** For a block code: the symbols that were mended in the last frame, those of the parity included. */
  corrected(): number;
  /** Decoding an iteration at a time. A step is true once every check holds. */
  decodeBegin(llr: Int8Array): void;
  decodeStep(): boolean;
  decodeFinish(): Bytes;
  posteriors(): Float64Array;
  /** For a code with `end=stream`: its two ends. The decoder may join at any symbol. */
  openEncoder(): Stream<Uint8Array>;
  openDecoder(): Stream<Int8Array>;
  /** For an intersected code: a guess at the first `bits` of the message, from the LLRs of a frame so far. */
  estimate(llr: Int8Array): Estimate;
}

function splitFrames<T extends Frames>(what: string, data: T, length: number): T[] {
  if (data.length % length !== 0) checkLength(what, data.length, length);
  return Array.from(
    { length: data.length / length },
    (_, frame) => data.subarray(frame * length, (frame + 1) * length) as T,
  );
}

export function decodedOf(decoder: Decoder, message: Uint8Array, status: number): Decoded {
  const iterations = status >= 0 ? status : (decoder.settings.iterations ?? 0);
  return { message: message as Bytes, ok: status >= 0, iterations, ...decoder.verdict?.() };
}

export function codecOf(
  code: Code,
  options: AnyDecoderOptions = {},
  channel?: Channel,
  decoder: Decoder = code.createDecoder(options),
): Codec {
  const { messageBits, sentBits } = code;
  const messageBytes = byteLength(messageBits);
  const codewordBytes = byteLength(sentBits);
  const { llrScale, llrMax } = decoder.settings;
  // Planning an encoder can be slow, and a server never needs one.
  let encoder: Encoder | undefined;

  const checkLlr = (llr: Int8Array): Int8Array => {
    checkType("the frame of LLRs", llr, "Int8Array");
    checkLength("the frame of LLRs", llr.length, sentBits);
    return llr;
  };
  const steps = (): DecoderSteps => {
    if (decoder.steps !== undefined) return decoder.steps;
    throw new InputError(
      `the ${decoder.settings.decoder} decoder of ${code.name} has no steps. Call decode().`,
    );
  };

  const checkStream = <T extends Frames>(stream: Stream<T> | undefined, type: FrameType): Stream<T> => {
    if (stream === undefined)
      throw new InputError(
        `${code.name} sends frames. For an endless stream, use a code such as conv-k7:end=stream.`,
      );
    return {
      push(piece) {
        checkType("a piece of a stream", piece, type);
        return stream.push(piece);
      },
      finish: () => stream.finish(),
    };
  };

  const decodeFloats = anyScaleDecoder(code, decoder);
  const receiver = channel && joinChannel(channel, decoder, sentBits);
  const samplesOf = (values: ArrayLike<number>): Float32Array => {
    if (looksLikeBits(values))
      throw new InputError("every sample is 0 or 1, so these look like bits. Give +1 for 0 and -1 for 1.");
    const samples = Float32Array.from(values);
    const bad = samples.findIndex(Number.isNaN);
    if (bad >= 0) throw new InputError(`sample ${bad} is not a number. Use 0 for an erased bit.`);
    return samples;
  };

  const codec: Codec = {
    messageBits,
    messageBytes,
    sentBits,
    codewordBytes,
    codeId: code.id,
    llrScale,
    llrMax,
    settings: decoder.settings,
    encode(message) {
      checkBytes("the message", message, messageBytes);
      const codeword = new Uint8Array(codewordBytes);
      encoder ??= code.createEncoder();
      encoder.encode(message, codeword);
      return codeword;
    },
    encodeBatch(messages) {
      checkType("the batch of messages", messages, "Uint8Array");
      const frames = splitFrames("the batch of messages", messages, messageBytes);
      const codewords = new Uint8Array(frames.length * codewordBytes);
      for (const [index, frame] of frames.entries())
        codewords.set(codec.encode(frame), index * codewordBytes);
      return codewords;
    },
    quantise(llrs) {
      if (looksLikeBits(llrs)) {
        throw new InputError(
          "every LLR is 0 or 1, so these look like bits. Pack them and call decodeHard().",
        );
      }
      return quantiseLlrs(llrs, llrScale, llrMax);
    },
    decode(llr) {
      const message = new Uint8Array(messageBytes);
      return decodedOf(decoder, message, decoder.decode(checkLlr(llr), message));
    },
    decodeHard(codeword) {
      checkBytes("the codeword", codeword, codewordBytes);
      const llr = new Int8Array(sentBits);
      bitsToLlrs(codeword, decoder.hardLlr, llr);
      return codec.decode(llr);
    },
    decodeBatch(llr) {
      checkType("the batch of LLRs", llr, "Int8Array");
      return splitFrames("the batch of LLRs", llr, sentBits).map(codec.decode);
    },
    decodeLlrs(llrs) {
      checkLlr(codec.quantise(llrs));
      const message = new Uint8Array(messageBytes);
      return decodedOf(decoder, message, decodeFloats(llrs, message));
    },
    receive(values) {
      if (channel === undefined || receiver === undefined)
        throw new InputError(
          'receive() needs a channel, as in createCodec(code, { channel: "indel:p=0.01" }).',
        );
      const reception = { samples: levelledSamples(channel, samplesOf(values)) };
      if (channel.lengths === undefined)
        checkLength("the frame of samples", values.length, channel.sampleCount ?? sentBits);
      const fault = lengthFault(channel, reception);
      if (fault !== undefined) throw new InputError(fault);
      const message = new Uint8Array(messageBytes);
      return decodedOf(decoder, message, receiver(reception, message));
    },
    openReceiver() {
      const follower = channel?.follow?.(code, decoder);
      if (follower === undefined) throw new InputError("openReceiver() needs an indel or deletion channel.");
      const found = (frames: Iterable<StreamFrame>): FoundFrame[] =>
        Array.from(frames, ({ message, status, position, length }) => ({
          ...decodedOf(decoder, message, status),
          position,
          length,
        }));
      return {
        push: (values) => found(follower.push(samplesOf(values))),
        finish: () => found(follower.finish()),
      };
    },
    corrected() {
      if (decoder.corrected !== undefined) return decoder.corrected();
      throw new InputError(
        `the ${decoder.settings.decoder} decoder of ${code.name} does not count what it mends.`,
      );
    },
    decodeBegin: (llr) => steps().begin(checkLlr(llr)),
    decodeStep: () => steps().step(),
    decodeFinish() {
      const message = new Uint8Array(messageBytes);
      steps().finish(message);
      return message;
    },
    posteriors: () => Float64Array.from(steps().posteriors),
    openEncoder: () => checkStream(code.createEncoder().openStream?.(), "Uint8Array"),
    openDecoder: () => checkStream(decoder.openStream?.(), "Int8Array"),
    estimate(llr) {
      if (decoder.estimate === undefined)
        throw new InputError(`${code.name} gives no early estimate. Call decode().`);
      checkType("the start of a frame of LLRs", llr, "Int8Array");
      if (llr.length > sentBits) checkLength("the start of a frame of LLRs", llr.length, sentBits);
      const message = new Uint8Array(messageBytes);
      return { message, bits: decoder.estimate(llr, message) };
    },
  };
  return code.lengths === undefined ? codec : withAnyLength(codec, code);
}

/** Hands each single frame to the codec of its length. Batches hold frames of the full length. */
function withAnyLength(full: Codec, code: Code): Codec {
  const codecFor = byLength(code, (shortened) => codecOf(shortened, full.settings));
  let last = full;
  const pick = (what: string, frame: Frames, type: FrameType, of: FrameLength["of"]): Codec => {
    checkType(what, frame, type);
    return codecFor(what, { of, unit: type === "Int8Array" ? "bits" : "bytes", count: frame.length });
  };
  const decode = (llr: Int8Array): Decoded => {
    last = pick("the frame of LLRs", llr, "Int8Array", "codeword");
    return last.decode(llr);
  };
  return {
    ...full,
    encode: (message) => pick("the message", message, "Uint8Array", "message").encode(message),
    decode,
    decodeLlrs: (llrs) => decode(full.quantise(llrs)),
    decodeHard(codeword) {
      last = pick("the codeword", codeword, "Uint8Array", "codeword");
      return last.decodeHard(codeword);
    },
    decodeBatch(llr) {
      last = full;
      return full.decodeBatch(llr);
    },
    corrected: () => last.corrected(),
  };
}

/** The encoder and decoder of a CODE: a catalogue name, a recipe, or one of `options.files`. */
export function createCodec(code: string, options: CodecOptions & { readonly channel?: string } = {}): Codec {
  const { files, channel, ...decoder } = options;
  const resolved = resolveWithFiles(code, files);
  if (channel !== undefined && typeof channel !== "string")
    throw new InputError('a channel is named by a string, such as "indel:ins=0.02,del=0.02".');
  const link = channel === undefined ? undefined : resolveChannel(channel, resolved, givenFiles(files));
  const chosen = optionsOver(channel, resolved, checkDecoderOptions(decoder));
  return codecOf(resolved, chosen, link, decoderOrRefusal(resolved, chosen));
}
