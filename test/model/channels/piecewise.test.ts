import { expect, test } from "vitest";
import { recursiveChanges } from "../../../src/channels/piecewise/segments.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const SIZE = { messageBits: 1, sentBits: 20_000 };
const CHANNEL = "piecewise-bsc:changes=5130+8270,flips=0.25+0.45,p=0.03";
const { samples } = resolveChannel(CHANNEL, SIZE).open(new Random(1))(new Uint8Array(2500));

test("recursive decision finds the changes in a known error sequence", () => {
  const errors = (from, to) => samples.subarray(from, to).filter((sample) => sample < 0).length / (to - from);
  const [first, second] = recursiveChanges(errors, 20_000, [500, 100, 20], 2);
  expect(Math.abs(first - 5130)).toBeLessThan(60);
  expect(Math.abs(second - 8270)).toBeLessThan(25);
});

test.each(["em", "kt"])("%s finds each segment's flip probability, given a sure decoder", (estimate) => {
  const channel = resolveChannel(`${CHANNEL},segments=known,estimate=${estimate}`, SIZE);
  const detector = channel.createDetector({ llrScale: 32, llrMax: 127 });
  const llr = new Int8Array(20_000);
  detector.detect({ samples }, llr);
  detector.refine(new Int16Array(20_000).fill(500), llr);
  const flipAt = (bit) => 1 / (1 + Math.exp(Math.abs(llr[bit]) / 32));
  for (const [bit, flip] of [
    [5129, 0.25],
    [8269, 0.45],
    [19_999, 0.03],
  ])
    expect(flipAt(bit)).toBeCloseTo(flip, 1.4);
});

test("estimation decodes what a receiver that assumes a steady channel cannot", () => {
  const ber = (keys) =>
    simulatePoint(resolveCode("lt:k=1400,n=4000,degrees=majority"), {
      channel: `piecewise-bsc:changes=1000+1600,flips=0.25+0.49,p=0.03,levels=200+40+10,${keys}`,
      decoder: { iterations: 25 },
      frames: 1,
    }).ber;
  expect(ber("estimate=none")).toBeGreaterThan(0.05);
  for (const keys of ["estimate=genie", "estimate=em", "estimate=kt"]) expect(ber(keys)).toBeLessThan(0.003);
});

test("changes and flips must pair up", () => {
  expect(() => resolveChannel("piecewise-bsc:changes=5+9,flips=0.1,p=0.1", SIZE)).toThrow(/as many flips/);
  expect(() => resolveChannel("piecewise-bsc:changes=9+5,flips=0.1+0.2,p=0.1", SIZE)).toThrow(/ascending/);
});
