import { expect, test } from "vitest";
import { lightCodewords } from "../../../src/analysis/codewords.ts";
import { findTrappingSets } from "../../../src/analysis/trapping-sets.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

// Tanner's (155,64) code has a distance of 20, and 155 trapping sets of 5 bits and 3 checks.
const SHIFTS = "1 2 4 8 16\n5 10 20 9 18\n25 19 7 14 28\n";
const TANNER = resolveCode("shifts:lift=31", () => new TextEncoder().encode(SHIFTS));

const wordOf = (columns, n) => Uint8Array.from({ length: n }, (_, bit) => Number(columns.includes(bit)));

test("a small code is weighed whole", () => {
  const { exact, weights } = lightCodewords(resolveCode("hamming:m=4"), 1, new Random(1));
  expect(exact).toBe(true);
  expect(weights.map(({ weight, count }) => [weight, count])).toEqual([
    [3, 35],
    [4, 105],
    [5, 168],
    [6, 280],
  ]);
});

test.each([
  ["Tanner's", TANNER, 20, 30],
  ["ccsds-tc128", resolveCode("ccsds-tc128"), 14, 100],
  ["wifi-648-1/2", resolveCode("wifi-648-1/2"), 15, 40],
])("the search finds a word of the known least weight in %s", (_name, code, distance, trials) => {
  const [{ weight, example }] = lightCodewords(code, trials, new Random(1)).weights;
  expect([weight, example.length]).toEqual([distance, distance]);
  expect(code.layout.matrix.accepts(wordOf(example, code.sentBits))).toBe(true);
});

test("a convolutional code's lightest word has its free distance", () => {
  expect(lightCodewords(resolveCode("conv-k7:bits=40"), 10, new Random(1)).weights[0].weight).toBe(10);
});

const hunt = (decoder, trials) =>
  findTrappingSets(TANNER, TANNER.createDecoder({ decoder }), {
    trials,
    mostBits: 20,
    channel: undefined,
    random: new Random(1),
  });

test("Gallager's decoder falls into the known sets of Tanner's code", () => {
  const classes = hunt("gallager-b", 1500);
  for (const [bits, checks] of [
    [5, 3],
    [8, 2],
  ])
    expect(classes.find((found) => found.bits === bits && found.checks === checks).sets).toBeGreaterThan(10);
  for (const { example, checks } of classes) {
    const { matrix } = TANNER.layout;
    const odd = Array.from({ length: matrix.m }, (_, row) =>
      matrix.row(row).filter((bit) => example.includes(bit)),
    );
    expect(odd.filter((row) => row.length % 2 === 1).length).toBe(checks);
  }
});

test("what stops the erasure decoder is a stopping set", () => {
  const code = resolveCode("gallager:n=48,j=3,k=6");
  const options = { trials: 300, mostBits: 12, channel: undefined, random: new Random(1) };
  const classes = findTrappingSets(code, code.createDecoder({ decoder: "erasure" }), options);
  expect(classes.length).toBeGreaterThan(0);
  for (const { example } of classes) {
    const rows = example.flatMap((column) => [...code.layout.matrix.column(column)]);
    expect(rows.filter((row) => rows.indexOf(row) === rows.lastIndexOf(row))).toEqual([]);
  }
});
