import { expect, test } from "vitest";
import { hammingDistance } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { allWords, dot, wordOf } from "../lp/support.ts";
import { count, crcCheck, decoded, received, sealed } from "./support.ts";

const TC128 = resolveCode("ccsds-tc128");

test.each(["gallager:n=24,j=3,k=6,seed=1,girth=4", "mackay:n=30,m=18,j=3,seed=2,shorten=2,puncture=3"])(
  "where min-sum fails on %s, the guess is as likely as the best of all codewords",
  (text) => {
    const code = resolveCode(text);
    const [plain, osd] = [{ bits: 8 }, { decoder: "osd", bits: 8 }].map((options) =>
      code.createDecoder(options),
    );
    const [words, random] = [allWords(code), new Random(1)];
    const frames = Array.from({ length: 120 }, () =>
      received(code, osd, random.bits(code.messageBits), 1.1, random),
    );
    const failed = frames.filter((llr) => !decoded(code, plain, llr).ok).slice(0, 25);
    expect(failed.length).toBe(25);
    for (const llr of failed) {
      const least = words.reduce((best, { word }) => Math.min(best, dot(word, llr)), Infinity);
      expect(dot(wordOf(words, decoded(code, osd, llr).message).word, llr)).toBe(least);
    }
  },
);

test("it loses under a fifth of the frames that min-sum does, and fewer still before a CRC", () => {
  const check = crcCheck(64, 16, 0x1021);
  const lost = (options, outer) => {
    const [decoder, random] = [TC128.createDecoder(options, outer), new Random(2)];
    return count(200, () => {
      const sent = sealed(TC128, check, random);
      return hammingDistance(
        sent,
        decoded(TC128, decoder, received(TC128, decoder, sent, 0.84, random)).message,
      );
    });
  };
  const [plain, bare, checked] = [lost({}), lost({ decoder: "osd" }), lost({ decoder: "osd" }, check)];
  expect(bare).toBeLessThan(plain / 5);
  expect(checked).toBeLessThan(bare / 2);
});

test("it refuses noise at any scale, hard or soft, and a frame of erasures", () => {
  const [decoder, random] = [TC128.createDecoder({ decoder: "osd" }), new Random(3)];
  const kinds = [(value) => value, (value) => Math.round(value / 24), (value) => 99 * Math.sign(value)];
  const accepted = count(240, (_, frame) => {
    return decoded(TC128, decoder, received(TC128, decoder, undefined, 0.8, random).map(kinds[frame % 3])).ok;
  });
  expect(accepted).toBeLessThanOrEqual(5);
  expect(decoded(TC128, decoder, new Int8Array(128)).ok).toBe(false);
});

test("on a code so short that min-sum finds words in noise, it doubts those too", () => {
  const code = resolveCode("gallager:n=36,j=3,k=6,girth=4");
  const accepted = (options, message, sigma) => {
    const [decoder, random] = [code.createDecoder(options), new Random(5)];
    return count(400, () => decoded(code, decoder, received(code, decoder, message, sigma, random)).ok);
  };
  expect(accepted({}, undefined, 0.8)).toBeGreaterThan(16);
  expect(accepted({ decoder: "osd" }, undefined, 0.8)).toBeLessThanOrEqual(4);
  expect(accepted({ decoder: "osd" }, Uint8Array.of(0x5a, 0x17, 0xc0), 0.4)).toBeGreaterThan(395);
});

test("a clear codeword with a wrong CRC is not mended into another packet", () => {
  const code = resolveCode("tiny-ra:k=64,rate=1/2");
  const check = crcCheck(64, 8, 0x31);
  const [decoder, random] = [code.createDecoder({ decoder: "osd" }, check), new Random(4)];
  const frame = () =>
    received(code, decoder, sealed(code, check, random, 1 + random.below(255)), 0.4, random);
  expect(count(100, () => decoded(code, decoder, frame()).ok)).toBe(0);
});

test("a released code keeps min-sum, and what osd cannot do is refused", () => {
  expect(TC128.createDecoder({}).settings.decoder).toBe("min-sum");
  expect(TC128.strongest(0)).toEqual({ decoder: "osd" });
  expect(resolveCode("ccsds-tm8192").strongest(0)).toEqual({});
  expect(() => resolveCode("ccsds-tm8192").createDecoder({ decoder: "osd" })).toThrow(/at most 4096 bits/);
  expect(() => TC128.createDecoder({ decoder: "osd", prior: 0.2 })).toThrow(/no --prior/);
});
