import { beforeAll, expect, test } from "vitest";
import { joinChannel } from "../../../src/channels/receiver.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { loadLpSolver } from "../../../src/decoders/lp/highs.ts";
import { binaryEntropy } from "../../../src/math/numeric/probability.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { allWords, wordOf } from "../lp/support.ts";

beforeAll(() => loadLpSolver());

/** Cohen 2008, section 2.2.5: the log of the chance of one pattern of d flips in n bits. */
function blockLaw(rho, delta, n, d) {
  const rising = (first, count) =>
    count === 0 ? 0 : rising(first, count - 1) + Math.log(first + (count - 1) * delta);
  return rising(rho, d) + rising(1 - rho, n - d) - rising(1, n);
}

test("an urn of the arcsine law has its known outage", () => {
  const channel = resolveChannel("polya:rho=0.5,delta=1", { messageBits: 1, sentBits: 2 });
  for (const edge of [0.001, 0.11, 0.3]) {
    const rate = 1 + edge * Math.log2(edge) + (1 - edge) * Math.log2(1 - edge);
    expect(channel.outage(rate)).toBeCloseTo(1 - (4 / Math.PI) * Math.asin(Math.sqrt(edge)), 6);
  }
});

test("an urn follows the block law across its frames", () => {
  const channel = resolveChannel("polya:rho=0.3,delta=0.7", { messageBits: 1, sentBits: 2 });
  const counts = new Array(16).fill(0);
  for (let urn = 0; urn < 40_000; urn++) {
    const send = channel.open(new Random(1, 0, urn));
    const noise = [0, 1].flatMap(() => [...send(new Uint8Array(1)).samples]);
    counts[noise.reduce((number, sample) => 2 * number + Number(sample < 0), 0)]++;
  }
  for (const [pattern, count] of counts.entries()) {
    const expected = 40_000 * Math.exp(blockLaw(0.3, 0.7, 4, pattern.toString(2).replaceAll("0", "").length));
    expect(Math.abs(count - expected)).toBeLessThan(4 * Math.sqrt(expected));
  }
});

test("the outage is the share of long runs that are too noisy for the rate", () => {
  const channel = resolveChannel("polya:rho=0.1,delta=2", { messageBits: 500, sentBits: 1000 });
  let lost = 0;
  for (let urn = 0; urn < 2000; urn++) {
    const { samples } = channel.open(new Random(2, 0, urn))(new Uint8Array(125));
    lost += Number(1 - binaryEntropy(samples.filter((sample) => sample < 0).length / 1000) < 0.5);
  }
  expect(Math.abs(lost / 2000 - channel.outage(0.5))).toBeLessThan(0.02);
  expect(channel.outage(0.5)).toBeGreaterThan(0.1);
});

const WITH_ONES = "gallager:n=18,j=3,k=6,girth=4";
const WITHOUT_ONES = "mackay:n=20,m=12,j=3,girth=4";

test.each([
  [WITHOUT_ONES, "ml", 0.1, 2],
  [WITHOUT_ONES, "ml", 0.8, 0.2],
  [WITHOUT_ONES, "lp", 0.1, 2],
  [WITH_ONES, "ml", 0.1, 2],
  [WITH_ONES, "lp", 0.7, 2],
])("on %s, what %s certifies at rho %d, delta %d is likeliest by the block law", (text, name, rho, delta) => {
  const code = resolveCode(text);
  const words = allWords(code);
  const channel = resolveChannel(`polya:rho=${rho},delta=${delta}`, code);
  const receive = joinChannel(channel, code.createDecoder({ decoder: name }), code.sentBits);
  const random = new Random(3);
  const message = new Uint8Array(Math.ceil(code.messageBits / 8));
  const sides = new Set();
  let certified = 0;
  for (let trial = 0; trial < 60; trial++) {
    const p = [0.05, 0.15, 0.85, 0.95][trial % 4];
    const samples = Float32Array.from(words[random.below(words.length)].word, (bit) =>
      random.uniform() < p ? 2 * bit - 1 : 1 - 2 * bit,
    );
    const distance = ({ word }) => word.filter((bit, at) => bit !== Number(samples[at] < 0)).length;
    const likelihood = (entry) => blockLaw(rho, delta, code.sentBits, distance(entry));
    if (receive({ samples }, message) < 0) continue;
    certified++;
    sides.add(2 * distance(wordOf(words, message)) > code.sentBits);
    expect(likelihood(wordOf(words, message))).toBeCloseTo(Math.max(...words.map(likelihood)), 9);
  }
  expect(certified).toBeGreaterThan(name === "ml" ? 59 : 15);
  // Lemma 1: with the word of ones, one side always wins.
  expect([...sides].sort()).toEqual(text === WITH_ONES ? [rho > 0.5] : [false, true]);
});

test("frames come in whole urns, and bounds are as wide as the urns make them", () => {
  const code = resolveCode("ccsds-tc128");
  const point = simulatePoint(code, {
    channel: "polya:rho=0.1,delta=4",
    decoder: { iterations: 4 },
    frames: 2950,
  });
  expect(point.frames).toBe(3000);
  expect(point.ferHigh / point.ferLow).toBeGreaterThan(3);
});

test("the detector learns the urn's flip probability from the decoder", () => {
  const size = { messageBits: 500, sentBits: 1000 };
  const detector = resolveChannel("polya:rho=0.001,delta=2", size).createDetector({
    llrScale: 8,
    llrMax: 127,
  });
  const samples = new Float32Array(1000).fill(1).fill(-1, 0, 100);
  const llr = new Int8Array(1000);
  detector.detect({ samples }, llr);
  expect(llr[999]).toBe(Math.round(8 * Math.log(999)));
  detector.refine(new Int16Array(1000).fill(100), llr);
  expect(llr[999]).toBe(Math.round(8 * Math.log(9)));
  detector.detect({ samples }, llr);
  expect(llr[999]).toBe(Math.round(8 * Math.log(9)));
});

test.each(["float", "min-sum"])("%s decodes a noisy urn although rho promises a clean one", (decoder) => {
  const code = resolveCode("wifi-648-1/2");
  const receive = joinChannel(
    resolveChannel("polya:rho=0.005,delta=2", code),
    code.createDecoder({ decoder }),
    648,
  );
  const send = resolveChannel("flips:count=40", code).open(new Random(1));
  for (let frame = 0; frame < 5; frame++)
    expect(receive(send(new Uint8Array(81)), new Uint8Array(41))).toBeGreaterThan(0);
});

test("first-order Markov noise starts and ends its runs at the rates given", () => {
  const channel = resolveChannel("markov-noise:alpha=0.05,beta=0.4", { messageBits: 1, sentBits: 100_000 });
  const { samples } = channel.open(new Random(1))(new Uint8Array(12_500));
  const changes = (from) => {
    const next = samples.subarray(1).filter((_, bit) => samples[bit] === from);
    return next.filter((sample) => sample !== from).length / next.length;
  };
  expect(changes(1)).toBeCloseTo(0.05, 2);
  expect(changes(-1)).toBeCloseTo(0.4, 1.7);
});
