import { expect, test } from "vitest";
import { awgnCapacity } from "../../../src/channels/capacity.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { Random } from "../../../src/math/random.ts";

const SIZE = { messageBits: 1, sentBits: 40_000, symbolBits: 4 };
const send = (text) => resolveChannel(text, SIZE).open(new Random(1))(new Uint8Array(5000));

test("the q-ary symmetric channel spoils a share p of symbols, and each bit 8/15 as often", () => {
  const reception = send("qsc:p=0.3");
  const spoilt = Array.from({ length: 10_000 }, (_, s) =>
    reception.samples.subarray(4 * s, 4 * s + 4).includes(-1),
  );
  expect(spoilt.filter(Boolean).length / 10_000).toBeCloseTo(0.3, 1.6);
  const llr = new Float32Array(40_000);
  resolveChannel("qsc:p=0.3", SIZE).createDetector({ llrScale: 8, llrMax: 127 }).detectFloat(reception, llr);
  expect(llr[5] * reception.samples[5]).toBeCloseTo(Math.log(0.84 / 0.16), 1.8);
});

test("PAM of two levels is the Gaussian channel, and of many lies under Shannon's curve", () => {
  expect(resolveChannel("pam:q=2,snr=0", SIZE).capacity).toBeCloseTo(awgnCapacity(1), 5);
  const gap = Math.log2(1 + 10 ** 1.93) / 2 - 4 * resolveChannel("pam:snr=19.3", SIZE).capacity;
  expect(gap).toBeGreaterThan(0.1);
  expect(gap).toBeLessThan(0.255);
  const { samples } = send("pam:snr=20");
  expect(samples.reduce((sum, sample) => sum + (sample - 15) ** 2, 0) / samples.length).toBeCloseTo(0.85, 1);
});

test("packets are lost whole", () => {
  const { samples } = send("packet-loss:p=0.25");
  expect(samples.every((sample, bit) => sample === samples[bit & ~3])).toBe(true);
  expect(samples.filter((sample) => sample === 0).length / 40_000).toBeCloseTo(0.25, 1.6);
});

test.for(["pam:q=2,snr=-3", "pam:q=16,snr=19.3", "pam:q=256,snr=44", "pam:q=4,snr=60", "qsc:q=16,p=0.3"])(
  "on %s, the integer costs of a symbol are the exact ones",
  (text) => {
    const channel = resolveChannel(text, { messageBits: 1, sentBits: 800 });
    const { bits, costOf } = channel.symbols;
    const random = new Random(2);
    const reception = channel.open(random)(random.bits(800));
    const decoder = {
      symbolBits: bits,
      settings: { llrScale: 8, llrMax: 127 },
      decodeSymbols: (costs) => costs,
    };
    const costs = channel.joinDecoder(decoder)(reception);
    for (let symbol = 0; symbol < 800 / bits; symbol++) {
      const exact = Array.from({ length: 2 ** bits }, (_, value) => costOf(reception, symbol, value));
      const least = Math.min(...exact);
      const errors = exact.map(
        (cost, value) => Math.min(24, cost - least) - costs[(symbol << bits) + value] / 1024,
      );
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.08);
    }
  },
);
