import fc from "fast-check";
import { expect, test } from "vitest";
import { joinChannel } from "../../../src/channels/receiver.ts";
import { resolveChannel } from "../../../src/channels/registry.ts";
import { unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const size = (sentBits) => ({ messageBits: 1, sentBits });

/** Walks the flow chart of Ratzer's figure 7.1 down every path. `ones` is the chance that each sent bit is 1. */
function chanceOf(samples, ones, { ins, del, sub }, bit = 0, at = 0) {
  if (bit === ones.length) return (ins / 2) ** (samples.length - at);
  const on = (bits, taken) => chanceOf(samples, ones, { ins, del, sub }, bit + bits, at + taken);
  if (at === samples.length) return del * on(1, 0);
  const one = ones[bit] * (1 - sub) + (1 - ones[bit]) * sub;
  return (
    del * on(1, 0) + (ins / 2) * on(0, 1) + (1 - ins - del) * (samples[at] < 0 ? one : 1 - one) * on(1, 1)
  );
}

test("both resynchronisers agree with a sum over every path", () => {
  const chance = fc.constantFrom(0.01, 0.05, 0.2, 0.4);
  const noise = fc.record({ ins: chance, del: chance, sub: fc.constantFrom(0, 0.1) });
  const received = fc.array(fc.constantFrom(1, -1), { minLength: 3, maxLength: 7 });
  const extrinsic = fc.array(fc.integer({ min: -60, max: 60 }), { minLength: 5, maxLength: 5 });
  const property = (rates, signs, told) => {
    const channel = resolveChannel(`indel:ins=${rates.ins},del=${rates.del},sub=${rates.sub}`, size(5));
    const detector = channel.createDetector({ llrScale: 16, llrMax: 127 });
    const [fixed, float, samples] = [new Int8Array(5), new Float32Array(5), Float32Array.from(signs)];
    detector.detect({ samples }, fixed);
    detector.refine(Int16Array.from(told), fixed);
    detector.detectFloat({ samples }, float);
    detector.refineFloat(
      Float32Array.from(told, (llr) => llr / 16),
      float,
    );
    const ones = told.map((llr) => 1 / (1 + Math.exp(llr / 16)));
    for (let bit = 0; bit < 5; bit++) {
      const exact = Math.log(
        chanceOf(signs, ones.with(bit, 0), rates) / chanceOf(signs, ones.with(bit, 1), rates),
      );
      expect(float[bit]).toBeCloseTo(exact, 4);
      expect(Math.abs(fixed[bit] / 16 - Math.max(-7.94, Math.min(7.94, exact)))).toBeLessThan(0.1);
    }
  };
  fc.assert(fc.property(noise, received, extrinsic, property), { seed: 1, numRuns: 150 });
});

test.each(["indel:p=0.03,sub=0.01", "deletion:p=0.1", "indel:ins=0.1,del=0"])(
  "over a whole frame of %s, the pruned integer LLRs are those of the reference",
  (text) => {
    const code = resolveCode("marker:code=(mackay:n=600,m=300)");
    const channel = resolveChannel(text, code);
    const frame = new Uint8Array(100);
    code.createEncoder().encode(new Random(1).bits(code.messageBits), frame);
    const reception = channel.open(new Random(2))(frame);
    const decoder = code.createDecoder({ decoder: "float" });
    const detector = channel.createDetector(decoder.settings, decoder);
    const [fixed, float] = [new Int8Array(code.sentBits), new Float32Array(code.sentBits)];
    detector.detect(reception, fixed);
    detector.detectFloat(reception, float);
    const gaps = float.map((llr, bit) => (Math.abs(llr) < 8 ? Math.abs(fixed[bit] / 8 - llr) : 0));
    expect(Math.max(...gaps)).toBeLessThan(0.2);
    expect(float.filter((llr) => Math.abs(llr) > 1).length).toBeGreaterThan(200);
  },
);

test("a watermark's symbol costs agree with a sum over every path", () => {
  const code = resolveCode("watermark:q=4,bits=3,n=2,m=1,j=1");
  const rates = { ins: 0.1, del: 0.05, sub: 0.02 };
  const signs = [1, -1, -1, 1, -1, 1, 1];
  const { patterns, masks } = code.map;
  const bitsOf = (value, symbol) =>
    [2, 1, 0].map((place) => ((patterns[value] ^ masks[symbol]) >> place) & 1);
  const mean = (symbol) => bitsOf(0, symbol).map((bit) => (bit ? 0.75 : 0.25));
  expect([...patterns]).toEqual([0, 1, 2, 4]);
  for (const name of ["fourier", "float"]) {
    let costs = [];
    const decoder = {
      ...code.createDecoder({ decoder: name, llrScale: 100 }),
      decodeSymbols: (given) => (costs = given),
    };
    joinChannel(
      resolveChannel("indel:ins=0.1,del=0.05,sub=0.02", code),
      decoder,
      6,
    )({ samples: Float32Array.from(signs) });
    for (const symbol of [0, 1]) {
      const cost = (value) =>
        -Math.log(chanceOf(signs, [mean(0), mean(1)].with(symbol, bitsOf(value, symbol)).flat(), rates));
      for (const value of [1, 2, 3])
        expect((costs[4 * symbol + value] - costs[4 * symbol]) / 1024).toBeCloseTo(
          cost(value) - cost(0),
          0.9,
        );
    }
  }
});

test("the channel inserts, deletes and flips at the rates that it names", () => {
  const { samples } = resolveChannel("indel:ins=0.1,del=0.2,sub=0.05,drift=10", size(80_000)).open(
    new Random(1),
  )(new Uint8Array(10_000));
  const [inserted, passed] = [(80_000 * 0.1) / 0.9, (80_000 * 0.7) / 0.9];
  expect(samples.length / (inserted + passed)).toBeCloseTo(1, 2);
  expect(samples.filter((sample) => sample < 0).length / (inserted / 2 + 0.05 * passed)).toBeCloseTo(1, 1.3);
});

test("iterative resynchronisation decodes frames that serial loses", () => {
  const code = resolveCode("marker:code=D");
  const errors = (resync) =>
    simulatePoint(code, { channel: `indel:p=0.033,resync=${resync}`, frames: 4 }).frameErrors;
  expect([errors("serial"), errors("iterative")]).toEqual([4, 0]);
});

test.each([
  ["marker:code=(irregular:n=1200,m=500,columns=2:0.3+3:0.7)", "indel:p=0.01"],
  ["marker:code=(irregular:n=1200,m=500,columns=2:0.3+3:0.7),markers=001", "deletion:p=0.02"],
  ["marker:code=(packet:code=ccsds-tc512,sync=none)", "indel:p=0.01"],
  ["watermark:q=8,bits=5,n=150,m=60", "indel:p=0.01"],
])("a stream of %s is joined within a frame, and followed past a ruined one", (name, text) => {
  const code = resolveCode(name);
  const channel = resolveChannel(text, code);
  const random = new Random(3);
  const send = channel.open(random);
  const messages = Array.from({ length: 6 }, () => random.bits(code.messageBits));
  const stream = messages.flatMap((message, index) => {
    const frame = new Uint8Array(Math.ceil(code.sentBits / 8));
    code.createEncoder().encode(message, frame);
    const samples = [...send(frame).samples];
    if (index === 3)
      return [...unpackBits(random.bits(samples.length), samples.length)].map((bit) => 1 - 2 * bit);
    return index === 0 ? samples.slice(Math.floor(samples.length / 3)) : samples;
  });
  const follower = channel.follow(code, code.createDecoder({ iterations: 40 }));
  const found = [];
  for (let at = 0; at < stream.length; at += 333) found.push(...follower.push(stream.slice(at, at + 333)));
  found.push(...follower.finish());
  expect(found.map(({ status, message }) => status >= 0 && message)).toEqual(
    messages.with(3, false).slice(1),
  );
});

test("a frame that drifts past the limit fails", () => {
  const code = resolveCode("marker:code=ccsds-tc128");
  const channel = resolveChannel("indel:p=0.01,drift=3", code);
  const frame = new Uint8Array(22);
  code.createEncoder().encode(new Uint8Array(8), frame);
  const sent = Float32Array.from(unpackBits(frame, code.sentBits), (bit) => 1 - 2 * bit);
  const receive = joinChannel(channel, code.createDecoder({}), code.sentBits);
  expect([3, 4].map((lost) => receive({ samples: sent.subarray(0, -lost) }, new Uint8Array(8)) >= 0)).toEqual(
    [true, false],
  );
  expect(channel.lengths.refusal(166)).toMatch(/drift of 4 from the 170 expected, and the limit is drift=3/);
  expect(channel.notes[0]).toMatch(/some will drift past the limit of 3/);
});

test.each([
  ["indel:ins=0.6,del=0.1", /ins must be a number from 0 to 0.45/],
  ["indel:ins=0.1,del=-0.1", /del must be/],
  ["indel:ins=0.1", /del is missing/],
  ["indel:ins=0.1,del=0.1,p=0.1", /stands for ins or del/],
  ["deletion:p=0.1,drift=4000", /more than 256 MB. Give drift=670 or less/],
])("%s is refused", (text, cause) => {
  expect(() => resolveChannel(text, size(100_000))).toThrow(cause);
});
