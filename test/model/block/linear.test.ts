import fc from "fast-check";
import { expect, test } from "vitest";
import { createCodec } from "../../../src/index.ts";
import { unpackBits } from "../../../src/math/algebra/bits.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { codebook, costOf, encodeBits, encodeText } from "../../support/words.ts";

const decodedBits = (codec, llr) => {
  const { message, ok } = codec.decode(Int8Array.from(llr));
  return { ok, bits: [...unpackBits(message, codec.messageBits)] };
};

test("the (7,4) code has MacKay's sixteen words", () => {
  const words = codebook(createCodec("hamming:m=3")).map(({ word }) => word.join(""));
  expect(words.join(" ")).toBe(
    "0000000 0001011 0010111 0011100 0100110 0101101 0110001 0111010 " +
      "1000101 1001110 1010010 1011001 1100011 1101000 1110100 1111111",
  );
});

/** Exactly, over every word and every pattern of flips. */
function lossAtTenPercent(codec) {
  const book = codebook(codec);
  let loss = 0;
  for (const { message, word } of book) {
    for (let flips = 0; flips < 2 ** word.length; flips++) {
      const noise = word.map((_, bit) => (flips >> bit) & 1);
      const { bits } = decodedBits(
        codec,
        word.map((bit, at) => (bit ^ noise[at] ? -9 : 9)),
      );
      if (`${bits}` !== `${message}`) loss += noise.reduce((chance, flip) => chance * (flip ? 0.1 : 0.9), 1);
    }
  }
  return loss / book.length;
}

test.for(["ml", "syndrome"])("%s loses what the slides say at 10% flips", (decoder) => {
  expect(lossAtTenPercent(createCodec("hamming:m=3", { decoder }))).toBeCloseTo(0.1497, 4);
  expect(lossAtTenPercent(createCodec("repetition:n=3", { decoder }))).toBeCloseTo(0.028, 6);
});

test.for([
  "linear:n=12,k=4,seed=2",
  "linear:n=12,k=9,seed=3",
  "hamming:m=4",
  "linear:h=0001111+0110011+1010101",
  "linear:g=11111111+00001111+00110011+01010101",
  "cyclic:n=15,generator=0o721",
])("%s: ml finds the likeliest word, and fails exactly on a tie", (recipe) => {
  const codec = createCodec(recipe, { decoder: "ml" });
  const book = codebook(codec);
  const size = { minLength: codec.sentBits, maxLength: codec.sentBits };
  const frames = fc.oneof(...[3, 127].map((max) => fc.array(fc.integer({ min: -max, max }), size)));
  const property = fc.property(frames, (llr) => {
    const costs = book.map(({ word }) => costOf(word, llr)).sort((a, b) => a - b);
    const { ok, bits } = decodedBits(codec, llr);
    expect(costOf(encodeBits(codec, bits), llr)).toBe(costs[0]);
    expect(ok).toBe(costs[0] < costs[1]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.for([
  ["extended-hamming:m=7,k=64", 4],
  ["linear:code=(bch:n=15,k=5)", 7],
  ["golay", 7],
  ["extended-golay", 8],
  ["linear:g=11111111+00001111+00110011+01010101", 4],
])("%s: the table mends errors and erasures within its distance", ([recipe, distance]) => {
  const codec = createCodec(recipe, { decoder: "syndrome" });
  const message = fc.array(fc.nat(1), { minLength: codec.messageBits, maxLength: codec.messageBits });
  const places = fc.uniqueArray(fc.nat(codec.sentBits - 1), { minLength: distance, maxLength: distance });
  const property = fc.property(message, places, fc.nat((distance - 1) >> 1), (bits, hit, errors) => {
    const llr = encodeBits(codec, bits).map((bit) => 1 - 2 * bit);
    for (const [index, place] of hit.slice(0, distance - 1 - errors).entries())
      llr[place] *= index < errors ? -1 : 0;
    expect(decodedBits(codec, llr)).toEqual({ ok: true, bits });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.for(["ml", "syndrome"])(
  "%s: an extended Hamming code reports every two errors, and an erased frame",
  (decoder) => {
    const codec = createCodec("extended-hamming:m=3", { decoder });
    for (let first = 0; first < 8; first++) {
      for (let second = 0; second < first; second++)
        expect(codec.decodeHard(Uint8Array.of((1 << first) | (1 << second))).ok).toBe(false);
    }
    expect(codec.decode(new Int8Array(8)).ok).toBe(false);
  },
);

test("a generator's message bits may stand anywhere, and blocks follow one another", () => {
  expect(encodeText(createCodec("linear:g=1110+1001,blocks=3"), "100111")).toBe("111010010111");
  const code = resolveCode("linear:g=1110+1001,blocks=3");
  expect(code.parityChecks().matrix.accepts([..."111010010111"].map(Number))).toBe(true);
});

test.for([
  ["golay", { 0: 1, 7: 253, 8: 506, 11: 1288, 12: 1288, 15: 506, 16: 253, 23: 1 }],
  ["extended-golay", { 0: 1, 8: 759, 12: 2576, 16: 759, 24: 1 }],
])("%s has the weights that MacWilliams and Sloane list", ([recipe, expected]) => {
  const weights = {};
  for (const { word } of codebook(createCodec(recipe))) {
    const weight = word.filter(Boolean).length;
    weights[weight] = (weights[weight] ?? 0) + 1;
  }
  expect(weights).toEqual(expected);
});

test.for([
  [23, 0xc75n],
  [31, 0x769n],
  [88, 0x11021n],
  [255, 0x1ee5b42fdn],
  [73, 0x18f22e89n],
])(
  "each word of cyclic:n=%i is its message, then what makes a multiple of the generator",
  ([n, generator]) => {
    const codec = createCodec(`cyclic:n=${n},generator=0x${generator.toString(16)}`);
    const top = 1n << BigInt(n - codec.messageBits);
    const step = (rest, bit) => (2n * rest + BigInt(bit)) ^ (2n * rest >= top ? generator : 0n);
    const message = fc.array(fc.nat(1), { minLength: codec.messageBits, maxLength: codec.messageBits });
    const property = fc.property(message, fc.nat(n - 1), (bits, wrong) => {
      const word = encodeBits(codec, bits);
      expect(word.slice(0, bits.length)).toEqual(bits);
      expect(word.reduce(step, 0n)).toBe(0n);
      const llr = word.map((bit, place) => (bit ^ (place === wrong) ? -12 : 12));
      expect(decodedBits(codec, llr)).toEqual({ ok: true, bits });
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  },
);

test("a generator that is not systematic is used as it is written", () => {
  const codec = createCodec("linear:g=11111111+00001111+00110011+01010101");
  expect(encodeText(codec, "1010")).toBe("11001100");
});

test.for([
  ["hamming:m=1", /m must be a whole number from 2 to 12/],
  ["repetition:n=1", /n must be a whole number from 2/],
  ["linear:n=8,k=8", /leaves no parity/],
  ["linear:n=100,k=50", /too long to decode exactly/],
  ["linear:g=110+011+101,blocks=2", /leaves no parity/],
  ["linear:g=11100+01111+10011", /only 2 are independent/],
  ["cyclic:n=7,generator=1011", /looks like bits/],
  ["cyclic:n=7,generator=0xa", /no constant term/],
  ["cyclic:n=3,generator=0xb", /no message bit/],
  ["linear:h=110+01", /all of one length/],
  ["linear:code=(ccsds-conv:bits=4)", /not linear/],
])("%s is refused", ([recipe, reason]) => {
  expect(() => createCodec(recipe)).toThrow(reason);
});
