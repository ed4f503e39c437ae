// Streams of samples for links and packets.
import { createSender } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { resolveCode } from "../../src/registry/resolve.ts";

export const signsOf = (bytes, bits = 8 * bytes.length) =>
  Array.from(unpackBits(bytes, bits), (bit) => 1 - 2 * bit);

/** The signs of `count` frames, and what each carries. `lengthOf` gives a payload's bytes. */
export function framesOf(text, random, count, lengthOf) {
  const { messageBits, sentBits, isLink } = resolveCode(text);
  const send = createSender(text);
  return Array.from({ length: count }, (_, index) => {
    const payload = random.bits(lengthOf === undefined ? messageBits : 8 * lengthOf(index));
    const sent = send(payload);
    return { payload, signs: signsOf(sent, isLink ? 8 * sent.length : sentBits) };
  });
}

/** The frames in noise, each after a gap in which the noise is `gapNoise`. Each frame gains its `position` and `samples`. */
export function streamOf(frames, random, { sigma, gapNoise = sigma, gap = 300, offset = 0, gain = 1 }) {
  const stream = [];
  for (const frame of frames) {
    for (let left = random.below(gap + 1); left > 0; left--) stream.push(gapNoise * random.gaussian());
    frame.position = stream.length;
    frame.samples = frame.signs.map((sign) => sign + sigma * random.gaussian());
    for (const sample of frame.samples) stream.push(sample);
  }
  return Float32Array.from(stream, (sample) => gain * (sample + offset));
}

export const receiveAll = (receive, samples) => [...receive(samples), ...receive.finish()];
