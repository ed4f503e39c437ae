import fc from "fast-check";
import { expect, test } from "vitest";
import { awgnCapacity } from "../../../src/channels/capacity.ts";
import { burstCapacity, sampledCapacity } from "../../../src/channels/markov/capacity.ts";
import { readErrorTrace } from "../../../src/channels/markov/error-trace.ts";
import { burstRecipe, fitBursts } from "../../../src/channels/markov/fit.ts";
import { flipState } from "../../../src/channels/markov/noise.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { Recipe } from "../../../src/core/recipe.ts";
import { binaryEntropy } from "../../../src/math/numeric/probability.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const size = (sentBits) => ({ messageBits: 1, sentBits });
const bytesOf = (text) => new TextEncoder().encode(text);
const errorsOf = (text, bits) =>
  Uint8Array.from(
    resolveChannel(text, size(bits)).open(new Random(1))(new Uint8Array(bits / 8)).samples,
    (y) => y < 0,
  );

test("both detectors agree with a sum over every path of two states, under Gaussian noise and loss", () => {
  const unit = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const two = (arbitrary) => fc.tuple(arbitrary, arbitrary);
  const six = (arbitrary) => fc.array(arbitrary, { minLength: 6, maxLength: 6 });
  const sample = fc.integer({ min: -32, max: 32 }).map((level) => level / 16);
  const property = (sigmas, losses, [a, b], samples, told) => {
    const moves = [
      [1 - a, a],
      [b, 1 - b],
    ];
    const text = `markov:sigmas=${sigmas.join("+")},losses=${losses.join("+")},transitions=${moves.flat().join("+")}`;
    const chance = (t, state, bit) =>
      samples[t] === 0
        ? losses[state]
        : ((1 - losses[state]) * Math.exp(-((samples[t] - 1 + 2 * bit) ** 2) / (2 * sigmas[state] ** 2))) /
          sigmas[state];
    const paths = (target, bit, t, law) =>
      t === 6
        ? 1
        : law.reduce((sum, prior, state) => {
            const one = t === target ? bit : 1 / (1 + Math.exp(told[t] / 16));
            const here = (1 - one) * chance(t, state, 0) + one * chance(t, state, 1);
            return sum + prior * here * paths(target, bit, t + 1, moves[state]);
          }, 0);
    const detector = resolveChannel(text, size(6)).createDetector({ llrScale: 16, llrMax: 127 });
    const [fixed, float] = [new Int8Array(6), new Float32Array(6)];
    detector.detect({ samples: Float32Array.from(samples) }, fixed);
    detector.refine(Int16Array.from(told), fixed);
    detector.detectFloat({ samples: Float32Array.from(samples) }, float);
    detector.refineFloat(
      Float32Array.from(told, (llr) => llr / 16),
      float,
    );
    for (let t = 0; t < 6; t++) {
      const exact = Math.log(paths(t, 0, 0, [b, a]) / paths(t, 1, 0, [b, a]));
      expect(float[t]).toBeCloseTo(exact, 4);
      // A rounded sample of 0 may also be a small one, which the sum above leaves out.
      if (!samples.includes(0))
        expect(Math.abs(fixed[t] / 16 - Math.max(-7.94, Math.min(7.94, exact)))).toBeLessThan(0.1);
    }
  };
  const arbitraries = [
    two(unit(0.5, 2)),
    two(unit(0.25, 0.5)),
    two(unit(0.01, 0.5)),
    six(sample),
    six(fc.integer({ min: -80, max: 80 })),
  ];
  fc.assert(fc.property(...arbitraries, property), { seed: 1, numRuns: 60 });
});

test("Ratzer's figure 3.1: capacity runs from the interleaved one to the genie's as bursts lengthen", () => {
  const channel = (run) => resolveChannel(`gilbert-elliott:good=0,bad=0.5,run=${run}`, size(8));
  expect(channel(10).describe()).toMatchObject({
    interleavedCapacity: expect.closeTo(1 - binaryEntropy(0.25), 9),
    genieCapacity: 0.5,
  });
  expect(channel(2).capacity).toBeCloseTo(1 - binaryEntropy(0.25), 5);
  expect(channel(10_000).capacity).toBeCloseTo(0.4988, 3);
});

test("the Gilbert-Elliott capacity matches the entropy of every flip pattern, and the sampled capacity", () => {
  const [flips, stay] = [[0.02, 0.35], 0.85];
  const entropy = (length, [good, bad]) => {
    if (length === 0) return -(good + bad) * Math.log2(good + bad);
    return [0, 1].reduce((sum, flip) => {
      const [g, b] = [good * Math.abs(1 - flip - flips[0]), bad * Math.abs(1 - flip - flips[1])];
      return sum + entropy(length - 1, [stay * g + (1 - stay) * b, stay * b + (1 - stay) * g]);
    }, 0);
  };
  const exact = 1 - (entropy(15, [0.5, 0.5]) - entropy(14, [0.5, 0.5]));
  const burst = {
    states: flips.map(flipState),
    transitions: [
      [stay, 1 - stay],
      [1 - stay, stay],
    ],
  };
  expect(burstCapacity(burst)).toBeCloseTo(exact, 4);
  expect(Math.abs(sampledCapacity(burst) - exact)).toBeLessThan(0.002);
});

test("states of Gaussian noise and of loss have the capacities of their memoryless channels", () => {
  const genie = (text) => resolveChannel(`${text},estimate=genie`, size(8)).capacity;
  expect(genie("markov:sigmas=0.5+1,transitions=0.9+0.1+0.1+0.9")).toBeCloseTo(
    (awgnCapacity(0.5) + awgnCapacity(1)) / 2,
    5,
  );
  expect(genie("markov:losses=0+1,transitions=0.9+0.1+0.3+0.7")).toBeCloseTo(0.75, 9);
  expect(genie("fading:snr=0,gap=0,run=5")).toBeCloseTo(0.486, 3);
});

test("on a fading channel, each better estimate loses fewer frames", () => {
  const code = resolveCode("mackay:n=1008,m=504");
  const [none, iterative, genie] = ["none", "iterative", "genie"].map(
    (estimate) =>
      simulatePoint(code, { channel: `fading:snr=2.6,run=100,hard=yes,estimate=${estimate}`, frames: 60 })
        .frameErrors,
  );
  expect(none).toBeGreaterThan(iterative + 10);
  expect(iterative).toBeGreaterThan(genie);
});

test("a fit recovers the channel that made the trace", () => {
  const { model } = fitBursts(
    errorsOf("gilbert-elliott:good=0.004,bad=0.2,good-run=200,bad-run=40", 200_000),
    2,
  );
  const fitted = new Recipe(burstRecipe(model));
  for (const [key, value] of Object.entries({ good: 0.004, bad: 0.2, "good-run": 200, "bad-run": 40 }))
    expect(Math.abs(Number(fitted.string(key)) / value - 1), key).toBeLessThan(0.12);
});

test.each([1, 2, 3])(
  "a fit of %i states is a channel, even to a trace with no error or no right bit",
  (states) => {
    for (const errors of [
      new Uint8Array(300),
      new Uint8Array(300).fill(1),
      errorsOf("bsc:p=0.1", 800),
      Uint8Array.of(1),
    ])
      expect(resolveChannel(burstRecipe(fitBursts(errors, states).model), size(8)).open).toBeTypeOf(
        "function",
      );
  },
);

test("a trace is replayed in order, and then again", () => {
  const channel = resolveChannel("trace:file=t", size(4), () => bytesOf("0100 0011 10"));
  const frame = (index) =>
    [...channel.open(new Random(1), index)(Uint8Array.of(0)).samples].map((y) => Number(y < 0)).join("");
  expect([0, 1, 2, 3].map(frame)).toEqual(["0100", "0011", "1001", "0000"]);
});

test.each([
  "0110",
  "\ufeffwrong bit\r\n0\r\n1\r\n\r\n1\r\n0\r\n",
  "# run 12\n[0, 1, 1, 0]",
  "0.000e+00\n1E+00\n1.0\n0.\n",
  '"FALSE";"TRUE";true;False',
  "0,0;1,0;1,00;0,0",
  '"x"\n0\n1\n1\n0',
  "Trace of node 1, indoors\n0110",
])("%j is read as a trace", (text) => {
  expect([...readErrorTrace("t", bytesOf(text), "text")]).toEqual([0, 1, 1, 0]);
});

test.each([
  ["trace:file=t", "01\n0 2 1", /t:2: "2" is not made of 0 and 1/],
  ["trace:file=t", "error\nNaN\n0", /t:2: "NaN" is not/],
  ["trace:file=t", "0,1,,1", /t:1: a cell is empty/],
  ["trace:file=t", 'error\n0\n""\n1', /t:3: a cell is empty/],
  ["trace:file=t", "sent,received\n0,0\n1,0", /t:2: this is a table with the columns "sent,received"/],
  ["trace:file=t", "errors: 0110\n0110", /t:1: "errors:" is not/],
  ["trace:file=t", "# nothing", /holds no trace/],
  ["trace:file=t", "0101", /4 bits, less than one frame of 8/],
  ["trace:file=t", undefined, /no file t/],
  ["markov:flips=0.1+0.2,losses=1,transitions=1+0+0+1", "", /losses needs a value for each of the 2 states/],
  ["markov:losses=0+1.5,transitions=1+0+0+1", "", /each of losses must be a number from 0 to 1/],
  ["markov:transitions=1", "", /give each state its noise/],
])("%s is refused with %j", (channel, text, cause) => {
  expect(() => resolveChannel(channel, size(8), () => text && bytesOf(text))).toThrow(cause);
});

test("a list of numbers may have exponents with a plus sign", () => {
  const recipe = new Recipe("markov:sigmas=5.0e-01+1.5e+00+2E+1");
  expect(recipe.numbers("sigmas", { min: 0, max: 100 })).toEqual([0.5, 1.5, 20]);
});
