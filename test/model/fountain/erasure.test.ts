import fc from "fast-check";
import { expect, test } from "vitest";
import { createCodec, createFountain } from "../../../src/index.ts";
import { fountainCodeOf } from "../../../src/library/fountain.ts";
import { BitMatrix } from "../../../src/math/algebra/bit-matrix.ts";
import { bitsToLlrs } from "../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../src/math/random.ts";

function deficit({ block }, indexes) {
  const rows = [...block.checks(), ...indexes.map((index) => block.neighbours(index))];
  const matrix = new BitMatrix(rows.length, block.shape.columns);
  for (const [row, columns] of rows.entries()) for (const column of columns) matrix.flip(row, column);
  return block.shape.columns - matrix.reduce().length;
}

const CODES = [
  (k) => `raptor:k=${k},symbol-size=5`,
  (k) => `lt:k=${k},symbol-size=4`,
  (k) => `lt:k=${k},systematic=yes,q=8`,
  (k) => `lorawan-ts004-v1:fragments=${k + 7},size=2`,
];

test("it finishes exactly when dense elimination could, and never overstates what it needs", () => {
  const holds = (codeOf, k, seed) => {
    const code = fountainCodeOf(codeOf(k));
    const fountain = createFountain(code.name);
    const random = new Random(seed);
    const message = random.bits(code.messageBits);
    const symbolAt = fountain.sender(message);
    const receiver = fountain.erasureReceiver();
    const indexes = [];
    while (receiver.needed > 0) {
      expect(receiver.message()).toBeUndefined();
      indexes.push(random.below(4 * k + indexes.length + 40));
      const needed = receiver.add(indexes.at(-1), symbolAt(indexes.at(-1)));
      const short = fountain.sourceSymbols - new Set(indexes).size;
      expect(needed).toBe(short > 0 ? short : deficit(code, indexes));
    }
    expect(receiver.message()).toEqual(message);
  };
  fc.assert(fc.property(fc.constantFrom(...CODES), fc.integer({ min: 1, max: 90 }), fc.nat(), holds), {
    seed: 1,
    numRuns: 60,
  });
});

test("a frame decodes through lost symbols, and fails on too many or on a wrong one", () => {
  const codec = createCodec("raptor:k=100,n=140,symbol-size=2");
  const message = new Random(2).bits(codec.messageBits);
  const llr = new Int8Array(codec.sentBits);
  bitsToLlrs(codec.encode(message), 9, llr);
  expect(codec.decode(llr.fill(0, 0, 16 * 20))).toMatchObject({ ok: true, message });
  expect(codec.decode(llr.map((value, bit) => (bit === 2000 ? -value : value))).ok).toBe(false);
  expect(codec.decode(llr.fill(0, 0, 16 * 41)).ok).toBe(false);
});

test("the library refuses symbols that cannot be right", () => {
  const receiver = createFountain("raptor:k=4,symbol-size=2").erasureReceiver();
  expect(() => receiver.add(0, new Uint8Array(3))).toThrow(/length 3/);
  expect(() => receiver.add(-1, new Uint8Array(2))).toThrow(/index/);
  expect(() => createFountain("ccsds-tc128")).toThrow(/not a fountain code/);
});
