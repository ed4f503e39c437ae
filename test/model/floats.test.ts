import { expect, test } from "vitest";
import { createCodec } from "../../src/index.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { noisyFrames } from "../support/signals.ts";

function llrsAt(text, ebn0, count) {
  const { sentBits, messageBits } = createCodec(text);
  const sigma = Math.sqrt(sentBits / messageBits / 2 / 10 ** (ebn0 / 10));
  return noisyFrames(text, count, sigma).map(({ message, samples }) => ({
    message,
    llrs: samples.map((sample) => (2 * sample) / sigma ** 2),
  }));
}

const CASES = [
  ["ccsds-tc128", 3, 400],
  ["wifi-648-5/6", 3.4, 100],
  ["conv-k7", 2, 100],
  ["hamming:m=3", 3, 2000],
];

test.for(CASES)("%s decodes at any scale within 0.2 dB of the true one", ([text, ebn0, count]) => {
  const codec = createCodec(text);
  const lost = (frames, decode) =>
    frames.filter(({ message, llrs }) => toHex(decode(llrs).message) !== toHex(message)).length;
  const limit = lost(llrsAt(text, ebn0 - 0.2, count), (llrs) => codec.decode(codec.quantise(llrs)));
  const frames = llrsAt(text, ebn0, count);
  for (const scale of [1e-3, 0.1, 10])
    expect(lost(frames, (llrs) => codec.decodeLlrs(llrs.map((llr) => llr * scale)))).toBeLessThan(limit);
});

test.for(CASES)("true LLRs of %s are taken at their word", ([text, ebn0]) => {
  const codec = createCodec(text);
  for (const { llrs } of [-1, 0, 4].flatMap((more) => llrsAt(text, ebn0 + more, 20)))
    expect(codec.decodeLlrs(llrs)).toEqual(codec.decode(codec.quantise(llrs)));
});

test("known bits and impulses among true LLRs do not set the scale", () => {
  const codec = createCodec("ccsds-tc256");
  for (const share of [0.02, 0.3, 0.6]) {
    for (const { message, llrs } of llrsAt("ccsds-tc256", 4, 10)) {
      const sent = codec.encode(message);
      const known = llrs.map((llr, bit) =>
        bit < 256 * share ? 1000 * (1 - 2 * ((sent[bit >> 3] >> (7 - (bit & 7))) & 1)) : llr,
      );
      expect(codec.decodeLlrs(known).message).toEqual(message);
    }
  }
});
