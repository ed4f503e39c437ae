import { expect, test } from "vitest";
import { CLASSICAL_FAMILY } from "../../../src/codes/block/family.ts";
import { TRELLIS_FAMILY } from "../../../src/codes/trellis/family.ts";
import { sRandom } from "../../../src/codes/trellis/interleaver.ts";
import { createCodec } from "../../../src/index.ts";
import { hammingDistance, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { encodeBits, noisyLlrs } from "../../support/words.ts";

test("an S-random interleaver is a permutation that keeps neighbours apart", () => {
  const order = sRandom(1000, 18, new Random(1));
  expect(order.toSorted()).toEqual(Int32Array.from(order.keys()));
  const close = order.filter((value, at) =>
    order.subarray(at + 1, at + 19).some((next) => Math.abs(next - value) <= 18),
  );
  expect(close).toHaveLength(0);
});

test("a turbo word is its two recursive codes, woven together", () => {
  const { order } = resolveCode("turbo:bits=40").layout;
  const bits = [...unpackBits(new Random(1).bits(40), 40)];
  const half = createCodec("conv:polys=15,feedback=13,bits=40");
  const [first, second] = [bits, [...order].map((at) => bits[at])].map((input) => encodeBits(half, input));
  const woven = (parities) => [
    ...bits.flatMap((bit, at) => [bit, ...parities(at).map((word) => word[2 * at + 1])]),
    ...first.slice(80),
    ...second.slice(80),
  ];
  expect(encodeBits(createCodec("turbo:bits=40"), bits)).toEqual(woven(() => [first, second]));
  expect(encodeBits(createCodec("turbo:bits=40,rate=1/2"), bits)).toEqual(
    woven((at) => [at % 2 ? second : first]),
  );
});

test.for([
  ["turbo:bits=1024", "bcjr", 1],
  ["turbo:bits=1024,rate=1/2", "max-log", 2],
  ["icg:bits=600,inner=(conv:polys=23+35)", "bcjr", 2.5],
])("%s by %s needs its iterations, and then decodes at %f dB", ([recipe, decoder, at]) => {
  const errors = (iterations) =>
    simulatePoint(resolveCode(recipe), { at, frames: 20, decoder: { decoder, iterations } }).frameErrors;
  expect(errors(1)).toBeGreaterThan(10);
  expect(errors(20)).toBeLessThan(2);
});

test.for([
  "icg:bits=1784,checks=256",
  "icg:bits=200,checks=40,zero=0",
  "icg:bits=200,checks=40,j=2,inner=(conv:polys=33,feedback=23)",
  "icg:bits=210,checks=30,j=3,zero=0.2,inner=(conv-random:memory=5)",
  "icg:bits=200,checks=31,inner=(conv-k7:rate=3/4)",
])("%s sends words of both its codes", (recipe) => {
  const code = resolveCode(recipe);
  const codec = createCodec(recipe);
  const inner = createCodec(
    `${code.inner.name}${code.inner.name.includes(":") ? "," : ":"}bits=${code.inner.messageBits}`,
  );
  for (let seed = 0; seed < 3; seed++) {
    const message = new Random(seed).bits(code.messageBits);
    const word = codec.encode(message);
    expect(code.matrix.accepts(unpackBits(word, code.sentBits))).toBe(true);
    expect(inner.encode(inner.decodeHard(word).message)).toEqual(word);
    expect(codec.decodeHard(word)).toEqual({ message, ok: true, iterations: 1 });
  }
});

test("an intersected code gives a rough estimate early, and then a clean block", () => {
  const codec = createCodec("icg:bits=1784,checks=256", { delay: 40 });
  const random = new Random(1);
  const message = random.bits(1784);
  const llr = noisyLlrs(codec, codec.encode(message), 0.85, random);
  const early = codec.estimate(llr.subarray(0, 2000));
  expect(early.bits).toBe(960);
  const wrong = hammingDistance(early.message.subarray(0, 120), message);
  expect([wrong > 0, wrong < 96]).toEqual([true, true]);
  expect(codec.decode(llr)).toMatchObject({ ok: true, message });
  expect(codec.decode(new Int8Array(4092)).ok).toBe(false);
}, 20_000);

test("the deep-space code is ccsds-rs inside ccsds-conv, and mends what Viterbi leaves", () => {
  const codec = createCodec("ccsds-rs-conv");
  const inner = createCodec("ccsds-conv:bits=2040");
  const random = new Random(1);
  const message = random.bits(1784);
  const between = createCodec("ccsds-rs").encode(message);
  expect(codec.encode(message)).toEqual(inner.encode(between));
  const llr = noisyLlrs(codec, codec.encode(message), 0.8, random);
  expect(inner.decode(llr).message).not.toEqual(between);
  expect(codec.decode(llr)).toMatchObject({ ok: true, message });
});

test("silence is no frame of the deep-space code", () => {
  const codec = createCodec("ccsds-rs-conv:shorten=200");
  expect(codec.decode(new Int8Array(codec.sentBits)).ok).toBe(false);
  expect(codec.decode(new Int8Array(codec.sentBits).fill(1, 0, 100)).ok).toBe(false);
});

test("listings and candidates have the sizes that they promise", () => {
  for (const family of [CLASSICAL_FAMILY, TRELLIS_FAMILY]) {
    for (const { code, summary, ...sizes } of family.list()) expect(resolveCode(code)).toMatchObject(sizes);
    for (const bits of [1, 7, 64, 256, 1784]) {
      for (const rate of [1 / 3, 0.436, 1 / 2, 3 / 4, 7 / 8]) {
        const room = { messageBits: bits, sentBits: Math.floor(bits / rate), padded: false };
        for (const recipe of family.candidates(room).flat()) {
          const { messageBits, sentBits } = resolveCode(recipe);
          expect([messageBits, (sentBits - 19) * rate <= bits], recipe).toEqual([bits, true]);
        }
      }
    }
  }
});

test("recipes give the same codes for ever", () => {
  const recipes = [
    "hamming:m=5",
    "linear:n=16,k=8,seed=1",
    "bch:n=255,t=4",
    "ccsds-rs-conv",
    "conv-random:memory=7",
    "turbo:bits=1024",
    "icg:bits=1784",
  ];
  expect(recipes.map((recipe) => resolveCode(recipe).id.toString(16))).toMatchInlineSnapshot(`
    [
      "caa1637e",
      "51f1e819",
      "1a8dec2",
      "44857346",
      "59721976",
      "2d487a09",
      "1c434407",
    ]
  `);
});
