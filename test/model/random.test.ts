import { expect, test } from "vitest";
import { mix32, nextRandom } from "../../src/math/random.kernel.ts";
import { Random } from "../../src/math/random.ts";

test("gives the reference outputs of xoshiro128++", () => {
  const state = Int32Array.of(1, 2, 3, 4);
  const outputs = Array.from({ length: 5 }, () => nextRandom(state) >>> 0);
  expect(outputs).toEqual([641, 1573767, 3222811527, 3517856514, 836907274]);
});

test("mixes as MurmurHash3 does for an empty input", () => {
  expect([1, -1].map((seed) => mix32(seed) >>> 0)).toEqual([0x514e28b7, 0x81f16f39]);
});

test("neighbouring frames start with unrelated words", () => {
  const ones = new Array(32).fill(0);
  for (let frame = 0; frame < 4000; frame++) {
    const change = new Random(1, 0, frame).word() ^ new Random(1, 0, frame + 1).word();
    for (let bit = 0; bit < 32; bit++) ones[bit] += (change >>> bit) & 1;
  }
  for (const count of ones) expect(Math.abs(count - 2000)).toBeLessThan(130);
});
