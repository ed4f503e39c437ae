import fc from "fast-check";
import { expect, test } from "vitest";
import { createCodec } from "../../../src/index.ts";
import { packBits, toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { cleanLlrs, codebook } from "../../support/words.ts";

test("a QR code's format word and its version 1-M parity are as published", () => {
  const format = createCodec("bch:n=15,t=3").encode(packBits([0, 0, 1, 0, 1]));
  expect(unpackBits(format, 15).join("")).toBe("001010011011100");
  const data = Uint8Array.from(Buffer.from("10200c566180ec11ec11ec11ec11ec11", "hex"));
  expect(toHex(createCodec("rs:n=26,k=16,first=0").encode(data).subarray(16))).toBe("a524d4c1ed36c7872c55");
});

test("BCH generators are those of the standard tables", () => {
  const octal = (recipe) => BigInt(`0b${resolveCode(recipe).describe().generator}`).toString(8);
  expect(["bch:n=31,k=21", "bch:n=63,k=45", "bch:n=255,k=239"].map(octal)).toEqual([
    "3551",
    "1701317",
    "267543",
  ]);
});

test.for([
  "rs:n=255,k=223",
  "ccsds-rs:shorten=200",
  "rs:n=7,k=2",
  "rs:n=300,k=291,step=5",
  "bch:n=255,k=131",
  "bch:n=60,t=3,shorten=2",
])("%s mends any errors and erasures within its distance", (recipe) => {
  const codec = createCodec(recipe);
  const { n, symbolBits, designedDistance } = resolveCode(recipe).describe();
  const property = fc.property(
    fc.nat(),
    fc.nat((designedDistance - 1) >> 1),
    fc.nat(1),
    (seed, errors, spare) => {
      const random = new Random(seed);
      const message = random.bits(codec.messageBits);
      const llr = cleanLlrs(codec.encode(message), codec.sentBits);
      const hit = random
        .shuffle([...Array(n).keys()])
        .slice(0, Math.max(0, designedDistance - 1 - errors - spare));
      for (const [index, symbol] of hit.entries()) {
        for (let bit = 0; bit < symbolBits; bit++) llr[symbol * symbolBits + bit] *= random.below(2) ? -1 : 1;
        if (index >= errors) llr[symbol * symbolBits + random.below(symbolBits)] = 0;
      }
      expect(codec.decode(llr)).toEqual({ message, ok: true, iterations: 1 });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.for([
  ["bch:n=15,k=7,shorten=3", 1, 2],
  ["rs:n=7,k=5,shorten=3", 3, 1],
])("%s succeeds on exactly the words that lie near a codeword", ([recipe, symbolBits, t]) => {
  const codec = createCodec(recipe);
  const book = codebook(codec);
  for (let value = 0; value < 2 ** 12; value++) {
    const bits = [...value.toString(2).padStart(12, "0")].map(Number);
    const wrongSymbols = (word) =>
      new Set(word.flatMap((bit, at) => (bit === bits[at] ? [] : Math.floor(at / symbolBits))));
    const near = book.find(({ word }) => wrongSymbols(word).size <= t);
    const { ok, message } = codec.decodeHard(packBits(bits));
    expect([ok, message.join()]).toEqual([
      near !== undefined,
      packBits(near?.message ?? bits.slice(0, codec.messageBits)).join(),
    ]);
  }
});

test("interleaving five deep mends a burst of 80 bytes, and not one of 81", () => {
  const codec = createCodec("ccsds-rs:depth=5");
  const message = new Random(1).bits(codec.messageBits);
  const burst = (bytes) =>
    codec.encode(message).map((byte, at) => (at >= 333 && at < 333 + bytes ? ~byte : byte));
  expect(codec.decodeHard(burst(80))).toMatchObject({ ok: true, message });
  expect(codec.decodeHard(burst(81)).ok).toBe(false);
});

test.for([
  ["rs:n=255,k=255", /leaves no parity/],
  ["rs:n=256,k=223,m=8", /at most 255 symbols/],
  ["rs:n=255,k=223,poly=0x11b", /not a primitive polynomial/],
  ["rs:n=255,k=223,step=3", /shares a factor with 255/],
  ["ccsds-rs:depth=9", /depth must be a whole number from 1 to 8/],
  ["bch:n=63,k=40", /no BCH code of length 63 has k = 40. Try k=39 or k=45/],
  ["bch:n=15,t=8", /t must be a whole number from 1 to 7/],
  ["bch:n=15,k=7,t=3", /that t gives k = 5/],
])("%s is refused", ([recipe, reason]) => {
  expect(() => createCodec(recipe)).toThrow(reason);
});

// The binomial tails past 3 errors and past 6 erasures, of 15 symbols.
test.for([
  ["qsc:p=0.2", 0.352],
  ["packet-loss:p=0.4", 0.39],
])("%s acts on whole Reed-Solomon symbols", ([channel, lost]) => {
  const { frameErrors } = simulatePoint(resolveCode("rs:n=15,k=9"), { channel, frames: 1000 });
  expect(frameErrors / 1000).toBeCloseTo(lost, 1);
});

test("a punctured word is the whole one cut short, and mends what its parity still allows", () => {
  const [whole, punctured] = ["rs:n=40,k=30", "rs:n=40,k=30,puncture=3"].map((recipe) => createCodec(recipe));
  const message = new Random(1).bits(240);
  const word = punctured.encode(message);
  expect(word).toEqual(whole.encode(message).subarray(0, 37));
  const damaged = (errors) => word.map((byte, at) => (at % 9 === 0 && at < 9 * errors ? ~byte : byte));
  expect(punctured.decodeHard(damaged(3))).toMatchObject({ ok: true, message });
  expect(punctured.corrected()).toBe(3);
  expect(punctured.decodeHard(damaged(4)).ok).toBe(false);
});

test.for(["bch:n=4200,t=8", "rs:n=40,k=32", "bch:n=255,t=4,length=any"])(
  "with erased=ff, an erased page of %s with a few flipped bits decodes as erased",
  (recipe) => {
    const codec = createCodec(`${recipe},erased=ff`);
    const page = new Uint8Array(recipe.includes("any") ? 20 : codec.codewordBytes).fill(0xff);
    const { ok, message } = codec.decodeHard(page.with(3, 0xfb).with(11, 0x7f).with(-2, 0xef));
    expect([ok, new Set(message), codec.corrected()]).toEqual([true, new Set([0xff]), 3]);
  },
);

test.for(["rs:n=40,k=32", "ccsds-rs:e=8", "bch:n=255,k=223"])(
  "at each length, %s with length=any sends what the code shortened to it sends",
  (recipe) => {
    const codec = createCodec(`${recipe},length=any`);
    const { k, symbolBits } = resolveCode(recipe).describe();
    const property = fc.property(fc.uint8Array({ minLength: 1, maxLength: 27 }), (message) => {
      const word = createCodec(`${recipe},shorten=${k - (8 * message.length) / symbolBits}`).encode(message);
      expect(codec.encode(message)).toEqual(word);
      expect(codec.decodeHard(word.with(0, word[0] ^ 0x11))).toMatchObject({ ok: true, message });
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  },
);
