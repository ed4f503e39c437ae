import { expect, test } from "vitest";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const size = (sentBits) => ({ messageBits: 1, sentBits });

test("the forward-backward pass agrees with a sum over every path of states", () => {
  const flips = [0.01, 0.1, 0.45];
  const transitions = [
    [0.9, 0.1, 0],
    [0, 0.7, 0.3],
    [0.5, 0, 0.5],
  ];
  const initial = [30 / 46, 10 / 46, 6 / 46];
  const samples = Float32Array.of(1, -1, -1, 0, 1, -1, 1);
  const extrinsic = Int16Array.of(40, 30, -8, 12, -50, 64, 0);
  const text = `markov:flips=${flips.join("+")},transitions=${transitions.flat().join("+")}`;
  const detector = resolveChannel(text, size(7)).createDetector({ llrScale: 16, llrMax: 127 });
  const llr = new Int8Array(7);
  detector.detect({ samples }, llr);
  detector.refine(extrinsic, llr);
  const chance = (t, state, bit) =>
    samples[t] === 0 ? 1 : samples[t] === 1 - 2 * bit ? 1 - flips[state] : flips[state];
  const paths = (target, bit, t, law) =>
    t === 7
      ? 1
      : law.reduce((sum, prior, state) => {
          const one = t === target ? bit : 1 / (1 + Math.exp(extrinsic[t] / 16));
          const here = (1 - one) * chance(t, state, 0) + one * chance(t, state, 1);
          return sum + prior * here * paths(target, bit, t + 1, transitions[state]);
        }, 0);
  for (let t = 0; t < 7; t++) {
    expect(Math.abs(llr[t] - 16 * Math.log(paths(t, 0, 0, initial) / paths(t, 1, 0, initial)))).toBeLessThan(
      0.7,
    );
  }
});

test("a Gilbert-Elliott channel has the runs and flips that it names", () => {
  const channel = resolveChannel("gilbert-elliott:good=0.01,bad=0.4,good-run=100,bad-run=10", size(200_000));
  const { samples, states } = channel.open(new Random(1))(new Uint8Array(25_000));
  const bad = samples.filter((_, t) => states[t] === 1);
  const bursts = states.filter((state, t) => state === 1 && states[t - 1] !== 1).length;
  expect(bad.length / samples.length).toBeCloseTo(1 / 11, 1.8);
  expect(Math.abs(bad.length / bursts - 10)).toBeLessThan(0.8);
  expect(bad.filter((sample) => sample < 0).length / bad.length).toBeCloseTo(0.4, 1.6);
});

test("estimating the states decodes frames that a memoryless receiver loses", () => {
  const errors = (estimate) =>
    simulatePoint(resolveCode("raptor:k=600,n=1500"), {
      channel: `gilbert-elliott:good=0.005,bad=0.5,good-run=40,bad-run=15,estimate=${estimate}`,
      decoder: { iterations: 40 },
      frames: 8,
    }).frameErrors;
  expect(errors("none")).toBeGreaterThanOrEqual(errors("iterative") + 3);
  expect(errors("iterative")).toBeGreaterThanOrEqual(errors("genie"));
});

test.each([
  ["markov:flips=0.1+0.2,transitions=0.9+0.2+0.5+0.5", /row 1 of the transitions sums to 1.1/],
  ["markov:flips=0.1+0.2,transitions=1", /need 4 transitions/],
  ["gilbert-elliott:good=0.1,bad=1.2,run=5", /bad must be/],
  ["gilbert-elliott:good=0.1,bad=0.2", /run is missing/],
])("%s is refused", (text, cause) => {
  expect(() => resolveChannel(text, size(8))).toThrow(cause);
});
