import fc from "fast-check";
import { expect, test } from "vitest";
import { convolutionalMethod } from "../../../src/codes/trellis/convolutional/registry.ts";
import { beginNarrow, stepNarrow } from "../../../src/codes/trellis/narrow.kernel.ts";
import { createCodec } from "../../../src/index.ts";
import { unlessRefused } from "../../../src/input/errors.ts";
import { unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

const NARROW = { decoder: "viterbi-narrow" };

const certain = (codec, message) =>
  Int8Array.from(unpackBits(codec.encode(message), codec.sentBits), (bit) => (bit ? -127 : 127));

test("every cost, and the difference of every two rivals, fits a byte", () => {
  const polynomial = fc.integer({ min: 1, max: 127 });
  const property = fc.property(
    fc.array(polynomial, { minLength: 1, maxLength: 3 }),
    fc.nat(),
    (others, seed) => {
      const recipe = `conv:polys=133+${others.map((taps) => taps.toString(8)).join("+")},bits=40`;
      const code = unlessRefused(() => resolveCode(recipe));
      fc.pre(code !== undefined);
      const { narrow, state, settings } = convolutionalMethod(code, { ...NARROW, iterations: 46 });
      const { metrics, costs } = state.paths;
      const { previous, labels } = code.trellis;
      const random = new Random(seed);
      const llr = certain(createCodec(recipe), random.bits(40));
      beginNarrow(narrow, seed % 2 ? llr : llr.map(() => 254 * random.below(2) - 127));
      let widest = 0;
      while (narrow.left > 0) {
        const before = metrics.slice(state.paths.now, state.paths.now + 64);
        stepNarrow(narrow);
        const cost = (branch) => before[previous[branch]] - before[0] + costs[labels[branch] >> 1];
        for (let branch = 0; branch < 128; branch++)
          widest = Math.max(widest, Math.abs(cost(branch)), Math.abs(cost(branch) - cost(branch ^ 1)));
      }
      expect(widest).toBeLessThan(128);
      expect(widest).toBeGreaterThan(4 * settings.llrMax);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("any four certain errors at the start of a frame are mended, as its free distance of 10 allows", () => {
  const codec = createCodec("conv-k7:bits=16", NARROW);
  const random = new Random(2);
  for (let frame = 0; frame < 600; frame++) {
    const message = random.bits(16);
    const llr = certain(codec, message);
    for (const at of random.shuffle([...Array(14).keys()]).slice(0, 4)) llr[at] = -llr[at];
    expect(codec.decode(llr).message).toEqual(message);
  }
});

test("steps decide the message a piece at a time, and end as decode does", () => {
  const codec = createCodec("conv-k7", { ...NARROW, iterations: 4 });
  const message = new Random(3).bits(256);
  const llr = certain(codec, message);
  expect(codec.decode(llr)).toMatchObject({ message, iterations: 4 });
  codec.decodeBegin(llr);
  const step = () => [codec.decodeStep(), codec.posteriors().filter(Boolean).length];
  expect([step(), step(), step(), step(), step()]).toEqual([
    [false, 0],
    [false, 0],
    [false, 88],
    [true, 256],
    [true, 256],
  ]);
  expect(codec.decodeFinish()).toEqual(message);
});

test("a clip that could overflow a byte is refused", () => {
  expect(() => createCodec("conv-k7", { ...NARROW, llrMax: 13 })).toThrow(/--llr-max 12 or less/);
});
