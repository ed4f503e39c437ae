import { expect, test } from "vitest";
import { gaussianLlrProbabilities } from "../../../src/channels/awgn.ts";
import { seedRandom } from "../../../src/math/random.kernel.ts";
import * as noise from "../../../src/simulation/noise.kernel.ts";
import { buildNoiseTable } from "../../../src/simulation/noise-table.ts";

const { CELL_BITS, FINE_BITS, SPLIT_CELL, drawFlips, drawIndependent, refineNoise } = noise;
const FINE = 2 ** FINE_BITS;
const NUMBERS = 2 ** CELL_BITS * FINE;

function seeded(frame) {
  const state = new Int32Array(4);
  seedRandom(state, 1, 0, frame, 0);
  return state;
}

/** The exact share of all draws that give less than `value`, by bisection on the sampler itself. */
function shareBelow(table, value) {
  let [low, high] = [0, NUMBERS];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const cell = Math.floor(middle / FINE);
    const drawn =
      table.cells[cell] === SPLIT_CELL ? refineNoise(table, cell, middle % FINE) : table.cells[cell];
    if (drawn < value) low = middle + 1;
    else high = middle;
  }
  return low / NUMBERS;
}

test("both tails are true at 1e-9 and beyond", () => {
  // With sigma = 1 and 2 steps to the unit, a value below 4.5 - 4x is x deviations out.
  const table = buildNoiseTable(gaussianLlrProbabilities(1, { llrScale: 2, llrMax: 127 }));
  // erfc(x / sqrt(2)) / 2, from the C library.
  for (const [deviations, tail] of [
    [1.125, 1.302945e-1],
    [3.125, 8.890253e-4],
    [5.125, 1.487689e-7],
    [6.125, 4.53418e-10],
    [6.375, 9.148148e-11],
  ]) {
    expect(shareBelow(table, 4.5 - 4 * deviations) / tail).toBeCloseTo(1, 2);
    expect((1 - shareBelow(table, 4.5 + 4 * deviations)) / tail).toBeCloseTo(1, 2);
  }
});

test("a flip probability of 1e-10 is neither lost nor rounded to a cell", () => {
  expect(shareBelow(buildNoiseTable(Float64Array.of(1e-10, 0, 1 - 1e-10)), 0) / 1e-10).toBeCloseTo(1, 2);
});

test("draws follow the law, and neighbours and lanes are independent", () => {
  const probabilities = gaussianLlrProbabilities(0.9, { llrScale: 3, llrMax: 20 });
  const table = buildNoiseTable(probabilities);
  const [llr, cells, seen] = [new Int8Array(1000), new Uint16Array(1008), new Float64Array(41)];
  const wrong = probabilities.subarray(0, 20).reduce((a, b) => a + b);
  const pairs = new Map([1, 2, 15, 16].map((lag) => [lag, 0]));
  for (let frame = 0; frame < 500; frame++) {
    drawIndependent(table, seeded(frame), cells, llr);
    for (const value of llr) seen[value + 20]++;
    for (const [lag, count] of pairs)
      pairs.set(lag, count + llr.filter((value, at) => value < 0 && llr[at + lag] < 0).length);
  }
  const chiSquare = probabilities.reduce(
    (sum, p, index) => sum + (seen[index] - 5e5 * p) ** 2 / (5e5 * p),
    0,
  );
  expect(chiSquare).toBeLessThan(73.4); // 40 degrees of freedom, at 0.999
  for (const [lag, count] of pairs) expect(count / (500 * (1000 - lag) * wrong ** 2)).toBeCloseTo(1, 1);
});

test.for([0, 1, 3, 6, 7])("%i flips in 7 are exact, and every place is as likely", (count) => {
  const [llr, hits] = [new Int8Array(7), new Array(7).fill(0)];
  for (let frame = 0; frame < 4000; frame++) {
    drawFlips(count, 5, seeded(frame), llr);
    if (llr.reduce((a, b) => a + b) !== 5 * (7 - 2 * count)) throw new Error(`frame ${frame} is ${llr}`);
    for (const [place, value] of llr.entries()) hits[place] += Number(value < 0);
  }
  for (const hit of hits) expect(Math.abs(hit / 4000 - count / 7)).toBeLessThan(0.03);
});
