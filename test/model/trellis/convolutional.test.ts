import fc from "fast-check";
import { expect, test } from "vitest";
import { createCodec } from "../../../src/index.ts";
import { fromHex, toHex, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { needData, readDataJson } from "../../support/needs.ts";
import { codebook, costOf, encodeBits, encodeText, noisyLlrs } from "../../support/words.ts";

const SHORT = [
  "conv-k7:bits=8",
  "ccsds-conv:bits=7,swap=yes",
  "conv-k7:bits=9,rate=3/4",
  "conv:polys=33,feedback=23,bits=8",
  "conv:polys=7+5+3,bits=8,end=truncated",
  "conv:form=observer,polys=5+7,feedback=6,bits=8",
  "conv:inputs=2,polys=3+1+3+1+2+2,bits=8",
  "conv-random:inputs=3,memory=4,bits=9",
];

test("conv-k7 gives the known answers", (context) => {
  needData(context);
  for (const { message, message_bits, sent } of readDataJson("vectors", "conv_k7.json"))
    expect(toHex(createCodec(`conv-k7:bits=${message_bits}`).encode(fromHex(message)))).toBe(sent);
});

test.for([
  ["conv-k7:bits=1", "1", "11101111000111"],
  ["conv-k7:bits=1,swap=yes", "1", "11011111001011"],
  ["ccsds-conv:bits=1", "1", "10111010010010"],
  ["conv-k7:bits=1,swap=yes,invert=2", "1", "01110101100001"],
  // C1(1) C2(1) C2(2) C1(3), as CCSDS and DVB send rate 3/4, with no inversion.
  ["ccsds-conv:bits=3,rate=0.75", "100", "110111001100"],
  // (1 + D + D^3) / (1 + D^2 + D^3) = 1 1 1 1 0 0 1 0 ...
  ["conv:polys=15,feedback=13,bits=8,end=truncated", "10000000", "1101010100000100"],
  // Ratzer's equation E.5: (1 + D^2) / (1 + D) = 1 + D, and (1 + D + D^2) / (1 + D) = 1 + D^2 + D^3 + ...
  ["conv:form=observer,polys=5+7,feedback=6,bits=8,end=truncated", "10000000", "101001000000"],
  ["conv:form=observer,polys=5+7,feedback=6,bits=8,end=truncated", "01000000", "011000001001"],
  ["conv:polys=7+5,bits=4,end=tail-biting", "0001", "10110011"],
])("%s sends %s as worked out from its polynomials", ([recipe, message, sent]) => {
  expect(encodeText(createCodec(recipe), message)).toBe(sent);
});

test("free distances are the published ones", () => {
  const recipes = ["1/2", "2/3", "3/4", "5/6", "7/8"].map((rate) => `conv-k7:rate=${rate}`);
  const distances = [...recipes, "conv:polys=561+753"].map(
    (recipe) => resolveCode(recipe).describe().freeDistance,
  );
  expect(distances).toEqual([10, 6, 5, 4, 3, 12]);
});

test("a recursive tail-biting code is closed under rotation", () => {
  const words = new Set(
    codebook(createCodec("conv:polys=15,feedback=13,bits=8,end=tail-biting")).map(({ word }) =>
      word.join(""),
    ),
  );
  for (const word of words) expect(words).toContain(word.slice(2) + word.slice(0, 2));
});

// With several inputs, the tail has freedom that the encoder does not use, so the trellis holds more words.
const hasOneTail = (recipe) => !/observer|random/.test(recipe);

test.for(SHORT)("%s: Viterbi finds the likeliest word", (recipe) => {
  const codec = createCodec(hasOneTail(recipe) ? recipe : `${recipe},end=truncated`);
  const book = codebook(codec);
  const frames = fc.array(fc.integer({ min: -127, max: 127 }), {
    minLength: codec.sentBits,
    maxLength: codec.sentBits,
  });
  const property = fc.property(frames, (llr) => {
    const bits = unpackBits(codec.decode(Int8Array.from(llr)).message, codec.messageBits);
    expect(costOf(encodeBits(codec, bits), llr)).toBe(Math.min(...book.map(({ word }) => costOf(word, llr))));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

/** The exact LLR of a bit, in steps, by summing over every word. */
function exactLlr(book, llr, scale, bitOf) {
  const mass = [0, 0];
  for (const entry of book) mass[bitOf(entry)] += Math.exp(-costOf(entry.word, llr) / scale);
  return scale * Math.log(mass[0] / mass[1]);
}

test.for(SHORT)("%s: BCJR's extrinsic output is that of a sum over every word", (recipe) => {
  const full = hasOneTail(recipe) ? recipe : `${recipe},end=truncated`;
  const { steps } = resolveCode(full).createDecoder({ decoder: "bcjr", llrScale: 32 });
  const book = codebook(createCodec(full));
  const random = new Random(1);
  const draw = () => Int8Array.from(book[0].word, () => random.below(161) - 80);
  const llr = draw();
  const extrinsic = new Int16Array(llr.length);
  steps.begin(draw());
  steps.step();
  steps.soft.update(llr);
  steps.step();
  steps.soft.extrinsic(extrinsic);
  for (const [bit, value] of extrinsic.entries()) {
    const exact = exactLlr(book, llr, 32, ({ word }) => word[bit]) - llr[bit];
    if (Number.isFinite(exact)) expect(Math.abs(value - exact)).toBeLessThan(4);
    else expect(value * Math.sign(exact)).toBeGreaterThan(4000);
  }
});

test("with a delay, each bit is the best guess from what had arrived by then", () => {
  const codec = createCodec("conv:polys=15,feedback=13,bits=10,end=truncated", { delay: 3, llrScale: 32 });
  const book = codebook(codec);
  const random = new Random(2);
  for (let frame = 0; frame < 10; frame++) {
    const llr = Int8Array.from({ length: 20 }, () => random.below(201) - 100);
    for (const [bit, decided] of unpackBits(codec.decode(llr).message, 10).entries()) {
      const arrived = llr.map((value, at) => (at < 2 * (bit + 4) ? value : 0));
      const exact = exactLlr(book, arrived, 32, ({ message }) => message[bit]);
      if (Math.abs(exact) > 4) expect(decided).toBe(Number(exact < 0));
    }
  }
});

test.for([
  ["conv-k7:bits=999,rate=7/8", {}, 0.35],
  ["conv-k7:bits=40,end=tail-biting", {}, 0.55],
  ["conv-k7:bits=301,rate=3/4,end=tail-biting", { decoder: "max-log" }, 0.4],
  ["conv:polys=15,feedback=13,bits=20,end=tail-biting", { decoder: "bcjr" }, 0.5],
  ["conv-k7:bits=500", { decoder: "viterbi-hard" }, 0.48],
  ["conv-k7:bits=500", { bits: 3, traceback: 40 }, 0.55],
  ["conv-random:memory=6,bits=300", { delay: 60 }, 0.4],
  ["conv:polys=46321+51271+70535+63667+73277+76513,bits=16", {}, 1],
])("%s %j mends noise", ([recipe, options, sigma]) => {
  const codec = createCodec(recipe, options);
  const random = new Random(3);
  for (let frame = 0; frame < 5; frame++) {
    const message = random.bits(codec.messageBits);
    expect(codec.decode(noisyLlrs(codec, codec.encode(message), sigma, random)).message).toEqual(message);
  }
});

test("a 16-state code has the frame error rate that AFF3CT publishes", () => {
  const code = resolveCode("conv:polys=33,feedback=23,bits=1024");
  expect(code.sentBits).toBe(2056);
  const { ferLow, ferHigh } = simulatePoint(code, { at: 3, frames: 600 });
  expect([ferLow < 0.319, ferHigh > 0.319]).toEqual([true, true]);
});

test.for([
  ["conv:polys=6+5", /catastrophic/],
  ["conv:polys=171+171", /catastrophic/],
  ["conv:polys=7+5,puncture=10+11", /puncturing makes the code catastrophic/],
  ["conv:polys=7", /must send more than it takes/],
  ["conv:polys=0x4f+0x6d", /takes octal numbers/],
  ["conv:polys=1+1", /span 0 delays/],
  ["conv:polys=15,feedback=7", /as wide as the widest/],
  ["conv:polys=15,feedback=13,bits=14,end=tail-biting", /feedback repeats after 14 steps/],
  ["conv:form=observer,polys=5+6,feedback=6", /share a factor/],
  ["conv-k7:puncture=10+10", /leave a bit in every step/],
  ["conv-k7:rate=4/5", /also takes rate=1\/2, 2\/3/],
  ["conv:polys=7,feedback=7", /other than the feedback/],
  ["conv-k7:rate=7/8,end=tail-biting,bits=18", /two messages would send the same bits/],
  ["conv:polys=1+3,puncture=11+01,end=truncated,bits=9", /two messages would send the same bits/],
  ["conv-random:memory=5,bits=10", /each step takes 3 bits/],
])("%s is refused", ([recipe, reason]) => {
  expect(() => createCodec(recipe)).toThrow(reason);
});

test.for([
  ["conv-k7:rate=7/8,end=tail-biting", [18, 19]],
  ["ccsds-conv:end=tail-biting", []],
  ["conv:polys=3+4,puncture=11+10,end=truncated", [8, 10, 12, 14, 16, 18, 20]],
  ["conv:polys=3+4,puncture=11+10,end=stream", []],
])("%s is refused at just the lengths where its generator lacks rank", ([recipe, expected]) => {
  const refused = [];
  for (let bits = 7; bits <= 21; bits++) {
    try {
      createCodec(`${recipe},bits=${bits}`);
    } catch {
      refused.push(bits);
    }
  }
  expect(refused).toEqual(expected);
});
