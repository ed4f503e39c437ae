import { expect, test } from "vitest";
import { createCodec } from "../../../src/index.ts";
import { Random } from "../../../src/math/random.ts";
import { cleanLlrs, noisyLlrs } from "../../support/words.ts";

test("gmd mends weak symbols far past half the distance, and counts them", () => {
  const [soft, hard] = ["gmd", "berlekamp-massey"].map((decoder) => createCodec("rs:n=64,k=48", { decoder }));
  const message = new Random(1).bits(soft.messageBits);
  const llr = cleanLlrs(soft.encode(message), soft.sentBits, 60);
  for (let symbol = 0; symbol < 60; symbol += 5)
    for (const bit of [1, 6]) llr[8 * symbol + bit] = -Math.sign(llr[8 * symbol + bit]);
  expect(hard.decode(llr).ok).toBe(false);
  expect(soft.decode(llr)).toMatchObject({ ok: true, message });
  expect(soft.corrected()).toBe(12);
});

test.for([
  ["rs:n=40,k=28,puncture=2", 0.47],
  ["bch:n=127,k=64", 0.65],
])(
  "on %s, gmd loses under half the frames that hard decisions do, and passes no wrong one",
  ([code, sigma]) => {
    const [soft, hard] = ["gmd", "berlekamp-massey"].map((decoder) => {
      const codec = createCodec(code, { decoder });
      const random = new Random(1);
      return Array.from({ length: 200 }, () => {
        const sent = random.bits(codec.messageBits);
        const { ok, message } = codec.decode(noisyLlrs(codec, codec.encode(sent), sigma, random));
        return { ok, right: `${message}` === `${sent}` };
      });
    });
    const lost = (frames) => frames.filter(({ ok }) => !ok).length;
    expect(2 * lost(soft)).toBeLessThan(lost(hard));
    expect(soft.filter(({ ok, right }) => ok && !right)).toEqual([]);
  },
);

test.for(["rs:n=15,k=11", "rs:n=40,k=32", "bch:n=31,k=21", "bch:n=63,k=36"])(
  "gmd takes noise for a word of %s at most once in a hundred, at any scale",
  (code) => {
    const codec = createCodec(code, { decoder: "gmd" });
    const random = new Random(1);
    const noise = (_, frame) =>
      new Int8Array(codec.sentBits).map(() => Math.round((1 + (frame % 30)) * random.gaussian()));
    const taken = Array.from({ length: 400 }, noise).filter((llr) => codec.decode(llr).ok);
    expect(taken.length).toBeLessThanOrEqual(4);
  },
);
