// Decodes plain frames of LLRs many at a time, with the bits that `frameReceiver` gives for each.

import { type FrameKernel, modelKernel } from "../../generator/runtime/frames.ts";
import type { Code, Decoder } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { llrGains, llrMeans, scaled } from "../../src/math/fixed/gain.ts";
import { quantiseLlrs } from "../../src/math/fixed/quantise.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import type { Batches } from "../../src/samples/batches.ts";
import { isFloat, isHard } from "../../src/samples/formats.ts";
import { type Block, framesIn, readBlocks } from "./blocks.ts";
import type { Engine } from "./engine.ts";
import type { FrameInput } from "./raw.ts";
import {
  adjust,
  type DecodedFrames,
  findsScale,
  type Interpretation,
  inputLlrs,
  signsOf,
} from "./receive.ts";

/** A call to the decoder cannot be interrupted, so it is kept to about this long. */
const CALL_MS = 20;

/** Decodes some frames of a block. It stops short before a frame that holds a NaN. */
type SliceDecoder = (
  kernel: FrameKernel,
  block: Block,
  first: number,
  count: number,
) => { readonly messages: Uint8Array; readonly status: Int16Array };

function decodeLlrs(kernel: FrameKernel, code: Code, llr: Int8Array): ReturnType<SliceDecoder> {
  const status = new Int16Array(llr.length / code.sentBits);
  const messages = new Uint8Array(status.length * byteLength(code.messageBits));
  kernel.decode(llr, messages, status);
  return { messages, status };
}

/** Room that is used again, since fresh pages cost more than filling them. */
function scratch(): (length: number) => Int8Array {
  let room = new Int8Array(0);
  return (length) => {
    if (room.length < length) room = new Int8Array(length);
    return room.subarray(0, length);
  };
}

function hardDecoder(code: Code, llrsOf: (values: Float64Array) => Int8Array): SliceDecoder {
  const { sentBits } = code;
  const size = byteLength(sentBits);
  const everyByte = Uint8Array.from(upTo(256));
  const words = new DataView(llrsOf(signsOf(everyByte, 8 * 256)).buffer);
  const room = scratch();
  return (kernel, { data }, first, count) => {
    // Each frame's pad bits are written over by the next frame.
    const llr = room(count * sentBits + 8);
    const view = new DataView(llr.buffer);
    for (let frame = 0, from = first * size; frame < count; frame++) {
      for (let at = frame * sentBits, end = at + sentBits; at < end; at += 8) {
        const entry = 8 * (data[from++] as number);
        view.setInt32(at, words.getInt32(entry, true), true);
        view.setInt32(at + 4, words.getInt32(entry + 4, true), true);
      }
    }
    return decodeLlrs(kernel, code, llr.subarray(0, count * sentBits));
  };
}

function byteDecoder(code: Code, table: Int8Array): SliceDecoder {
  const changed = upTo(256).filter((byte) => ((table[byte] as number) & 0xff) !== byte);
  const room = scratch();
  return (kernel, { data }, first, count) => {
    const bytes = Buffer.from(data.buffer, data.byteOffset + first * code.sentBits, count * code.sentBits);
    if (changed.length <= 1 && !changed.some((byte) => bytes.includes(byte)))
      return decodeLlrs(kernel, code, new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length));
    const llr = room(bytes.length);
    for (let at = 0; at < llr.length; at++) llr[at] = table[bytes[at] as number] as number;
    return decodeLlrs(kernel, code, llr);
  };
}

function floatDecoder(code: Code, { settings }: Decoder, flags: Interpretation): SliceDecoder {
  const { sentBits } = code;
  const messageBytes = byteLength(code.messageBits);
  const means = llrMeans(code);
  const given = (flags.invert ? -1 : 1) * (flags.scale ?? 1);
  const room = scratch();
  const frameOf = <T extends Block["data"] | Int8Array>(values: T, frame: number): T =>
    values.subarray(frame * sentBits, (frame + 1) * sentBits) as T;
  const quantise = (
    kernel: FrameKernel,
    values: Block["data"],
    gains: Float64Array,
    llr: Int8Array,
  ): number => {
    if (kernel.quantise !== undefined && values instanceof Float32Array)
      return kernel.quantise(values, gains, llr);
    for (const [frame, gain] of gains.entries()) {
      if (frameOf(values, frame).includes(Number.NaN)) return frame;
      quantiseLlrs(
        scaled(frameOf(values, frame), gain),
        settings.llrScale,
        settings.llrMax,
        frameOf(llr, frame),
      );
    }
    return gains.length;
  };
  return (kernel, { data }, first, count) => {
    const values = data.subarray(first * sentBits, (first + count) * sentBits);
    const gains = new Float64Array(count).fill(given);
    const others = new Float64Array(count);
    for (let frame = 0; frame < count && findsScale(flags); frame++) {
      const found = llrGains(frameOf(values, frame), means);
      gains[frame] = given * found[0];
      others[frame] = given * (found[1] ?? 0);
    }
    const llr = room(values.length);
    const decoded = decodeLlrs(
      kernel,
      code,
      llr.subarray(0, quantise(kernel, values, gains, llr) * sentBits),
    );
    const retried = upTo(decoded.status.length).filter(
      (frame) => (decoded.status[frame] as number) < 0 && others[frame] !== 0,
    );
    for (const [index, frame] of retried.entries())
      quantise(kernel, frameOf(values, frame), others.subarray(frame, frame + 1), frameOf(llr, index));
    if (retried.length === 0) return decoded;
    const again = decodeLlrs(kernel, code, llr.subarray(0, retried.length * sentBits));
    again.status.forEach((status, index) => {
      if (status < 0) return;
      const frame = retried[index] as number;
      decoded.status[frame] = status;
      decoded.messages.set(
        again.messages.subarray(index * messageBytes, (index + 1) * messageBytes),
        frame * messageBytes,
      );
    });
    return decoded;
  };
}

function sliceDecoder(code: Code, decoder: Decoder, flags: Interpretation): SliceDecoder {
  if (isFloat(flags.format)) return floatDecoder(code, decoder, flags);
  const llrsOf = inputLlrs(code, decoder, flags);
  if (isHard(flags.format)) return hardDecoder(code, llrsOf);
  const sample = (byte: number): number => (flags.format === "u8" ? byte - 128 : (byte << 24) >> 24);
  return byteDecoder(code, llrsOf(Float64Array.from(upTo(256), sample)));
}

export async function* decodeBlocks(
  code: Code,
  decoder: Decoder,
  input: FrameInput,
  flags: Interpretation,
  engine: Engine<FrameKernel>,
): Batches<DecodedFrames> {
  const model = modelKernel(code, decoder);
  const decode = sliceDecoder(code, decoder, flags);
  const total = framesIn(input, flags.format);
  let [done, wanted] = [0, 1];
  function* slicesOf(block: Block): Generator<DecodedFrames> {
    for (let next = 0; next < block.frames; ) {
      const [first, kernel, start] = [next, engine.kernel ?? model, performance.now()];
      const count = Math.min(block.frames - first, Math.max(wanted, kernel.leastFrames));
      const { messages, status } = decode(kernel, block, first, count);
      const taken = performance.now() - start;
      wanted = Math.ceil(Math.min(4 * Math.max(wanted, count), (count * CALL_MS) / (taken + 1e-3)));
      [next, done] = [next + count, done + count];
      if (kernel === model) engine.spent(taken, total === undefined ? 1 : done / total);
      yield { messages, status, code, valuesOf: (frame) => adjust(block.valuesOf(first + frame), flags) };
      if (status.length < count) block.valuesOf(first + status.length);
    }
  }
  for await (const block of readBlocks(input, flags.format)) {
    await engine.expect(block.frames * code.sentBits);
    yield slicesOf(block);
  }
}
