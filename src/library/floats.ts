// Decoding from floating point, whatever its scale.

import type { Channel } from "../channels/channel.ts";
import type { Code, Decoder } from "../core/code.ts";
import { llrGains, llrMeans, sampleGain, scaled } from "../math/fixed/gain.ts";
import { quantiseLlrs } from "../math/fixed/quantise.ts";

/** Writes the best guess, and returns the iterations or FAILED. */
export type DecodeFloats = (llrs: ArrayLike<number>, message: Uint8Array) => number;

/** Takes natural-log LLRs at their word. */
function trueScaleDecoder(decoder: Decoder): DecodeFloats {
  const { llrScale, llrMax } = decoder.settings;
  return (llrs, message) =>
    decoder.decodeFloat?.(new Float32Array(llrs), message) ??
    decoder.decode(quantiseLlrs(llrs, llrScale, llrMax), message);
}

/** Brings each frame to its true scale first, where it is plainly far from it. */
export function anyScaleDecoder(code: Code, decoder: Decoder): DecodeFloats {
  const means = llrMeans(code);
  const decode = trueScaleDecoder(decoder);
  return (llrs, message) => {
    const [gain, other] = llrGains(llrs, means);
    const status = decode(gain === 1 ? llrs : scaled(llrs, gain), message);
    if (status >= 0 || other === undefined) return status;
    const second = new Uint8Array(message.length);
    const again = decode(scaled(llrs, other), second);
    if (again >= 0) message.set(second);
    return again;
  };
}

/** A channel's samples, brought to the size that its detector expects, where they are plainly far from it. */
export function levelledSamples({ level }: Channel, samples: Float32Array): Float32Array {
  const gain = level === undefined ? 1 : sampleGain(samples, level);
  return gain === 1 ? samples : samples.map((sample) => sample * gain);
}
