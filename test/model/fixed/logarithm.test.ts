import { expect, test } from "vitest";
import { chanceOfOne, fixedExp, fixedLog } from "../../../src/math/fixed/logarithm.kernel.ts";
import { portableExp, portableLog } from "../../../src/math/numeric/portable.ts";

test("integer logarithms and chances are close to the real ones", () => {
  for (let value = 1; value < 2 ** 31; value = Math.ceil(value * 1.01)) {
    expect(Math.abs(fixedLog(value) / 1024 - Math.log(value))).toBeLessThan(0.003);
  }
  for (let cost = 0; cost < 14_000; cost += 7) {
    const exact = 32768 * Math.exp(-cost / 1024);
    expect(Math.abs(fixedExp(cost) - exact)).toBeLessThan(0.6 + exact / 1000);
    expect(chanceOfOne(cost) + chanceOfOne(-cost)).toBe(32768);
    expect(Math.abs(chanceOfOne(cost) - exact / (1 + exact / 32768))).toBeLessThan(1.5 + exact / 1000);
  }
});

test("the portable functions agree with the engine's", () => {
  for (const x of [-300, -20.5, -1, -1e-3, 0.3, 1, 88]) {
    expect(portableExp(x) / Math.exp(x)).toBeCloseTo(1, 12);
    expect(portableLog(Math.exp(x))).toBeCloseTo(x, 11);
  }
});
