import { expect, test } from "vitest";
import { GaloisField } from "../../../src/math/algebra/field.ts";
import { updateSymbolCheck } from "../../../src/math/algebra/symbol-check.kernel.ts";
import { createSymbolCheck } from "../../../src/math/algebra/symbol-check.ts";
import { Random } from "../../../src/math/random.ts";

function chancesOf(costs) {
  const odds = Array.from(costs, (cost) => Math.exp(-cost / 1024));
  const sum = odds.reduce((a, b) => a + b);
  return odds.map((value) => value / sum);
}

test.each([2, 3, 4, 5, 7, 16, 256])("a check over GF(%i) agrees with direct convolution", (q) => {
  const field = new GaloisField(q);
  const random = new Random(q);
  const degree = 4;
  const check = createSymbolCheck(q, degree);
  check.costs.set(check.costs.map(() => 2000 + random.below(9000)));
  for (let edge = 0; edge < degree; edge++) check.costs[edge * q + random.below(q)] = 0;
  const edgeChances = (edge) => chancesOf(check.costs.subarray(edge * q, (edge + 1) * q));
  const before = Array.from({ length: degree }, (_, edge) => edgeChances(edge));
  updateSymbolCheck(check, degree);
  for (let edge = 0; edge < degree; edge++) {
    const sum = before
      .filter((_, other) => other !== edge)
      .reduce((a, b) =>
        a.map((_, total) => a.reduce((p, chance, x) => p + chance * b[field.add(total, field.negate(x))], 0)),
      );
    for (const [value, chance] of edgeChances(edge).entries()) {
      // Chances have 15 bits, and each edge may lose one step.
      expect(Math.abs(chance - sum[field.negate(value)])).toBeLessThan(0.03 * chance + degree / 2 ** 15);
    }
  }
});
