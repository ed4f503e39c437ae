import { describe, expect, test } from "vitest";
import { createCodec } from "../../../../src/index.ts";
import { unpackBits } from "../../../../src/math/algebra/bits.ts";
import { Random } from "../../../../src/math/random.ts";
import { cleanLlrs, noisyLlrs } from "../../../support/words.ts";

/** Sums of circulants, a punctured block, words of 27 lanes, a prime z, and shortening with repeats. */
const CODES = [
  "ccsds-tc256",
  "ccsds-tm1280",
  "wifi-648-1/2",
  "qc:j=3,k=6,z=37,seed=1",
  "nr-bg2-z6:filler=7,e=400,qm=4",
];

describe.each(["sliced-min-sum", "gdbf"])("%s", (decoder) => {
  test.for(CODES)(
    "fills the erasures of %s that peeling fills, and claims no word that it has not found",
    (code) => {
      const [codec, peeling] = [
        createCodec(code, { decoder, iterations: 40 }),
        createCodec(code, { decoder: "erasure" }),
      ];
      const random = new Random(1);
      const spare = 1 - codec.messageBits / codec.sentBits;
      const outcomes = [0.3, 0.5, 0.6, 1.3, 1 / spare].map((share) => {
        const message = random.bits(codec.messageBits);
        const llr = cleanLlrs(codec.encode(message), codec.sentBits).map((value) =>
          random.below(1000) < 1000 * share * spare ? 0 : value,
        );
        const decoded = codec.decode(llr);
        expect(decoded.ok).toBe(peeling.decode(llr).ok);
        if (decoded.ok) expect(decoded.message).toEqual(message);
        return decoded.ok;
      });
      expect([outcomes[0], outcomes.at(-1)]).toEqual([true, false]);
    },
  );

  test("treats every codeword alike, and steps as it decodes", () => {
    const codec = createCodec("ccsds-tc512", { decoder });
    const random = new Random(2);
    const word = unpackBits(codec.encode(random.bits(256)), 512);
    const noise = noisyLlrs(codec, new Uint8Array(64), 0.55, random).map((value) => value || 1);
    const { iterations } = codec.decode(noise);
    const posteriors = [...codec.posteriors()];
    codec.decodeBegin(noise.map((value, bit) => (word[bit] ? -value : value)));
    const steps = Array.from({ length: iterations }, () => codec.decodeStep());
    expect(steps).toEqual([...Array(iterations - 1).fill(false), true]);
    expect([...codec.posteriors()]).toEqual(posteriors.map((value, bit) => (word[bit] ? -value : value)));
  });

  test("spells out settings that give the same decoder", () => {
    const { settings } = createCodec("wifi-648-5/6", { decoder, bits: 4 });
    expect(createCodec("wifi-648-5/6", settings).settings).toEqual(settings);
  });

  test("refuses a code that is not quasi-cyclic", () => {
    expect(() => createCodec("ft8", { decoder })).toThrow(/needs a quasi-cyclic code/);
  });
});

function framesLost(code, decoder, sigma, frames) {
  const codec = createCodec(code, { decoder });
  const random = new Random(1);
  return Array.from({ length: frames }).filter(() => {
    const message = random.bits(codec.messageBits);
    return `${codec.decode(noisyLlrs(codec, codec.encode(message), sigma, random)).message}` !== `${message}`;
  }).length;
}

test.for([
  ["ccsds-tc256", 0.8],
  ["wifi-648-1/2", 0.85],
])("on %s, sliced-min-sum loses about as many frames as floating point", ([code, sigma]) => {
  const [sliced, reference] = ["sliced-min-sum", "float"].map((decoder) =>
    framesLost(code, decoder, sigma, 100),
  );
  expect(reference).toBeGreaterThan(4);
  expect(sliced).toBeLessThan(2 * reference);
});

test("gdbf loses under a third of the frames that bit-flip does", () => {
  const [gdbf, plain] = ["gdbf", "bit-flip"].map((decoder) => framesLost("ccsds-tc512", decoder, 0.58, 150));
  expect(3 * gdbf).toBeLessThan(plain);
});
