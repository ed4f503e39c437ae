import { expect, test } from "vitest";
import { piecewiseModel, piecewiseWork } from "../../../src/channels/piecewise/detector.ts";
import { findChanges } from "../../../src/channels/piecewise/segments.kernel.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const SIZE = { messageBits: 1, sentBits: 20_000 };
const CHANNEL = "piecewise-bsc:changes=5130+8270,flips=0.25+0.45,p=0.03";
const { samples } = resolveChannel(CHANNEL, SIZE).open(new Random(1))(new Uint8Array(2500));

function changesIn(errors, levels) {
  const model = piecewiseModel(
    { method: "em", guess: 0.1, levels, most: 2 },
    { llrScale: 8, llrMax: 127 },
    errors.length,
  );
  const { search } = piecewiseWork(model);
  for (const [bit, sample] of errors.entries())
    search.errorSums[bit + 1] = search.errorSums[bit] + (sample < 0 ? 32768 >> model.countShift : 0);
  return search.changes.subarray(0, findChanges(model, search));
}

test("recursive decision finds the changes in a known error sequence", () => {
  const [first, second] = changesIn(samples, [500, 100, 20]);
  expect(Math.abs(first - 5130)).toBeLessThan(60);
  expect(Math.abs(second - 8270)).toBeLessThan(25);
});

test("it does so too where the sums of errors pass 32 bits", () => {
  const long = resolveChannel("piecewise-bsc:changes=650000+950000,flips=0.45+0.1,p=0.3", {
    messageBits: 1,
    sentBits: 1_200_000,
  });
  const [first, second] = changesIn(
    long.open(new Random(1))(new Uint8Array(150_000)).samples,
    [40_000, 2000, 100],
  );
  expect(Math.max(Math.abs(first - 650_000), Math.abs(second - 950_000))).toBeLessThan(500);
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
