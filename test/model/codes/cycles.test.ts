import fc from "fast-check";
import { expect, test } from "vitest";
import { findShortCycles } from "../../../src/math/matrix/cycles.ts";
import { ParityCheckMatrix } from "../../../src/math/matrix/matrix.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

/** Walks every cycle from its lowest column, in both directions. */
function cyclesByLength(matrix) {
  const counts = new Map();
  const walk = (columns, rows) => {
    for (const row of matrix.column(columns.at(-1))) {
      if (rows.includes(row)) continue;
      for (const next of matrix.row(row)) {
        const length = 2 * columns.length;
        if (next === columns[0] && length > 2) counts.set(length, (counts.get(length) ?? 0) + 0.5);
        else if (next > columns[0] && !columns.includes(next)) walk([...columns, next], [...rows, row]);
      }
    }
  };
  for (let column = 0; column < matrix.n; column++) walk([column], []);
  return counts;
}

test("girth and cycle counts agree with walking every cycle", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const n = 2 + random.below(12);
      const row = () => Array.from({ length: 1 + random.below(4) }, () => random.below(n));
      const matrix = ParityCheckMatrix.fromRows(n, Array.from({ length: 1 + random.below(9) }, row));
      const all = cyclesByLength(matrix);
      const girth = Math.min(...all.keys());
      const lengths = all.size === 0 ? [] : [girth, girth + 2];
      expect(findShortCycles(matrix)).toEqual({
        girth,
        counts: new Map(lengths.map((length) => [length, all.get(length) ?? 0])),
      });
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("one column of each block stands for the rest", () => {
  const { matrix } = resolveCode("ccsds-tc128").definition;
  expect(findShortCycles(matrix, 16)).toEqual(findShortCycles(matrix));
});

test("one long ring is measured in one pass", () => {
  const rows = Array.from({ length: 100_000 }, (_, row) => [row, (row + 1) % 100_000]);
  expect(findShortCycles(ParityCheckMatrix.fromRows(100_000, rows)).girth).toBe(200_000);
});
