import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findParity, planFieldEncoding } from "../../../src/codes/gf/eliminate.ts";
import { completeSymbols } from "../../../src/codes/gf/encode.kernel.ts";
import { createCodec } from "../../../src/library/codec.ts";
import { getBits } from "../../../src/math/algebra/bits.kernel.ts";
import { GaloisField } from "../../../src/math/algebra/field.ts";
import { ParityCheckMatrix } from "../../../src/math/matrix/matrix.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { dataPath, needData } from "../../support/needs.ts";

const wordsOf = (q, n) =>
  upTo(q ** n).map((word) => upTo(n).map((place) => Math.floor(word / q ** place) % q));

test("for any small H over a prime field, the encoder gives exactly its codewords, on the leftmost message positions", () => {
  const property = ([q, n], m, seed) => {
    const random = new Random(seed);
    const dense = upTo(m).map(() => upTo(n).map(() => random.below(2) * random.below(q)));
    const codewords = wordsOf(q, n).filter((word) =>
      dense.every((row) => row.reduce((sum, h, at) => sum + h * word[at], 0) % q === 0),
    );
    const leads = [...new Set(codewords.map((word) => word.findIndex(Boolean)))]
      .filter((lead) => lead >= 0)
      .sort();
    const matrix = ParityCheckMatrix.fromRows(
      n,
      dense.map((row) => upTo(n).filter((at) => row[at] !== 0)),
    );
    const h = { field: new GaloisField(q), matrix, weights: Uint8Array.from(dense.flat().filter(Boolean)) };
    const parity = findParity(h);
    expect(upTo(n).filter((at) => parity[at] === 0)).toEqual(leads);
    const plan = planFieldEncoding(h, parity);
    for (const word of codewords.slice(-5)) {
      const symbols = Uint8Array.from(word, (symbol, at) => (parity[at] ? random.below(q) : symbol));
      completeSymbols(plan, symbols);
      expect([...symbols]).toEqual(word);
    }
  };
  fc.assert(
    fc.property(fc.constantFrom([2, 9], [3, 7], [5, 5]), fc.integer({ min: 1, max: 6 }), fc.nat(), property),
    { seed: 1, numRuns: 200 },
  );
});

test("codewords of a published GF(256) matrix satisfy its rows, by carry-less multiplication", (context) => {
  needData(context);
  const file = readFileSync(dataPath("wild", "gf256_12_6.alist"));
  const codeword = createCodec("gf-ldpc:matrix=h.alist,entries=powers", {
    files: { "h.alist": file },
  }).encode(new Random(1).bits(48));
  const timesAlpha = (value, power) =>
    power === 0 ? value : timesAlpha((value << 1) ^ (value & 0x80 ? 0x11d : 0), power - 1);
  const rows = `${file}`
    .trim()
    .split("\n")
    .slice(-6)
    .map((line) => line.trim().split(/\s+/).map(Number));
  expect(
    rows.map((row) =>
      upTo(4).reduce((sum, at) => sum ^ timesAlpha(codeword[row[2 * at] - 1], row[2 * at + 1]), 0),
    ),
  ).toEqual([0, 0, 0, 0, 0, 0]);
  expect(codeword.slice(0, 6)).toEqual(new Random(1).bits(48));
  expect(() => createCodec("gf-ldpc:matrix=h.alist", { files: { "h.alist": file } })).toThrow(
    /entries=elements, or entries=powers/,
  );
});

test.each([3, 4, 5, 8])("on one check over GF(%i), both decoders give the exact posteriors", (q) => {
  const code = resolveCode(`gf-ldpc:q=${q},n=4,m=1,j=1,girth=4`);
  const { field, weights } = code.h;
  const random = new Random(q);
  const costs = Int32Array.from({ length: 4 * q }, () => random.below(2500));
  const exact = new Float64Array(4 * q);
  for (const word of wordsOf(q, 4)) {
    if (word.reduce((sum, symbol, at) => field.add(sum, field.multiply(weights[at], symbol)), 0) !== 0)
      continue;
    const chance = Math.exp(-word.reduce((sum, symbol, at) => sum + costs[at * q + symbol], 0) / 1024);
    for (const [at, symbol] of word.entries()) exact[at * q + symbol] += chance;
  }
  const [fourier, float] = ["fourier", "float"].map((decoder) =>
    code.createDecoder({ decoder, iterations: 1 }),
  );
  for (const decoder of [fourier, float]) decoder.decodeSymbols(costs, new Uint8Array(2));
  const total = exact.subarray(0, q).reduce((sum, chance) => sum + chance);
  exact.forEach((chance, at) => {
    const first = at - (at % q);
    expect((fourier.graph.posteriors[first] - fourier.graph.posteriors[at]) / 1024).toBeCloseTo(
      Math.log(chance / exact[first]),
      1.5,
    );
    expect(-float.graph.posteriors[at] / 4096).toBeCloseTo(chance / total, 3);
  });
});

test("GF(64) with columns of weight 2 beats a binary code of its length, as Davey found", () => {
  const errors = (text) =>
    simulatePoint(resolveCode(text), { channel: "awgn:ebn0=1.8", frames: 40, decoder: { iterations: 30 } })
      .frameErrors;
  expect(errors("gf-ldpc:q=64,n=96,m=48,j=2") + 3).toBeLessThan(errors("mackay:n=576,m=288"));
});

test("symbols of a q-ary channel reach the decoder whole", () => {
  const code = resolveCode("gf-ldpc:q=16,n=200,m=100,columns=2:0.6+3:0.4");
  const decoder = code.createDecoder({ iterations: 20 });
  const errors = (given) =>
    simulatePoint(code, { channel: "qsc:p=0.17", frames: 20, decoder: given }).frameErrors;
  expect(errors(decoder) + 5).toBeLessThan(errors({ ...decoder, symbolBits: 0 }));
});

test("a sparse code sends one bit in q as 1, whatever the message, and an erased frame fails", () => {
  const codec = createCodec("sparse-ldpc:q=5,n=3000,m=2740,columns=2:0.6+3:0.4", { iterations: 3 });
  for (const byte of [0, 255]) {
    const codeword = codec.encode(new Uint8Array(codec.messageBytes).fill(byte));
    expect(upTo(3000).reduce((sum, bit) => sum + getBits(codeword, bit, 1), 0) / 3000).toBeCloseTo(0.2, 1.4);
  }
  expect(codec.decode(new Int8Array(3000)).ok).toBe(false);
});

test.each([
  ["gf-ldpc:q=16,n=250,m=125,columns=2:0.7+3:0.3,seed=1", 500, 0x84044785, 0x015a4b72],
  ["gf-ldpc:q=7,n=60,m=30,seed=2", 84, 0x07b7e260, 0x29a7352b],
  ["sparse-ldpc:q=3,n=1000,m=810,columns=2:0.65+3:0.35,seed=1", 300, 0xd640688b, 0x13036888],
  ["watermark:q=16,bits=6,n=667,m=167,columns=2:0.4+3:0.6,seed=1", 2000, 0xf0b3126d, 0x2befce97],
])("%s never changes", (text, messageBits, id, lastBits) => {
  const codec = createCodec(text);
  const codeword = codec.encode(new Random(1).bits(codec.messageBits));
  expect([codec.messageBits, codec.codeId, getBits(codeword, codec.sentBits - 30, 30)]).toEqual([
    messageBits,
    id,
    lastBits,
  ]);
});

test.each([
  ["gf-ldpc:q=9,n=20,m=10", /prime or a power of two, not 9/],
  ["gf-ldpc:q=512,n=20,m=10", /q must be a whole number from 2 to 256/],
  ["sparse-ldpc:q=5,n=100,m=50", /cannot fit in 100 bits so sparse/],
  ["watermark:q=16,bits=4,n=100,m=50", /bits must be a whole number from 5 to 16/],
])("%s is refused", (text, cause) => {
  expect(() => resolveCode(text)).toThrow(cause);
});
