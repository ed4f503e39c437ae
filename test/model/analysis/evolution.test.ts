import { expect, test } from "vitest";
import { subjectOfCode } from "../../../src/analysis/ensemble/subject.ts";
import { optimiseDegrees } from "../../../src/analysis/evolution/optimise.ts";
import { evolvedQuantisers } from "../../../src/analysis/evolution/quantiser.ts";
import { evolve } from "../../../src/analysis/evolution/threshold.ts";
import { exitChart } from "../../../src/analysis/exit-chart.ts";
import { bcjrTransfer } from "../../../src/analysis/transfer.ts";
import { noiseSigma } from "../../../src/channels/awgn.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { SweptParameter } from "../../../src/channels/swept-parameter.ts";
import { loadLpSolver } from "../../../src/decoders/lp/highs.ts";
import { hammingDistance } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { GALLAGER_TABLE, subjectOf, thresholdOf } from "./support.ts";

const near = (value, expected, tolerance) => expect(Math.abs(value - expected)).toBeLessThan(tolerance);

test.each(GALLAGER_TABLE)(
  "(%i,%i) has Gallager's thresholds",
  (j, k, a, b, _ratio, _breakpoint, erasures) => {
    const of = (channel, decoder) => thresholdOf(`j=${j},k=${k}`, channel, { decoder: { decoder } });
    near(of("bsc", "gallager-a"), a, 1e-4);
    near(of("bsc", "gallager-b"), b, 1e-4);
    near(of("bec", "erasure"), erasures, 1e-4);
  },
);

test("soft decoders have their published thresholds", () => {
  near(noiseSigma(thresholdOf("j=3,k=6", "awgn"), 0.5), 0.8809, 5e-4);
  near(thresholdOf("j=3,k=6", "bsc"), 0.084, 3e-4);
  // Plain min-sum.
  near(thresholdOf("j=3,k=6", "awgn", { decoder: { offset: 0, llrScale: 3, llrMax: 30 } }), 1.7, 0.02);
  // AR4JA, with its punctured column.
  near(thresholdOf("base=1+2+0+0+0/0+3+1+1+1/0+1+2+2+1,unsent=1", "awgn"), 0.628, 0.01);
  near(thresholdOf("ccsds-tm2048", "bec"), 0.4387, 2e-4);
});

test("a threshold that stability sets is found, and a floor gives none", () => {
  near(thresholdOf("j=2,k=4", "bec"), 1 / 3, 1e-4);
  // There 3 exp(-1 / 2σ²) = 1.
  near(noiseSigma(thresholdOf("j=2,k=4", "awgn"), 0.5), Math.sqrt(0.5 / Math.log(3)), 2e-4);
  expect(
    thresholdOf("columns=2:0.5+3:0.5,k=5", "bsc", { decoder: { decoder: "gallager-a" } }),
  ).toBeUndefined();
});

/** The model's own bit error rate after each iteration. */
function decodedRates(code, options, channel, iterations, frames) {
  const { steps, settings } = code.createDecoder(options);
  const [encoder, detector] = [code.createEncoder(), channel.createDetector(settings)];
  const random = new Random(1);
  const [word, llr] = [new Uint8Array(Math.ceil(code.sentBits / 8)), new Int8Array(code.sentBits)];
  const rates = new Array(iterations).fill(0);
  for (let frame = 0; frame < frames; frame++) {
    const [message, decoded] = [random.bits(code.messageBits), random.bits(code.messageBits)];
    encoder.encode(message, word);
    detector.detect(channel.open(random)(word), llr);
    steps.begin(llr);
    for (let done = 0; done < iterations; done++) {
      steps.step();
      steps.finish(decoded);
      rates[done] += hammingDistance(message, decoded) / (frames * code.messageBits);
    }
  }
  return rates;
}

const LONG = resolveCode("qc-staircase:k=24000,m=24000,z=4000,j=4,girth=8");
const LEVELS = { checkBits: 3, llrScale: 2, llrMax: 9, levels: [0, 1, 4, 12], offsets: [2, 0, 1] };

test.each([
  [{ ...LEVELS }, "awgn:ebn0=1.6"],
  [{ ...LEVELS, schedule: "flooding" }, "awgn:ebn0=1.6"],
  [{ bits: 5, normalise: 0.75 }, "bsc:p=0.07"],
  [{ decoder: "sum-product", bits: 4 }, "awgn:ebn0=1.4"],
  [{ decoder: "float" }, "awgn:ebn0=1.4"],
  [{ decoder: "gallager-b", margins: [3, 1] }, "bsc:p=0.02"],
])("evolution of %j on %s predicts each iteration of the model on a long code", (decoder, text) => {
  const channel = resolveChannel(text, LONG);
  const study = { ...subjectOfCode(LONG, true), decoder: { ...decoder, iterations: 4 }, ber: 1e-12 };
  const predicted = evolve(study, channel).rates;
  for (const [done, rate] of decodedRates(LONG, decoder, channel, 4, 5).entries())
    near(rate, predicted[done], 0.04 * predicted[done] + 3 * Math.sqrt(predicted[done] / 120_000));
});

test("Monte Carlo evolution agrees with densities, and over GF(q) with the erasure channel", () => {
  const rates = (text, channel, options) => {
    const study = { ...subjectOf(text), decoder: { iterations: 6 }, ...options };
    return evolve(study, resolveChannel(channel, study.size)).rates;
  };
  const irregular = "columns=2:0.4+3:0.4+8:0.2,rate=1/2";
  const exact = rates(irregular, "awgn:ebn0=1");
  near(rates(irregular, "awgn:ebn0=1", { method: "monte-carlo" })[5], exact[5], 0.004);
  // A symbol that is lost whole is guessed right once in q times, and a lost bit once in two.
  const lost = 2 * rates("j=3,k=6", "bec:p=0.42")[2];
  for (const q of [3, 4]) near(rates(`q=${q},j=3,k=6`, "packet-loss:p=0.42")[2], lost * (1 - 1 / q), 0.015);
});

test("Ratzer's sparse ensemble decodes on the Z channel below his threshold, and not above capacity", () => {
  const study = { ...subjectOf("q=3,ones=1,rate=0.3,columns=2:0.65+3:0.35"), decoder: {}, samples: 2000 };
  const works = (a) => evolve(study, resolveChannel(`parallel-z:a=${a}`, study.size)).converged;
  expect([works(0.0078), works(0.0095)]).toEqual([true, false]);
});

test("an EXIT chart closes at the threshold, and is exact on the erasure channel", () => {
  const subject = subjectOf("j=3,k=6");
  const chart = (channel) => exitChart(subject, resolveChannel(channel, subject.size), 1);
  expect(
    ["awgn:ebn0=1.07", "awgn:ebn0=1.13", "bec:p=0.4296", "bec:p=0.4292"].map((at) => chart(at).open),
  ).toEqual([false, true, false, true]);
  expect(chart("bec:p=0.4").bits(0.3)).toBeCloseTo(1 - 0.4 * 0.7 ** 2, 9);
  expect(chart("bec:p=0.4").checks(0.9)).toBeCloseTo(0.9 ** 5, 9);
});

test("the area above a BCJR curve is the code's rate", () => {
  const transfer = bcjrTransfer(resolveCode("conv:polys=7+5,bits=500"), 1);
  const area =
    Array.from({ length: 100 }, (_, step) => transfer((step + 0.5) / 100)).reduce((a, b) => a + b) / 100;
  near(1 - area, 0.5, 0.015);
});

test("optimised degrees are the best for the erasure channel, and make a code", async () => {
  await loadLpSolver();
  const columns = optimiseDegrees({ rate: 0.5, channel: "bec", maxDegree: 8, decoder: {} }, () => {});
  const keys = `rate=1/2,columns=${columns.map((pair) => pair.join(":")).join("+")}`;
  // The optimum of the exact linear program, under the same limit on columns of weight 2.
  near(thresholdOf(keys, "bec"), 0.4764, 3e-4);
  expect(resolveCode(`irregular:n=2000,${keys}`)).toMatchObject({ messageBits: 1000, notes: [] });
});

test("evolved levels beat even ones of the same width, and keep what was given", () => {
  const subject = subjectOf("j=3,k=6");
  const given = { checkBits: 3, llrScale: 3, offset: 1 };
  const [found] = evolvedQuantisers(subject, given, new SweptParameter("awgn", subject.size));
  expect(found).toMatchObject(given);
  const { iterations: _limit, ...decoder } = found;
  const even = thresholdOf("j=3,k=6", "awgn", { decoder: { checkBits: 3 } });
  expect(thresholdOf("j=3,k=6", "awgn", { decoder })).toBeLessThan(even - 0.1);
});
