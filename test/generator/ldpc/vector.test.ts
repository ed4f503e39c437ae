import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import {
  assembleCheck,
  hasAssembly,
  SCRATCH_VECTORS,
} from "../../../generator/tuned/ldpc/vector/assembly.ts";
import { scheduleOf } from "../../../generator/tuned/ldpc/vector/checks.ts";
import { findSteps } from "../../../generator/tuned/ldpc/vector/steps.ts";
import { expandQuasiCyclic, quasiCyclicOfGrid } from "../../../src/math/matrix/quasi-cyclic.ts";
import { expectNoWarnings } from "../../support/clean-c.ts";
import { designOf, expectVerified, needTarget, verdictOf } from "../../support/emitted.ts";
import { AWKWARD, RATE_MATCHED } from "./awkward-codes.ts";

/** Filler bits cut its layers short, and its blocks fill no whole number of vectors. */
const FILLED = "nr-bg2-z72:filler=20,e=1600";

const CASES = {
  avx2: [
    ["wifi-1296-1/2", "vector-frames", { iterations: 12 }],
    ["wifi-648-1/2", "vector-frames", { earlyStop: false }],
    [RATE_MATCHED, "vector-frames", { posteriorBits: 10, checkMax: 120, normalise: 0.75 }],
    [AWKWARD, "vector-frames", { normalise: 0.875 }],
    ["ccsds-tm1280", "bit-sliced", { decoder: "gallager-b", margins: [3, 1] }],
    ["ft8", "bit-sliced", { decoder: "bit-flip" }],
    ["ccsds-tc128", undefined, { schedule: "flooding" }],
    [FILLED, "vector-checks", { iterations: 8 }],
    ["wifi-648-5/6", "vector-frames", {}],
  ],
  avx512: [
    ["wifi-648-3/4", "vector-frames", { iterations: 12 }],
    ["ccsds-tc128", "vector-frames", { posteriorBits: 10, normalise: 0.75, earlyStop: false }],
  ],
  neon: [
    ["ccsds-tc512", "vector-frames", { normalise: 0.75 }],
    ["dvbs2-16200-1/2:shorten=400", "vector-checks", { bits: 16, iterations: 2 }],
    ["wifi-648-1/2", "vector-checks", {}],
    [RATE_MATCHED, "bit-sliced", { decoder: "gallager-a", earlyStop: false }],
  ],
  "wasm-simd": [
    ["ccsds-tc512", "vector-frames", { iterations: 12 }],
    [AWKWARD, "vector-frames", { bits: 16, earlyStop: false }],
    [FILLED, "vector-checks", {}],
    ["ccsds-tm1280", "bit-sliced", { decoder: "gallager-b" }],
    ["ft8", "bit-sliced", { decoder: "bit-flip" }],
  ],
};

describe.for(Object.entries(CASES))("%s gives the model's bits and iterations", ([target, cases]) => {
  for (const [code, decoderPlan, decoder] of cases) {
    test(`${code.source?.text ?? code} ${JSON.stringify(decoder)}`, (context) =>
      expectVerified(context, code, {
        target,
        role: "decoder",
        decoderPlan,
        decoder: { iterations: 5, ...decoder },
      }));
  }
});

test.for([
  ["avx2", "wifi-1296-1/2", {}],
  ["avx2", "ccsds-tc128", { decoder: "gallager-b" }],
  ["avx512", "wifi-648-5/6", {}],
  ["neon", "ccsds-tc128", { bits: 16 }],
])("%s %s %j builds with no warning", ([target, code, decoder], context) =>
  expectNoWarnings(context, code, { target, role: "decoder", decoder }),
);

test("avx512 is checked, and a fault is found, on a processor without it", async (context) => {
  vi.stubEnv("PARITYFORGE_NO_AVX512", "1");
  context.onTestFinished(() => vi.unstubAllEnvs());
  const options = { target: "avx512", role: "decoder", decoder: { iterations: 5 }, frames: 4 };
  await expectVerified(context, "ft8", options);
  const edit = (_path, text) => text.replace("_mm512_min_epu8", "_mm512_max_epu8");
  expect((await verdictOf("ft8", options, edit)).failure.message).toContain("decode_batch");
});

test("a wrong entry in a batch's table is noticed", async (context) => {
  const options = { target: "avx2", role: "decoder", decoder: { iterations: 5 } };
  needTarget(context, options);
  const edit = (_path, text) => text.replace(/(_batch_edges\[\d+\] = \{\s*)\d+/, "$1 4");
  expect((await verdictOf("ft8", options, edit)).failure.message).toContain("decode_batch");
});

test("short codes go a frame a lane, and long ones, which outgrow the cache, a check a lane", () => {
  const planOf = (code) => designOf(code, { target: "avx2", role: "decoder" }).parts[0].plan;
  expect(["ft8", "wifi-1944-1/2", "nr-bg1-z384"].map(planOf)).toEqual([
    "vector-frames",
    "vector-frames",
    "vector-checks",
  ]);
});

test("steps cover the rows in order, and no two checks of a step share a bit", () => {
  const block = fc.array(fc.nat(99), { maxLength: 2 });
  const grid = fc.array(fc.array(block, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(grid, fc.integer({ min: 2, max: 70 }), (shifts, z) => {
    const matrix = expandQuasiCyclic(quasiCyclicOfGrid(shifts, z));
    const rows = Array.from({ length: matrix.m }, (_, row) => matrix.row(row));
    const steps = findSteps(rows, { z, slotOf: (column) => column }, 16, new Uint8Array(matrix.n));
    const checksOf = ({ slots, width }) =>
      Array.from({ length: width }, (_, lane) =>
        slots.map((slot) => slot - (slot % z) + ((slot + lane) % z)).sort((a, b) => a - b),
      );
    expect(steps.flatMap(checksOf)).toEqual(rows.map((row) => [...row]));
    for (const step of steps) expect(new Set(checksOf(step).flat()).size).toBe(step.width * step.degree);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("every check that is assembled fits the registers and the scratch memory", () => {
  const arithmetic = { lanes: { bits: 8 }, narrow: false, sixteenths: 0, offset: 1 };
  const updates = Array.from({ length: 31 }, (_, index) => ({
    degree: index + 2,
    heavy: index + 2,
    width: 32,
  }));
  const routines = updates
    .flatMap((update) => scheduleOf([update]).routines)
    .filter((routine) => hasAssembly(routine, arithmetic));
  expect(routines).toHaveLength(updates.length);
  for (const routine of routines) {
    for (const old of ["old", "masked", "none"]) {
      const text = JSON.stringify(assembleCheck(routine, arithmetic, old, 2));
      const offsets = [...text.matchAll(/(\d+)\(%\[scratch/g)].map(([, offset]) => Number(offset));
      expect(Math.max(...offsets)).toBeLessThan(32 * SCRATCH_VECTORS);
    }
  }
});
