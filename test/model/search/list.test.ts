import { expect, test } from "vitest";
import { hammingDistance } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { allWords, dot, wordOf } from "../lp/support.ts";
import { count, crcCheck, decoded, received, remainder, sealed } from "./support.ts";

test.each([
  "conv-k7:bits=12",
  "conv-k7:bits=12,end=tail-biting",
  "conv-k7:bits=12,rate=3/4",
  "conv:polys=5+7,bits=12,end=truncated",
])("where Viterbi's path on %s fails the CRC, it finds the likeliest that passes", (text) => {
  const code = resolveCode(text);
  const check = crcCheck(12, 5, 0x05);
  const [plain, list] = [{}, { decoder: "list", list: 4096, risk: 1 }].map((o) =>
    code.createDecoder(o, check),
  );
  const [words, random] = [allWords(code), new Random(1)];
  const passing = words.filter(({ message }) => remainder(check, message) === 0);
  const searched = count(150, () => {
    const llr = received(code, list, sealed(code, check, random), 1.2, random);
    if (passing.includes(wordOf(words, decoded(code, plain, llr).message))) return false;
    const found = wordOf(words, decoded(code, list, llr).message);
    expect(remainder(check, found.message)).toBe(0);
    expect(dot(found.word, llr)).toBe(Math.min(...passing.map(({ word }) => dot(word, llr))));
    return true;
  });
  expect(searched).toBeGreaterThan(15);
});

const CODE = resolveCode("conv-k7:bits=160");
const CRC32 = crcCheck(160, 32, 0x04c11db7);

test("it delivers the frames that Viterbi loses", () => {
  const delivered = (options) => {
    const [decoder, random] = [CODE.createDecoder(options, CRC32), new Random(2)];
    return count(100, () => {
      const sent = sealed(CODE, CRC32, random);
      const { ok, message } = decoded(CODE, decoder, received(CODE, decoder, sent, 0.85, random));
      return ok && hammingDistance(sent, message) === 0;
    });
  };
  expect(delivered({})).toBeLessThan(85);
  expect(delivered({ decoder: "list" })).toBeGreaterThanOrEqual(99);
});

test("a list longer than the CRC can vouch for finds words in noise, and believes few", () => {
  const code = resolveCode("conv-k7:bits=64");
  const check = crcCheck(64, 8, 0x31);
  const [decoder, random] = [code.createDecoder({ decoder: "list", list: 4096 }, check), new Random(3)];
  const accepted = (make) => count(300, () => decoded(code, decoder, make()).ok);
  expect(accepted(() => received(code, decoder, undefined, 0.8, random))).toBeLessThanOrEqual(3);
  const spoilt = () => sealed(code, check, random, 1 + random.below(255));
  expect(accepted(() => received(code, decoder, spoilt(), 0.5, random))).toBe(0);
  expect(decoded(code, decoder, new Int8Array(code.sentBits)).ok).toBe(false);
});

test("the usual length follows the CRC, and there must be one", () => {
  const length = (check) => CODE.createDecoder({ decoder: "list" }, check).settings.list;
  expect([length(crcCheck(160, 16, 0x1021)), length(CRC32)]).toEqual([16, 65536]);
  expect(() => CODE.createDecoder({ decoder: "list" })).toThrow(/needs a CRC/);
  expect([CODE.strongest(0), CODE.strongest(32)]).toEqual([{}, { decoder: "list" }]);
});
