import fc from "fast-check";
import { expect, test } from "vitest";
import { findMessagePositions } from "../../../../src/codes/ldpc/encoder/positions.ts";
import { ParityCheckMatrix } from "../../../../src/math/matrix/matrix.ts";
import { Random } from "../../../../src/math/random.ts";

/** The rule as the docs state it, on big integers. */
function sumsOfLaterColumns(matrix) {
  const basis = [];
  const positions = [];
  for (let column = matrix.n - 1; column >= 0; column--) {
    let vector = [...matrix.column(column)].reduce((sum, row) => sum | (1n << BigInt(row)), 0n);
    for (const other of basis) if ((vector ^ other) < vector) vector ^= other;
    if (vector === 0n) positions.unshift(column);
    else basis.push(vector);
  }
  return positions;
}

test("a column carries a message bit exactly when it is a sum of later ones", () => {
  const size = fc.integer({ min: 1, max: 150 });
  fc.assert(
    fc.property(size, size, fc.integer({ min: 1, max: 12 }), fc.nat(), (n, m, weight, seed) => {
      const random = new Random(seed);
      const rows = Array.from({ length: m }, () =>
        Array.from({ length: random.below(weight + 1) }, () => random.below(n)),
      );
      const matrix = ParityCheckMatrix.fromRows(n, [...rows, ...rows.slice(0, random.below(3))]);
      expect([...findMessagePositions(matrix)]).toEqual(sumsOfLaterColumns(matrix));
    }),
    { seed: 1, numRuns: 500 },
  );
});
