import fc from "fast-check";
import { expect, test } from "vitest";
import { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { encodeAccumulate } from "../../../../src/codes/ldpc/encoder/accumulate.kernel.ts";
import { planAccumulate } from "../../../../src/codes/ldpc/encoder/accumulate.ts";
import { encodeColumns } from "../../../../src/codes/ldpc/encoder/columns.kernel.ts";
import { planColumns } from "../../../../src/codes/ldpc/encoder/columns.ts";
import { planRotate } from "../../../../src/codes/ldpc/encoder/rotate/plan.ts";
import { encodeRotate } from "../../../../src/codes/ldpc/encoder/rotate/rotate.kernel.ts";
import { findSchedule } from "../../../../src/codes/ldpc/encoder/rotate/schedule.ts";
import { encodeShiftRegister } from "../../../../src/codes/ldpc/encoder/shift-register.kernel.ts";
import { planShiftRegister } from "../../../../src/codes/ldpc/encoder/shift-register.ts";
import { InputError } from "../../../../src/input/errors.ts";
import { getBit } from "../../../../src/math/algebra/bits.kernel.ts";
import { expandQuasiCyclic, quasiCyclicOfGrid } from "../../../../src/math/matrix/quasi-cyclic.ts";
import { Random } from "../../../../src/math/random.ts";
import { resolveCode } from "../../../../src/registry/resolve.ts";

const PLANS = {
  rotate: [(layout) => planRotate(layout, findSchedule(layout, 6)), encodeRotate],
  columns: [planColumns, encodeColumns],
  accumulate: [planAccumulate, encodeAccumulate],
  shiftRegister: [planShiftRegister, encodeShiftRegister],
};

/** Holds each plan that suits the code against back-substitution, and names them. */
function plansThatAgree(code, random) {
  const message = random.bits(8 * Math.ceil(code.messageBits / 8));
  const expected = new Uint8Array(Math.ceil(code.sentBits / 8));
  code.createPlainEncoder().encode(message, expected);
  const { matrix } = code.layout;
  for (let row = 0; row < matrix.m && code.sentBits === matrix.n; row++)
    expect(matrix.row(row).reduce((sum, column) => sum ^ getBit(expected, column), 0)).toBe(0);
  return Object.entries(PLANS).flatMap(([name, [makePlan, encode]]) => {
    const plan = makePlan(code.layout);
    if (plan === undefined) return [];
    const codeword = expected.map(() => 0xa5);
    // Twice, since plans hold scratch.
    for (const input of [message.map((byte) => ~byte), message]) encode(plan, input, codeword);
    expect(codeword, name).toEqual(expected);
    return [name];
  });
}

test("on random matrices of circulants, singular ones too, every plan gives the same codeword", () => {
  const seen = { rotate: 0, singular: 0, columns: 0, shiftRegister: 0 };
  const [z, rows, extra] = [fc.integer({ min: 4, max: 70 }), fc.integer({ min: 1, max: 5 }), fc.nat(4)];
  fc.assert(
    fc.property(z, rows, extra, fc.nat(), (z, rows, extra, seed) => {
      const random = new Random(seed);
      const block = () => Array.from({ length: random.below(4) }, () => random.below(z));
      const grid = Array.from({ length: rows }, () => Array.from({ length: rows + extra }, block));
      const quasiCyclic = quasiCyclicOfGrid(grid, z);
      const keys = {
        shorten: random.below(2) * random.below(z),
        puncture: random.below(2) * random.below(z),
      };
      const code = new LdpcCode("random", { matrix: expandQuasiCyclic(quasiCyclic), quasiCyclic }, keys);
      try {
        code.layout;
      } catch (error) {
        fc.pre(!(error instanceof InputError));
      }
      const names = plansThatAgree(code, random);
      for (const name of names) if (name in seen) seen[name]++;
      if (names.includes("rotate") && (code.messageBits + keys.shorten) % z !== 0) seen.singular++;
    }),
    { seed: 1, numRuns: 600 },
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(3);
});

test.for([
  ["ccsds-c2-8160", "rotate"],
  ["ccsds-c2-full", "rotate"],
  ["ccsds-tm8192", "rotate"],
  ["nr-bg1-z36:filler=20,e=3000,rv=1", "rotate"],
  ["dvbs2-16200-2/3", "accumulate"],
  ["dvbs2-16200-8/9:shorten=16,puncture=9", "accumulate"],
  ["tiny-ra:k=64,rate=1/3,j=3", "accumulate"],
  ["tiny-ra:k=256,rate=1/2,shorten=96,puncture=5", "accumulate"],
  ["gallager-cyclic", "shiftRegister"],
])("%s has the plan %s", ([text, plan]) => {
  expect(plansThatAgree(resolveCode(text), new Random(1))).toContain(plan);
});

test.for(["tiny-ra:k=256,rate=1/2,", "dvbs2-16200-1/2:"])(
  "%s keeps its short table when it is trimmed",
  (text) => {
    const rows = (keys) => planAccumulate(resolveCode(`${text}${keys}`.replace(/[,:]$/, "")).layout).rows;
    expect(rows("shorten=8,puncture=100")).toEqual(rows(""));
  },
);
