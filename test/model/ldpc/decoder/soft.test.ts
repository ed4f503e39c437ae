import fc from "fast-check";
import { expect, test } from "vitest";
import { FAILED } from "../../../../src/core/code.ts";
import { resolveCode } from "../../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../../src/simulation/simulate.ts";
import { codeOfRows, decode, everyCodeword, posteriorsAfter } from "./support.ts";

/** With no cycle, message passing is exact. */
const TREE = codeOfRows(9, [
  [0, 1, 5],
  [1, 2, 6],
  [1, 3, 7],
  [3, 4, 8],
]);
const WORDS = everyCodeword(TREE);

const llrs = (length, most) =>
  fc.array(fc.integer({ min: -most, max: most }), { minLength: length, maxLength: length });
const check = (property) => fc.assert(property, { seed: 1, numRuns: 60 });

/** Each bit's LLR over all codewords, with `combine` joining their log-likelihoods. */
function bruteForce(llr, combine) {
  const score = (word) => -word.reduce((sum, bit, index) => sum + bit * llr[index], 0);
  const side = (index, bit) => combine(WORDS.filter((word) => word[index] === bit).map(score));
  return llr.map((_, index) => side(index, 0) - side(index, 1));
}
const logSumExp = (scores) => Math.log(scores.reduce((sum, score) => sum + Math.exp(score), 0));

test.each(["layered", "flooding"])("on a tree, %s decoders give the exact posteriors", (schedule) => {
  check(
    fc.property(llrs(9, 24), fc.constantFrom(0.5, 0.2), (llr, prior) => {
      const exact = bruteForce(
        llr.map((value, index) => value / 8 + (index < 5 ? Math.log((1 - prior) / prior) : 0)),
        logSumExp,
      );
      const run = (options) => posteriorsAfter(TREE, { schedule, llrScale: 8, prior, ...options }, llr, 5);
      for (const [index, value] of run({ decoder: "float" }).entries())
        expect(value).toBeCloseTo(exact[index], 9);
      for (const [index, value] of run({ decoder: "sum-product" }).entries()) {
        expect(Math.abs(value - 8 * exact[index])).toBeLessThan(2.5);
      }
      const best = bruteForce(llr, (scores) => Math.max(...scores));
      expect(run({ bits: 16, offset: 0, prior: 0.5 })).toEqual(best.map((value) => value + 0));
    }),
  );
});

/** docs/fpga.md, written out with none of the kernel's tricks. */
function documentedMinSum(matrix, settings, llr, iterations) {
  const { llrMax, checkMax, normalise, levels, offsets = [settings.offset] } = settings;
  const top = 2 ** (settings.posteriorBits - 1) - 1;
  const { rounding, saturation, freeze = true, clipFirst, layerOrder = [0] } = settings;
  const height = matrix.m / layerOrder.length;
  const rows = layerOrder.flatMap((layer) => Array.from({ length: height }, (_, at) => layer * height + at));
  const sizeOf = (said) => (clipFirst ? Math.min(checkMax, Math.abs(said)) : Math.abs(said));
  const sat = (value) => Math.max(saturation === "symmetric" ? -top : -top - 1, Math.min(top, value));
  const channel = llr.map((value) => Math.max(-llrMax, Math.min(llrMax, value)));
  let posteriors = [...channel];
  const messages = Array.from({ length: matrix.m }, () => new Map());
  for (let done = 0; done < iterations; done++) {
    const sums = [...channel];
    for (const row of rows) {
      const last = messages[row];
      const told = [...matrix.row(row)].map((bit) => [bit, sat(posteriors[bit] - (last.get(bit) ?? 0))]);
      for (const [bit, value] of told) {
        const others = told.filter(([other]) => other !== bit).map(([, said]) => said);
        const scaled = Math.floor(
          Math.min(...others.map(sizeOf)) * normalise + (rounding === "truncate" ? 0 : 0.5),
        );
        const capped = Math.min(checkMax, Math.max(0, scaled - (offsets[done] ?? offsets.at(-1))));
        const size = levels?.toSorted((a, b) => Math.abs(a - capped) - Math.abs(b - capped))[0] ?? capped;
        const message = others.filter((said) => said < 0).length % 2 === 0 ? size : -size;
        last.set(bit, message);
        sums[bit] = sat(sums[bit] + message);
        if (settings.schedule === "layered" && (!freeze || Math.abs(posteriors[bit]) < top))
          posteriors[bit] = sat(value + message);
      }
    }
    if (settings.schedule === "flooding") posteriors = sums;
  }
  return posteriors.map((value) => value + 0);
}

test.each([
  {},
  { llrMax: 127, checkMax: 127 },
  { schedule: "flooding", llrMax: 100, checkMax: 60 },
  { posteriorBits: 5, normalise: 0.8125 },
  { bits: 4, levels: [0, 2, 4, 9, 30], offsets: [3, 0, 1] },
  { llrMax: 127, checkMax: 127, saturation: "symmetric" },
  { llrMax: 127, checkMax: 127, freeze: false },
  { posteriorBits: 16, llrMax: 127, checkMax: 1023, checkBits: 11, freeze: false, clipFirst: true },
  { normalise: 0.75, rounding: "truncate", layerOrder: [2, 0, 3, 1] },
  { posteriorBits: 6, checkMax: 15, normalise: 0.8125, offset: 1, clipFirst: true, freeze: false },
  { schedule: "flooding", llrMax: 100, checkMax: 60, saturation: "symmetric", layerOrder: [1, 0] },
])("min-sum with %j follows the manual", (options) => {
  const code = resolveCode("ccsds-tc128");
  const { settings } = code.createDecoder(options);
  fc.assert(
    fc.property(llrs(128, 127), fc.integer({ min: 0, max: 120 }), (noise, lean) => {
      const llr = noise.map((value) => Math.min(127, value + lean));
      expect(posteriorsAfter(code, options, llr, 4)).toEqual(
        documentedMinSum(code.layout.matrix, settings, llr, 4),
      );
    }),
    { seed: 1, numRuns: 15 },
  );
});

test.each(["min-sum", "sum-product", "float", "erasure", "bit-flip"])(
  "%s does not take an erased frame for zeros",
  (decoder) => {
    expect(decode(resolveCode("ft8"), { decoder }, new Int8Array(174)).status).toBe(FAILED);
  },
);

test("a stop on the syndrome alone takes a posterior of 0 for a 0", () => {
  expect(decode(resolveCode("ft8"), { stop: "syndrome" }, new Int8Array(174)).status).toBe(1);
});

test("our own conventions are left out of the settings, and a layer order must be whole", () => {
  const code = resolveCode("ccsds-tc128");
  const usual = { rounding: "nearest", freeze: true, clipFirst: false, stop: "decided", layerOrder: [0, 1] };
  expect(code.createDecoder(usual).settings).toEqual(code.createDecoder({}).settings);
  expect(() => code.createDecoder({ layerOrder: [1, 2, 3, 4] })).toThrow(/layer 0 is missing/);
  expect(() => code.createDecoder({ layerOrder: [2, 1, 0] })).toThrow(/64 rows/);
});

test("a prior helps a skewed source, and stands in for punctured message bits", () => {
  const code = resolveCode("ccsds-tc128:puncture=0-31");
  const llr = new Int8Array(code.sentBits).fill(3).fill(0, 0, 32);
  expect(decode(code, {}, llr).status).toBe(FAILED);
  expect(decode(code, { prior: 0.05 }, llr).status).toBe(1);
});

test("a posterior that reaches full scale stays there", () => {
  // Bit 0 is in 12 checks. They all back it, and then five turn against it.
  const code = codeOfRows(
    13,
    Array.from({ length: 12 }, (_, row) => [0, row + 1]),
  );
  const llr = Array.from({ length: 13 }, (_, bit) => (bit > 7 ? -18 : 18));
  expect(posteriorsAfter(code, { llrMax: 18, offset: 0, posteriorBits: 8 }, llr, 1)[0]).toBe(127);
});

test("defaults keep every width near float", () => {
  const code = resolveCode("ccsds-tc128");
  const errors = (decoder, at) => simulatePoint(code, { at, decoder, frames: 1000 }).frameErrors;
  const reference = errors({ decoder: "float", schedule: "layered" }, 2.5);
  for (const [bits, lossDb] of [
    [16, 0.15],
    [8, 0.15],
    [5, 0.2],
    [4, 0.4],
    [3, 1.2],
  ]) {
    for (const decoder of ["min-sum", "sum-product"])
      expect(errors({ decoder, bits }, 2.5 + lossDb), `${decoder} ${bits}`).toBeLessThan(1.1 * reference);
  }
});
