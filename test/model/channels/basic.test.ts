import { expect, test } from "vitest";
import { joinDetector } from "../../../src/channels/receiver.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { shannonLimit } from "../../../src/channels/swept-parameter.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

// The textbook limits of binary signalling.
test.for([
  ["awgn", 1 / 2, 0.187],
  ["awgn", 1 / 3, -0.495],
  ["awgn", 3 / 4, 1.626],
  ["bsc", 1 / 2, 0.11],
  ["bec", 1 / 4, 0.75],
])("the Shannon limit of %s at rate %f is %f", ([channel, rate, limit]) => {
  expect(shannonLimit(channel, { messageBits: 1200 * rate, sentBits: 1200 })).toBeCloseTo(limit, 3);
});

test.for(["awgn:sigma=0.8", "bsc:p=0.1", "bec:p=0.3"])(
  "the detector of %s follows its stated law",
  (text) => {
    const sentBits = 40_000;
    const format = { llrScale: 1.5, llrMax: 7 };
    const channel = resolveChannel(text, { messageBits: 1, sentBits });
    const llr = new Int8Array(sentBits);
    channel.createDetector(format).detect(channel.open(new Random(1))(new Uint8Array(sentBits / 8)), llr);
    for (const [index, p] of channel.llrLaw(format).probabilities.entries()) {
      const seen = llr.filter((value) => value === index - 7).length;
      expect(Math.abs(seen - sentBits * p)).toBeLessThanOrEqual(4 * Math.sqrt(sentBits * p));
    }
  },
);

test("the loop feeds the decoder's beliefs to a detector, and its answer back", () => {
  const code = resolveCode("ccsds-tc128");
  const message = new Uint8Array(8).fill(1);
  const noisy = new Random(1).shuffle(new Int8Array(128).fill(3).fill(-3, 0, 40));
  const detect = (_, llr) => llr.set(noisy);
  const decoder = code.createDecoder({ iterations: 20 });
  expect(joinDetector({ detect }, decoder, 128)({}, message)).toBe(-1);
  const refine = (_, llr) => llr.fill(20);
  expect(joinDetector({ detect, refine, interval: 5 }, decoder, 128)({}, message)).toBeGreaterThan(5);
  expect(message).toEqual(new Uint8Array(8));
});
