import { expect, test } from "vitest";
import { RegularEnsemble } from "../../../src/analysis/bounds/regular-ensemble.ts";
import { popcnt } from "../../../src/math/fixed/intrinsics.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";

test.for([
  [12, 5, 4],
  [15, 6, 5],
  [12, 4, 3],
])("the bounds of (%i,%i,%i) are those of listing every word", ([n, j, k]) => {
  const words = upTo(2 ** n);
  const [all, even] = [Array(n + 1).fill(0), Array(n + 1).fill(0)];
  for (const word of words) {
    all[popcnt(word)]++;
    even[popcnt(word)] += upTo(n / k).every((row) => popcnt((word >> (row * k)) % 2 ** k) % 2 === 0);
  }
  const mean = (holds) =>
    words.filter(holds).reduce((sum, word) => sum + (even[popcnt(word)] / all[popcnt(word)]) ** j, 0);
  const ensemble = new RegularEnsemble(n, j, k);
  const lighter = (weight) =>
    Math.min(
      1,
      mean((word) => word > 0 && popcnt(word) <= weight),
    );
  for (const { weight, bound } of ensemble.distanceBounds()) expect(bound).toBeCloseTo(lighter(weight), 9);
  const distance = upTo(n).find((weight) => lighter(weight) > 0.5);
  expect(ensemble.assuredDistance()).toBe(distance);
  for (const flips of upTo(6)) {
    const lost = mean((word) => popcnt(word) >= distance && popcnt(word ^ (2 ** flips - 1)) <= flips);
    expect(ensemble.errorBound(flips)).toBeCloseTo(Math.min(1, 2 * lost), 9);
  }
});

test("long codes near Gallager's typical distance, and his breakpoint of 103 errors in 500", () => {
  const ensemble = new RegularEnsemble(3000, 3, 4);
  expect(ensemble.assuredDistance() / 3000).toBeCloseTo(0.1122, 2);
  expect(ensemble.errorBound(6 * 98)).toBeLessThan(0.01);
  expect(ensemble.errorBound(6 * 106)).toBe(1);
  const bounds = ensemble.distanceBounds();
  expect(ensemble.closedForm(100) / bounds[49].bound).toBeCloseTo(1, 1);
  expect(ensemble.closedForm(bounds.at(-1).weight)).toBe(1);
});
