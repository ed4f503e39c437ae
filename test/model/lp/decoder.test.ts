import { beforeAll, expect, test } from "vitest";
import { loadLpSolver } from "../../../src/decoders/lp/highs.ts";
import { allInequalities, findCut } from "../../../src/decoders/lp/polytope.ts";
import { createCodec } from "../../../src/library/codec.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { allWords, dot, wordOf } from "./support.ts";

beforeAll(() => loadLpSolver());

const SMALL = "mackay:n=20,m=10,j=3,girth=4";
const noisy = (word, random, sigma) =>
  Float32Array.from(word, (bit) => (2 * (1 - 2 * bit + sigma * random.gaussian())) / sigma ** 2);

test("the cut that is found is the one inequality that a point breaks", () => {
  const random = new Random(1);
  let cuts = 0;
  for (let trial = 0; trial < 500; trial++) {
    const check = Int32Array.from({ length: 1 + random.below(6) }, (_, column) => column);
    const point = Float64Array.from(check, () => Math.abs(random.below(2) - random.uniform() ** 3));
    const broken = allInequalities(check).filter(({ weights, high }) => dot(weights, point) > high + 1e-6);
    const cut = findCut(check, point);
    expect(cut === undefined ? [] : [cut]).toEqual(broken);
    cuts += broken.length;
  }
  expect(cuts).toBeGreaterThan(100);
});

test.each([
  [SMALL, undefined, false],
  [SMALL, undefined, true],
  [SMALL, 0.9, false],
  [`${SMALL},shorten=2,puncture=2`, 0.2, false],
  ["mackay:n=24,m=16,j=3,girth=4,puncture=message", 0.85, true],
])("on %s (prior %s, hard %s), certificates and ml agree with brute force", (text, prior, hard) => {
  const code = resolveCode(text);
  const words = allWords(code);
  const [lp, full, ml] = ["lp", "lp-full", "ml"].map((decoder) => code.createDecoder({ decoder, prior }));
  const source = prior === undefined ? 0 : Math.log((1 - prior) / prior);
  const random = new Random(2);
  const message = new Uint8Array(Math.ceil(code.messageBits / 8));
  const seen = { certain: 0, fractional: 0 };
  for (let trial = 0; trial < 40; trial++) {
    const soft = noisy(words[random.below(words.length)].word, random, 0.95);
    const llr = hard ? soft.map((value) => 2 * Math.sign(value)) : soft;
    const cost = ({ message, word }) => dot(word, llr) + source * dot(message, message);
    const least = Math.min(...words.map(cost));

    expect(ml.decodeFloat(llr, message)).toBeGreaterThan(0);
    expect(cost(wordOf(words, message))).toBeCloseTo(least, 4);

    const { bound } = lp.search(llr);
    expect(full.search(llr).bound).toBeCloseTo(bound, 4);
    expect(bound).toBeLessThan(least + 1e-4);
    const status = lp.decodeFloat(llr, message);
    const { maximumLikelihood, pseudocodeword } = lp.verdict();
    expect([maximumLikelihood, pseudocodeword === undefined]).toEqual([status > 0, status > 0]);
    if (maximumLikelihood) expect(cost(wordOf(words, message))).toBeCloseTo(least, 4);
    else expect(pseudocodeword.some((value) => value > 0 && value < 1)).toBe(true);
    seen[maximumLikelihood ? "certain" : "fractional"]++;
  }
  expect(Math.min(seen.certain, seen.fractional)).toBeGreaterThan(2);
});

test("ml finds the best word of a dense code, where it must branch", () => {
  const code = resolveCode("mackay:n=40,m=28,j=9,girth=4");
  const words = allWords(code);
  const ml = code.createDecoder({ decoder: "ml" });
  const random = new Random(3);
  const message = new Uint8Array(2);
  let most = 0;
  for (let trial = 0; trial < 12; trial++) {
    const llr = noisy(words[0].word, random, 1.6);
    most = Math.max(most, ml.decodeFloat(llr, message));
    const least = Math.min(...words.map(({ word }) => dot(word, llr)));
    expect(dot(wordOf(words, message).word, llr)).toBeCloseTo(least, 4);
  }
  expect(most).toBeGreaterThan(30);
});

// On these checks of the (7,4) Hamming code, (1, 1/2, 0, 1/2, 0, 0, 1/2) costs -1/4, and no codeword less than 0.
const HAMMING = "1 1 0 1 1 0 0\n0 1 1 1 0 1 0\n0 0 0 1 1 1 1\n";
const COSTS = [-1.75, 1, 1, 1, 1, 1, 1];

test("faint inputs earn no certificate that loud ones lack", () => {
  const codec = createCodec("h", { files: { h: HAMMING }, decoder: "lp" });
  expect(codec.decodeLlrs(COSTS.map((cost) => 1e-9 * cost))).toEqual(codec.decodeLlrs(COSTS));
  const lp = resolveCode(SMALL).createDecoder({ decoder: "lp" });
  const llr = noisy(new Uint8Array(20), new Random(4), 1.5);
  expect(1e9 * lp.search(llr.map((value) => 1e-9 * value)).bound).toBeCloseTo(lp.search(llr).bound, 4);
});

test("a search that is cut short claims nothing", () => {
  const llr = [...COSTS];
  for (const decoder of ["lp", "ml"]) {
    const codec = createCodec("h", { files: { h: HAMMING }, decoder, iterations: 1 });
    expect(codec.decodeLlrs(llr)).toMatchObject({ ok: false, maximumLikelihood: false });
  }
});

test.each([
  ["ccsds-tc512", { decoder: "ml" }, /more than 256 bits.*--decoder lp/],
  ["wifi-648-5/6", { decoder: "lp-full" }, /inequalities.*--decoder lp/],
  ["ccsds-tm8192", { decoder: "lp" }, /--decoder float/],
  ["ft8", { decoder: "lp", offset: 1 }, /no --offset/],
])("%s refuses %j", (code, options, message) => {
  expect(() => createCodec(code, options)).toThrow(message);
});
