import { expect, test } from "vitest";
import { crosstalkLimit, information, SCHEMES } from "../../../src/channels/parallel/capacity.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { Random } from "../../../src/math/random.ts";

test.each([
  ["bsc", 0.2, 0.00463, 0.54],
  ["z", 0.3, 0.00832, 0.81],
])("time-sharing on the parallel %s channel has Ratzer's limit", (kind, rate, a, share) => {
  const limit = crosstalkLimit({ kind, users: 128 }, "timeSharing", rate);
  // His equation 4.4 gives 0.004611 (at 53%) and 0.008335, a little off what he prints.
  expect(limit.a / a).toBeCloseTo(1, 2);
  expect(Math.abs(limit.at - share)).toBeLessThan(0.015);
});

test("a Z channel that flips half its zeros has the textbook capacity of log2(5/4)", () => {
  expect(information({ kind: "z", a: 0.5, users: 2 }, 0.6, 1)).toBeCloseTo(Math.log2(1.25), 12);
});

test.each([
  ["z", 0.0074],
  ["bsc", 0.0037],
])("on the %s channel of figure 4.2, sparse-dense lies between dense and sparse", (kind, a) => {
  const [dense, between, sparse] = ["dense", "sparseDense", "sparse"].map(
    (name) => SCHEMES[name]({ kind, a, users: 128 }).capacity,
  );
  expect(between).toBeGreaterThan(dense + 0.005);
  expect(sparse).toBeGreaterThan(between + 0.005);
});

test("the noise follows the code's density and the share of time, and a Z channel spares the ones", () => {
  const flipped = (text, byte) =>
    resolveChannel(text, { messageBits: 1, sentBits: 80_000, density: 0.2 })
      .open(new Random(1))(new Uint8Array(10_000).fill(byte))
      .samples.filter((sample) => sample < 0 === (byte === 0)).length / 80_000;
  expect(flipped("parallel-z:a=0.01,users=101", 0)).toBeCloseTo(0.2, 2);
  expect(flipped("parallel-z:a=0.01,users=101", 255)).toBe(0);
  expect(flipped("parallel-bsc:a=0.01,users=101,share=0.5", 255)).toBeCloseTo(0.1, 2);
});

test("crosstalk that no probability can express is reported", () => {
  const size = { messageBits: 1, sentBits: 8 };
  expect(resolveChannel("parallel-z:a=0.1", size).notes[0]).toMatch(/would be 6.35/);
  expect(() => resolveChannel("parallel-bsc:a=-1", size)).toThrow(/a must be a number from 0 to 1/);
});
