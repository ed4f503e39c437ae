import fc from "fast-check";
import { expect, test } from "vitest";
import { ALGORITHMS, createSparsifier, sparseWork } from "../../../src/codes/sparse/sparsifier.ts";
import { densify, sparsify } from "../../../src/codes/sparse/sparsify.kernel.ts";
import { createCodec } from "../../../src/library/codec.ts";
import { getBits } from "../../../src/math/algebra/bits.kernel.ts";
import { packBits, unpackBits } from "../../../src/math/algebra/bits.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";

const work = sparseWork();
const weightOf = (bytes, bits) => unpackBits(bytes, bits).reduce((sum, bit) => sum + bit, 0);

function blockOf(plan, dense) {
  const block = new Uint8Array(Math.ceil(plan.bits / 8));
  return { block, taken: sparsify(plan, work, dense, 8 * dense.length, block, 0) };
}

/** Section 5.2.1 word for word, on a list of every block's interval: the dense strings, each with its block. */
function prefixCode(bits, p1, whole) {
  let low = 0;
  const blocks = upTo(2 ** bits).map((block) => {
    const word = block.toString(2).padStart(bits, "0");
    const start = low;
    low += [...word].reduce((chance, bit) => chance * (bit === "1" ? p1 : 1 - p1), 1);
    return { word, start, end: low };
  });
  const within = (from, to) =>
    blocks.find(({ start, end }) =>
      whole ? start >= from && end <= to : (start + end) / 2 >= from && (start + end) / 2 < to,
    );
  const grow = (prefix, from, to, middle = (from + to) / 2) =>
    within(from, middle) && within(middle, to)
      ? [...grow(`${prefix}0`, from, middle), ...grow(`${prefix}1`, middle, to)]
      : [[prefix, within(from, to).word]];
  return grow("", 0, 1);
}

test.each(["I", "C"])("Algorithm %s is the prefix code that the thesis describes", (algorithm) => {
  // With these chances and lengths the integer coder rounds nothing.
  for (const [bits, p1] of [
    [7, 1 / 4],
    [5, 1 / 8],
    [5, 3 / 8],
    [8, 1 / 2],
  ]) {
    const plan = createSparsifier(algorithm, bits, p1);
    for (const [prefix, word] of prefixCode(bits, p1, algorithm === "I")) {
      const { block, taken } = blockOf(plan, packBits([...prefix.padEnd(40, "10")].map(Number)));
      expect([taken, unpackBits(block, bits).join("")]).toEqual([prefix.length, word]);
    }
  }
});

test("Algorithm H has the truncated code of table 5.1", () => {
  const { weights, wordCounts } = createSparsifier("H", 20, 0.1);
  const lengths = [...wordCounts].flatMap((count, length) => new Array(count).fill(length));
  expect(upTo(weights.length).map((weight) => lengths[weights.indexOf(weight)])).toEqual([3, 2, 2, 2, 4, 4]);
});

test("every sparsifier is exactly invertible, on any dense bits", () => {
  const dense = fc.array(fc.oneof(fc.constantFrom(0, 255), fc.nat(255)), { minLength: 1, maxLength: 60 });
  const shape = [
    fc.constantFrom(...ALGORITHMS),
    fc.integer({ min: 1, max: 300 }),
    fc.constantFrom(0.001, 0.03, 0.1, 0.25, 0.5),
  ];
  const property = (algorithm, bits, p1, bytes) => {
    const plan = createSparsifier(algorithm, bits, p1);
    const { block, taken } = blockOf(plan, Uint8Array.from(bytes));
    const back = new Uint8Array(bytes.length);
    expect(densify(plan, work, block, 0, back, 8 * bytes.length)).toBe(taken);
    expect(unpackBits(back, taken)).toEqual(unpackBits(Uint8Array.from(bytes), taken));
  };
  fc.assert(fc.property(...shape, dense, property), { seed: 1, numRuns: 250 });
});

test("at a constant weight, every message of a short code has its own block", () => {
  const codec = createCodec("sparsifier:n=16,p1=0.25");
  // There are 1,820 blocks of weight 4.
  expect(codec.messageBits).toBe(10);
  const blocks = upTo(1024).map((value) => codec.encode(Uint8Array.of(value >> 2, value << 6)));
  expect(new Set(blocks.map((block) => weightOf(block, 16)))).toEqual(new Set([4]));
  expect(blocks.map((block) => getBits(codec.decodeHard(block).message, 0, 10))).toEqual(upTo(1024));
});

test.each(ALGORITHMS)(
  "framed by %s, any message comes back from a sparse block, and any block is safe",
  (algorithm) => {
    const codec = createCodec(`sparsifier:n=400,p1=0.1,algorithm=${algorithm}`);
    const random = new Random(1);
    const plain = [0, 1].map((bit) => packBits(new Uint8Array(codec.messageBits).fill(bit)));
    for (const message of [...plain, ...upTo(100).map(() => random.bits(codec.messageBits))]) {
      const block = codec.encode(message);
      expect(weightOf(block, 400)).toBeLessThan(62);
      expect(codec.decodeHard(block)).toMatchObject({ ok: true, message });
      expect(codec.decodeHard(random.bits(400)).message).toHaveLength(codec.messageBytes);
    }
    expect(codec.decodeHard(new Uint8Array(50)).ok).toBe(false);
  },
);

test("a Sparse-Dense code works among more senders than a dense one of its rate", () => {
  const errors = (text) =>
    simulatePoint(resolveCode(text), { channel: "parallel-bsc:a=0.0032", frames: 10 }).frameErrors;
  expect(errors("sparse-dense:code=(mackay:n=2000,m=1200),p1=0.11") + 6).toBeLessThan(
    errors("mackay:n=2000,m=1600"),
  );
});

test.each([
  ["sparsifier:n=200,p1=0.1,algorithm=I", 72, 0xd1ef7f23, 0x0a1410c0],
  ["sparsifier:n=200,p1=0.1,algorithm=C", 72, 0xea5d1c46, 0x0a1410c0],
  ["sparsifier:n=200,p1=0.1,algorithm=H", 72, 0xe19ff65d, 0x14000310],
  ["sparse-dense:code=ccsds-tc512,p1=0.25", 203, 0xa877fb59, 0x20c03200],
])("%s never changes", (text, messageBits, id, someBits) => {
  const codec = createCodec(text);
  const codeword = codec.encode(new Random(1).bits(codec.messageBits));
  expect([codec.messageBits, codec.codeId, getBits(codeword, 150, 30)]).toEqual([messageBits, id, someBits]);
});

test.each([
  ["sparsifier:n=100,p1=0.7", /p1 must be a number from 0.001 to 0.5/],
  ["sparsifier:n=12,p1=0.1,algorithm=C", /hold no message/],
  ["sparse-dense:code=conv-k7,p1=0.1", /must be a binary LDPC code/],
])("%s is refused", (text, cause) => {
  expect(() => resolveCode(text)).toThrow(cause);
});
