import { expect, test } from "vitest";
import { channelType, resolveChannel } from "../../../src/channels/registry.ts";
import { FAILED } from "../../../src/core/code.ts";
import { InputError, simulate } from "../../../src/index.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { noCounts, ratesOf, tally } from "../../../src/simulation/counts.ts";
import { errorBars } from "../../../src/simulation/error-bars.ts";
import { searchSetting } from "../../../src/simulation/search.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { parsePoints } from "../../../src/simulation/sweep.ts";
import { modelTrial, noiseKey } from "../../../src/simulation/trial.ts";

/** Eight bits sent as they are, whose error rates are known. The decoder gives up on an erasure. */
const UNCODED = {
  messageBits: 8,
  sentBits: 8,
  createEncoder: () => ({ encode: (message, codeword) => codeword.set(message) }),
  createDecoder: () => ({
    settings: { decoder: "sign", llrScale: 100, llrMax: 127 },
    decode(llr, message) {
      message[0] = llr.reduce((byte, value) => 2 * byte + Number(value < 0), 0);
      return llr.includes(0) ? FAILED : 1;
    },
  }),
};

function expectRate(count, trials, rate) {
  expect(Math.abs(count - trials * rate)).toBeLessThanOrEqual(3.5 * Math.sqrt(trials * rate * (1 - rate)));
}

// Antipodal signalling at 4 dB loses 1.250% of its bits.
test.for([
  ["awgn:ebn0=4", 0.0125],
  ["bsc:p=0.03", 0.03],
  ["bec:p=0.1", 0.05],
  ["flips:count=3", 3 / 8],
])("%s has its known bit error rate, by table and through the detector", ([text, ber]) => {
  const channel = resolveChannel(text, UNCODED);
  for (const way of [channel, { ...channel, llrLaw: undefined }]) {
    const { wrongBits } = modelTrial(UNCODED, UNCODED.createDecoder(), way, noiseKey(1, 0))(0, 10_000);
    expectRate(
      wrongBits.reduce((a, b) => a + b),
      80_000,
      ber,
    );
  }
});

test("errors that the decoder sees are told from those that it does not", () => {
  const flips = simulatePoint(UNCODED, { channel: "bsc:p=0.03", frames: 5000 });
  expectRate(flips.undetected, 5000, 1 - 0.97 ** 8);
  expect(flips.detected).toBe(0);
  const erasures = simulatePoint(UNCODED, { channel: "bec:p=0.1", frames: 5000 });
  expectRate(erasures.detected, 5000, 1 - 0.95 ** 8);
  expectRate(erasures.falseAlarms, 5000, 0.95 ** 8 - 0.9 ** 8);
  expect(erasures.undetected).toBe(0);
});

test("a decoder with a prior is sent messages of that source", () => {
  // Every bit is erased and guessed to be 0, so the wrong bits are the ones.
  const guesser = UNCODED.createDecoder();
  const decoder = { ...guesser, settings: { ...guesser.settings, prior: 0.1 } };
  expectRate(simulatePoint(UNCODED, { channel: "bec:p=1", decoder, frames: 1000 }).bitErrors, 8000, 0.1);
});

test("a point ends at the very frame of its last error", () => {
  const point = { channel: "bsc:p=0.01" };
  const { frames, frameErrors } = simulatePoint(UNCODED, { ...point, errors: 30 });
  expect(frameErrors).toBe(30);
  expect(simulatePoint(UNCODED, { ...point, frames: frames - 1 }).frameErrors).toBe(29);
});

test("errors that come in runs count as runs in the bounds", () => {
  const counts = noCounts();
  tally(
    counts,
    { status: new Int16Array(5000), wrongBits: new Int32Array(5000).fill(1, 0, 500) },
    100,
    Infinity,
  );
  const { low, high } = errorBars(5, 50);
  expect(ratesOf(counts, 8, 100)).toMatchObject({ fer: 0.1, ferLow: low, ferHigh: high });
});

function findSetting(code, options) {
  const search = searchSetting(channelType(options.channel).parameter(code), options);
  let step = search.next();
  while (!step.done) step = search.next(simulatePoint(code, { ...options, ...step.value }));
  return step.value;
}

test("the search finds a known setting", () => {
  const { at } = findSetting(UNCODED, { channel: "bsc", fer: 0.02, errors: 300 });
  expect(Math.abs(at / (1 - 0.98 ** (1 / 8)) - 1)).toBeLessThan(0.15);
  expect(findSetting(UNCODED, { channel: "flips", fer: 0.02 }).at).toBe(0);
  expect(
    findSetting(resolveCode("ccsds-tc128"), { channel: "flips", fer: 0.1, errors: 20 }).at,
  ).toBeGreaterThan(5);
});

test("a point depends on its setting and seed, and on no other point", () => {
  const run = (options) => simulate("ccsds-tc128", { frames: 60, ...options });
  const alone = run({ at: [1.5] });
  expect(run({ at: [0, 1.5] }).points[1]).toEqual(alone.points[0]);
  expect(run({ channel: "awgn:ebn0=1.50" })).toEqual(alone);
  expect(run({ at: [1.5], seed: 2 }).points[0].bitErrors).not.toBe(alone.points[0].bitErrors);
});

test("a sweep can set a key of the code, or another key of the channel", () => {
  const options = { channel: "bsc:p=0.07", frames: 50 };
  const { points } = simulate("ccsds-tc128", { ...options, sweep: "code.shorten", at: [0, 16] });
  const alone = simulate("ccsds-tc128:shorten=16", options);
  expect(points[1]).toEqual({ ...alone.points[0], at: 16, decoder: alone.decoder });
  const bySigma = simulate("ccsds-tc128", { sweep: "channel.sigma", at: [0.3, 3], frames: 20 });
  expect(bySigma.points.map(({ fer }) => fer)).toEqual([0, 1]);
});

test("ranges give round numbers", () => {
  expect(parsePoints("-0.3:0.1:0.3,1/2")).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.5]);
  expect(parsePoints("3e-7:-1e-7:1e-7")).toEqual([3e-7, 2e-7, 1e-7]);
  for (const text of ["", "1,", "1:2", "1:0:2", "2:1:1", "0:1e-9:1", "1:1:2:3"]) {
    expect(() => parsePoints(text), text).toThrow(InputError);
  }
});

test.for([
  [{ at: 2 }, "list of numbers"],
  [{ at: [2], frames: 0 }, "frames must be"],
  [{ at: [2], seed: -1 }, "seed must be"],
  [{ at: [2], iteration: 3 }, '"iterations"'],
  [{ at: [2], channel: "awgn:ebn0=1" }, "set or swept"],
  [{ at: [2], sweep: "sigma" }, "code.KEY or channel.KEY"],
  [{ sweep: "channel.sigma" }, "needs --at"],
  [{ at: [129], channel: "flips" }, "from 0 to 128"],
])("%j is refused", ([options, message]) => {
  expect(() => simulate("ccsds-tc128", options)).toThrow(message);
});
