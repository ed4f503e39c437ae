import { expect, test } from "vitest";
import { BitPlanes, graphOf } from "../../../src/codes/fountain/soft/planes.ts";
import { iterateBitPlane } from "../../../src/codes/fountain/soft/sum-product.kernel.ts";
import { weightTables } from "../../../src/codes/fountain/soft/tables.ts";
import { formSet } from "../../../src/codes/fountain/symbols/form-sets.ts";
import { createCodec, createFountain } from "../../../src/index.ts";
import { fountainCodeOf } from "../../../src/library/fountain.ts";
import { getBit } from "../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../src/math/random.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const run = (code, channel, decoder, frames) =>
  simulatePoint(fountainCodeOf(code), { channel, decoder, frames });
const parity = (value) => [...value.toString(2)].filter((digit) => digit === "1").length & 1;

test("on a tree, sum-product gives the posteriors and extrinsic LLRs of brute force", () => {
  const rows = [[0], [0, 1], [1, 2, 3], [2], [3], [3, 4], [4]];
  const heard = [9, -14, 20, 5, -11, 30, 3];
  const planes = new BitPlanes(graphOf(fountainCodeOf("lt:k=5").block, 0), 5, 1);
  for (const row of rows) planes.addRow(Int32Array.from(row));
  const [plane] = planes.planes;
  plane.channel.set(heard);
  for (let round = 0; round < 6; round++) iterateBitPlane(planes.graph, weightTables(8), plane);
  const sum = (row, word) => row.reduce((bit, column) => bit ^ ((word >> column) & 1), 0);
  const llrOf = (columns) => {
    const odds = [0, 0];
    for (let word = 0; word < 32; word++) {
      odds[sum(columns, word)] += Math.exp(
        rows.reduce((log, row, r) => log - (sum(row, word) * heard[r]) / 8, 0),
      );
    }
    return Math.log(odds[0] / odds[1]);
  };
  for (let column = 0; column < 5; column++)
    expect(plane.posteriors[column] / 32).toBeCloseTo(llrOf([column]), 1);
  for (const [r, row] of rows.entries())
    expect(plane.extrinsic[r] / 32).toBeCloseTo(llrOf(row) - heard[r] / 8, 1);
});

test("fixed point loses about as many frames as floating point, and accepts no wrong one", () => {
  const [fixed, float] = ["sum-product", "float"].map((decoder) =>
    run("raptor:k=200", "awgn:ebn0=2.5", { decoder, iterations: 60 }, 60),
  );
  expect(float.frameErrors).toBeGreaterThan(3);
  expect(fixed.frameErrors).toBeLessThanOrEqual(float.frameErrors + 3);
  expect(fixed.undetected).toBe(0);
});

test.each(["raptor:k=300", "lt:k=300", "lt:k=300,systematic=yes"])(
  "%s decodes on as noisy bits arrive",
  (code) => {
    const fountain = createFountain(code);
    const random = new Random(3);
    const message = random.bits(300);
    const symbolAt = fountain.sender(message);
    const receiver = fountain.softReceiver({ iterations: 10 });
    let count = 0;
    let result = receiver.decode();
    for (const index of random.shuffle(Array.from({ length: 1500 }, (_, i) => i))) {
      const sample = 1 - 2 * getBit(symbolAt(index), 0) + 0.7 * random.gaussian();
      receiver.add(index, [(2 * sample) / 0.49]);
      if (++count % 50 === 0) result = receiver.decode();
      if (result.ok) break;
    }
    expect(result).toMatchObject({ ok: true, message });
    // The channel carries 0.73 bits a symbol.
    expect(count).toBeGreaterThan(300 / 0.73);
    expect(count).toBeLessThan(1000);
  },
);

test.each(["raptor:k=64", "lt:k=64", "lt:k=64,systematic=yes", "lt:k=64,q=4"])(
  "%s finds no word in noise",
  (code) => {
    const codec = createCodec(`${code},overhead=3`, { iterations: 30 });
    const random = new Random(4);
    for (let frame = 0; frame < 5; frame++)
      expect(codec.decodeHard(random.bits(codec.sentBits)).ok).toBe(false);
    expect(codec.decode(new Int8Array(codec.sentBits)).ok).toBe(false);
    const message = random.bits(codec.messageBits);
    expect(codec.decodeHard(codec.encode(message))).toMatchObject({ ok: true, message });
  },
);

test("majority decoding works with the distribution made for it, and not with Ω", () => {
  const ber = (degrees) =>
    run(`lt:k=2000,n=7000,degrees=${degrees}`, "bsc:p=0.11", { decoder: "majority", iterations: 20 }, 2).ber;
  expect(ber("majority")).toBeLessThan(0.02);
  expect(ber("omega")).toBeGreaterThan(0.05);
});

test.each([
  [4, 4, 1],
  [7, 4, 3],
  [15, 4, 8],
  [17, 8, 6],
  [29, 8, 12],
  [255, 8, 128],
])("the linear forms [%i,%i] make a code of distance %i", (count, bits, distance) => {
  const forms = formSet(count, bits);
  const weights = Array.from(
    { length: 2 ** bits - 1 },
    (_, x) => forms.filter((f) => parity(f & (x + 1))).length,
  );
  expect([forms.length, Math.min(...weights)]).toEqual([count, distance]);
});

test("on the 16-ary symmetric channel, joining the forms recovers most of what bits alone lose", () => {
  const ber = (decoder) =>
    run("lt:k=400,n=1000,q=16,degrees=short-omega", "qsc:p=0.28", { iterations: 25, ...decoder }, 2).ber;
  expect(ber({ decoder: "sum-product" })).toBeGreaterThan(0.05);
  expect(ber({ decoder: "joined-forms", forms: 15 })).toBeLessThan(0.01);
  expect(ber({ decoder: "hadamard" })).toBeLessThan(0.01);
});

test("joining the forms does no harm just past the point where they decode alone", () => {
  const ber = (decoder) =>
    run("lt:k=3000,n=4700,q=16,degrees=omega", "qsc:p=0.11", { decoder, forms: 7, iterations: 30 }, 1).ber;
  expect(ber("joined-forms")).toBeLessThan(Math.min(0.002, ber("forms")));
});

test("on PAM, where the forms repeat each other most, joining them does not run away", () => {
  const decoder = { decoder: "joined-forms", forms: 15, iterations: 30 };
  expect(run("lt:k=1000,n=2900,q=16,degrees=omega", "pam:snr=19.3", decoder, 1).ber).toBeLessThan(0.01);
});

test.each(["hadamard", "multilevel", "forms", "joined-forms", "sum-product"])(
  "%s decodes Raptor on PAM",
  (decoder) => {
    expect(run("raptor:k=100,n=300,q=8", "pam:snr=19", { decoder }, 2)).toMatchObject({
      frameErrors: 0,
      falseAlarms: 0,
    });
  },
);

test("options that a decoder lacks are refused", () => {
  expect(() => createCodec("lt:k=9", { offset: 1 })).toThrow(/has no --offset/);
  expect(() => createCodec("lt:k=9,q=16", { decoder: "forms", forms: 9 })).toThrow(/4 or 7 or 15/);
  expect(() => createCodec("lt:k=9,symbol-size=2", { decoder: "hadamard" })).toThrow(/at most 8 bits/);
});
