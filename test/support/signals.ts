import { createSender } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";

/** Random messages and their samples: +1 for a 0, in Gaussian noise. */
export function noisyFrames(text, count, sigma, seed = 1) {
  const code = resolveCode(text);
  const [encoder, random] = [code.createEncoder(), new Random(seed)];
  return Array.from({ length: count }, () => {
    const message = random.bits(code.messageBits);
    const codeword = new Uint8Array(Math.ceil(code.sentBits / 8));
    encoder.encode(message, codeword);
    const bits = unpackBits(codeword, code.sentBits);
    return { message, samples: Float64Array.from(bits, (bit) => 1 - 2 * bit + sigma * random.gaussian()) };
  });
}

/** A link's packets, with payloads of these lengths, and `gap` samples of noise around each. */
export function noisyStream(link, lengths, sigma, gap = 301) {
  const [send, random] = [createSender(link), new Random(1)];
  const payloads = lengths.map((bytes) => random.bits(8 * bytes));
  const noise = () => Array.from({ length: gap }, () => random.gaussian());
  const frames = payloads.flatMap((payload) => {
    const sent = send(payload);
    return [
      ...Array.from(unpackBits(sent, 8 * sent.length), (bit) => 1 - 2 * bit + sigma * random.gaussian()),
      ...noise(),
    ];
  });
  return { payloads, samples: Float32Array.from([...noise(), ...frames]) };
}
