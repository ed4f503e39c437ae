import { expect, test } from "vitest";
import { GaloisField } from "../../../src/math/algebra/field.ts";
import { Random } from "../../../src/math/random.ts";

function shiftAndAdd(a, b, { order, polynomial }) {
  let product = 0;
  for (let bit = order >> 1; bit > 0; bit >>= 1) {
    product <<= 1;
    if (product >= order) product ^= polynomial;
    if (b & bit) product ^= a;
  }
  return product;
}

test.each([...Array.from({ length: 16 }, (_, m) => 2 << m), 3, 5, 7, 257, 65521])(
  "GF(%i) agrees with arithmetic done the long way",
  (order) => {
    const field = new GaloisField(order);
    const random = new Random(order);
    const binary = field.characteristic === 2;
    for (let trial = 0; trial < 200; trial++) {
      const [a, b] = [0, 1].map((bit) => (trial < 4 && trial & (1 << bit) ? 0 : random.below(order)));
      expect(field.multiply(a, b)).toBe(binary ? shiftAndAdd(a, b, field) : (a * b) % order);
      expect(field.add(a, b)).toBe(binary ? a ^ b : (a + b) % order);
      expect(field.add(field.add(a, b), field.negate(b))).toBe(a);
      if (b !== 0) expect(field.divide(field.multiply(a, b), b)).toBe(a);
    }
    expect(field.inverse(field.alpha(5))).toBe(field.alpha(-5));
  },
);

test("refuses what is not a field", () => {
  for (const order of [0, 1, 6, 9, 2.5, 2 ** 17])
    expect(() => new GaloisField(order)).toThrow(/prime or a power/);
  // 0x11b is irreducible, but x has order 51 under it.
  for (const polynomial of [0x11b, 0x100, 0x13])
    expect(() => new GaloisField(256, polynomial)).toThrow(/primitive/);
});
