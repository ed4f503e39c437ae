import { expect, test } from "vitest";
import { errorBars } from "../../../src/simulation/error-bars.ts";

test("the bars are Ratzer's eq. B.10", () => {
  // 10 in 100: odds of 9, and a deviation of 1/3 in logit space.
  const { low, high } = errorBars(10, 100, 1);
  expect(low).toBeCloseTo(1 / (1 + 9 * Math.exp(1 / 3)), 12);
  expect(high).toBeCloseTo(1 / (1 + 9 * Math.exp(-1 / 3)), 12);
});

test("with no error the bound is the rule of three, however many the trials", () => {
  expect(errorBars(0, 1e15).high * 1e15).toBeCloseTo(2.9957, 3);
  expect(errorBars(20, 20).low).toBeCloseTo(1 - errorBars(0, 20).high, 12);
});

test.for([0.01, 0.05, 0.3])("the bounds hold a true rate of %f about 95%% of the time", (rate) => {
  const trials = 1000;
  let covered = 0;
  for (let errors = 0, chance = (1 - rate) ** trials; errors < trials; errors++) {
    const { low, high } = errorBars(errors, trials);
    if (low <= rate && rate <= high) covered += chance;
    chance *= ((trials - errors) / (errors + 1)) * (rate / (1 - rate));
  }
  expect(Math.abs(covered - 0.95)).toBeLessThan(0.02);
});
