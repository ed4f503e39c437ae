import type { Channel } from "../../../src/channels/channel.ts";
import type { Code, Decoder } from "../../../src/core/code.ts";
import { InputError } from "../../../src/input/errors.ts";
import { type Decoded, decodedOf } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../src/math/random.ts";
import { type ReceivedFrame, TestFrames } from "./frames.ts";

/** A decoder's memory after one iteration. */
export interface State {
  readonly posteriors: Int32Array;
  /** Empty where the decoder has none. */
  readonly checks: Int32Array;
}

/** One frame through the model, from message to decoded message. */
export interface Trace extends ReceivedFrame {
  readonly decoded: Decoded;
  /** One for each iteration. Empty where the decoder does not work in steps. */
  readonly states: readonly State[];
}

/** Where frames come from. With no channel, they are of every kind: noisy, saturating, erased and hopeless. */
export interface FrameSource {
  readonly seed: number;
  readonly channel?: Channel | undefined;
}

function* receivedFrames(
  code: Code,
  decoder: Decoder,
  { seed, channel }: FrameSource,
): Generator<ReceivedFrame> {
  const frames = new TestFrames(code, seed);
  const { llrMax } = decoder.settings;
  const link = channel && {
    send: channel.open(new Random(seed, 1)),
    detector: channel.createDetector(decoder.settings),
  };
  for (let index = 0; ; index++) {
    if (link === undefined) {
      // Hardware has no more input bits than the format needs.
      const frame = frames.mixed(decoder, index);
      yield { ...frame, llr: frame.llr.map((value) => Math.max(-llrMax, Math.min(llrMax, value))) };
    } else {
      const frame = {
        ...frames.random(index),
        label: "frame from the channel",
        llr: new Int8Array(code.sentBits),
      };
      link.detector.detect(link.send(frame.codeword), frame.llr);
      yield frame;
    }
  }
}

export function decodeFrame(code: Code, decoder: Decoder, { llr }: ReceivedFrame): Decoded {
  const guess = new Uint8Array(byteLength(code.messageBits));
  return decodedOf(decoder, guess, decoder.decode(llr, guess));
}

export function traceFrame(code: Code, decoder: Decoder, frame: ReceivedFrame): Trace {
  const decoded = decodeFrame(code, decoder, frame);
  const { steps } = decoder;
  if (steps === undefined) return { ...frame, decoded, states: [] };
  steps.begin(frame.llr);
  const states = Array.from({ length: decoded.iterations }, () => {
    steps.step();
    return {
      posteriors: Int32Array.from(steps.posteriors),
      checks: Int32Array.from(steps.checkMessages ?? []),
    };
  });
  return { ...frame, decoded, states };
}

export function drawFrames(
  code: Code,
  decoder: Decoder,
  source: FrameSource,
  count: number,
): ReceivedFrame[] {
  if (decoder.decodeFloat !== undefined) {
    throw new InputError(
      `the ${decoder.settings.decoder} decoder works in floating point, so it has no exact bits to match. Choose another --decoder.`,
    );
  }
  const frames = receivedFrames(code, decoder, source);
  return Array.from({ length: count }, () => frames.next().value as ReceivedFrame);
}
