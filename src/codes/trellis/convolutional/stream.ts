import { concatBytes } from "@noble/hashes/utils.js";
import type { Stream } from "../../../core/code.ts";
import type { BitSink } from "../trellis.kernel.ts";
import { beginViterbiStream, finishViterbiStream, pushViterbi, type Viterbi } from "../viterbi.kernel.ts";
import { beginDelayedStream, type DelayedBcjr, finishDelayedStream, pushDelayed } from "./delayed.kernel.ts";
import { beginTrellisStream, finishTrellisStream, pushTrellisStream } from "./encode.kernel.ts";
import type { ConvolutionalMethod } from "./method.ts";
import { pathMetrics } from "./method.ts";
import { type Aligner, beginAligner, fillerOf, finishAligner, pushAligner } from "./phase.kernel.ts";
import type { TrellisFrame } from "./shape.ts";

/** Parity bits in the sample from which the phase is found. */
const SAMPLE_PARITY_BITS = 512;

/** The kernels of one end of a stream, bound to their state. Each returns the bytes that it wrote. */
interface StreamKernels<Input> {
  begin(): void;
  push(input: Input, out: Uint8Array): number;
  finish(out: Uint8Array): number;
  /** The bytes that `push` may write for so many of input, and `finish` for 0. */
  room(count: number): number;
}

/** The state of a frame's kernel, set to drop no bit. */
export function endless<State extends { readonly sink: BitSink }>(state: State): State {
  return { ...state, sink: { ...state.sink, limit: 2 ** 31 - 1 } };
}

function streamOf<Input extends ArrayLike<number>>(kernels: StreamKernels<Input>): Stream<Input> {
  kernels.begin();
  return {
    push(input) {
      const out = new Uint8Array(kernels.room(input.length));
      return out.slice(0, kernels.push(input, out));
    },
    finish() {
      const out = new Uint8Array(kernels.room(0));
      const bytes = kernels.finish(out);
      kernels.begin();
      return out.slice(0, bytes);
    },
  };
}

/** Bytes beyond its share that one call of an encoder may write. */
export const ENCODER_SPARE_BYTES = 4;

export function encoderStream(code: TrellisFrame): Stream<Uint8Array> {
  const state = endless(code.trellisEncoder());
  return streamOf({
    begin: () => beginTrellisStream(state),
    push: (message, out) => pushTrellisStream(state, message, message.length, out),
    finish: (out) => finishTrellisStream(state, out),
    room: (count) => count * code.trellis.outputs + ENCODER_SPARE_BYTES,
  });
}

/** Bytes that one call of a decoder may write, beyond one for every two LLRs. */
export function decoderSpareBytes({ trellis }: TrellisFrame, window: number): number {
  return Math.ceil(((window + 1) * trellis.inputs) / 8) + 2;
}

/** The most message bits, short of a byte, that an encoder adds to fill the last byte that it sends. */
function fillerBits(code: TrellisFrame): number {
  const { inputs } = code.trellis;
  let most = 0;
  for (let bytes = 0; bytes < 8 * inputs * code.shape.pattern.length && most < 7; bytes++) {
    let steps = Math.ceil((8 * bytes) / inputs);
    const sent = 8 * Math.ceil(code.sentBefore(steps) / 8);
    while (code.sentBefore(steps + 1) <= sent) steps++;
    most = Math.max(most, steps * inputs - 8 * bytes);
  }
  return Math.min(7, most);
}

/** The decoder of a stream that is in phase. */
export function inPhaseStream(
  code: TrellisFrame,
  method: ConvolutionalMethod,
  filler: () => number = () => fillerBits(code),
): Stream<Int8Array> {
  if (method.kind === "frame") throw new RangeError(`${code.name} is not a stream`);
  const room = (count: number): number => (count >> 1) + decoderSpareBytes(code, method.state.window);
  if (method.kind === "viterbi") {
    const viterbi: Viterbi = endless(method.state);
    return streamOf({
      begin: () => beginViterbiStream(viterbi),
      push: (llr, out) => pushViterbi(viterbi, llr, llr.length, out),
      finish: (out) => finishViterbiStream(viterbi, out, filler()),
      room,
    });
  }
  const delayed: DelayedBcjr = endless(method.state);
  return streamOf({
    begin: () => beginDelayedStream(delayed),
    push: (llr, out) => pushDelayed(delayed, llr, llr.length, out),
    finish: (out) => finishDelayedStream(delayed, out, filler()),
    room,
  });
}

export function createAligner(code: TrellisFrame, llrMax: number): Aligner {
  const phases = code.sentBefore(code.shape.pattern.length);
  const periods = Math.ceil(SAMPLE_PARITY_BITS / (phases * Math.max(1 / 16, 1 - code.streamRate)) - 1e-9);
  return {
    search: { paths: pathMetrics(code, llrMax), phases, choices: new Uint8Array(code.trellis.states) },
    sample: new Int8Array(periods * phases),
    // A test decodes the sample once for each phase, so this keeps tests to a quarter of the work.
    gap: 3 * phases * periods * phases,
    filler: fillerBits(code),
    ragged: 0,
    filled: 0,
    waiting: 0,
    phase: -1,
  };
}

export function decoderStream(code: TrellisFrame, method: ConvolutionalMethod): Stream<Int8Array> {
  const aligner = createAligner(code, method.settings.llrMax);
  const decoder = inPhaseStream(code, method, () => fillerOf(aligner));
  return {
    push(llr) {
      const aligned = new Int8Array(2 * (llr.length + aligner.sample.length));
      return decoder.push(aligned.subarray(0, pushAligner(aligner, llr, llr.length, aligned)));
    },
    finish() {
      const aligned = new Int8Array(2 * aligner.sample.length);
      const held = decoder.push(aligned.subarray(0, finishAligner(aligner, aligned)));
      const last = decoder.finish();
      beginAligner(aligner);
      return concatBytes(held, last);
    },
  };
}
