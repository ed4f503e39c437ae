import { expect, test } from "vitest";
import { girthAverage } from "../../../src/math/matrix/cycles.ts";
import { ParityCheckMatrix } from "../../../src/math/matrix/matrix.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

/** By trying every path that leaves a column and comes back. */
function bruteAverage(n, rows) {
  const lengths = upTo(n).map((root) => {
    const walk = (column, columns, used) =>
      rows.flatMap((row, at) => {
        if (used.includes(at) || !row.includes(column)) return [];
        if (column !== root && row.includes(root)) return 2 * columns.length;
        const onward = row.filter((next) => !columns.includes(next));
        return onward.flatMap((next) => walk(next, [...columns, next], [...used, at]));
      });
    return Math.min(...walk(root, [root], []));
  });
  const finite = lengths.filter(Number.isFinite);
  return finite.length === 0 ? Infinity : finite.reduce((a, b) => a + b) / finite.length;
}

test("the girth average is that of trying every path", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 100; trial++) {
    const rows = upTo(7).map(() => [...new Set(upTo(2 + (trial % 2)).map(() => random.below(10)))].sort());
    expect(girthAverage(ParityCheckMatrix.fromRows(10, rows))).toBe(bruteAverage(10, rows));
  }
});

test.for(["gallager:n=120,j=3,k=4", "irregular:m=60,columns=2:50+3:70", "staircase:n=120,m=60,j=3"])(
  "draws takes the seed of %s with the largest girth average",
  (text) => {
    const codes = upTo(6).map((draw) => resolveCode(`${text},seed=${3 + draw}`));
    const averages = codes.map(({ definition }) => girthAverage(definition.matrix));
    const best = averages.indexOf(Math.max(...averages));
    const chosen = resolveCode(`${text},seed=3,draws=6`);
    expect(chosen.id).toBe(codes[best].id);
    expect(chosen.notes.at(-1)).toContain(`seed=${3 + best} `);
    expect(resolveCode(`${text},seed=3,draws=1`).id).toBe(codes[0].id);
  },
);

test("one column of each circulant stands for all", () => {
  const { matrix } = resolveCode("ccsds-tc256").definition;
  expect(girthAverage(matrix, 32)).toBe(girthAverage(matrix));
});
