import fc from "fast-check";
import { expect, test } from "vitest";
import { writeMatrixFile } from "../../../src/codes/ldpc/formats/write.ts";
import { ParityCheckMatrix } from "../../../src/math/matrix/matrix.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { ALIST, DENSE, GF8, HAMMING_TEXTS, read, rowsOf } from "./examples.ts";

const write = (definition, format) => writeMatrixFile("h", definition, format).content;

test("files are written as their formats define them", () => {
  const hamming = read(ALIST);
  expect(write(hamming, "alist")).toBe(HAMMING_TEXTS["padded alist"]);
  expect(Buffer.from(write(hamming, "dense")).toString()).toBe(DENSE);
  expect([...new Int32Array(write(hamming, "pchk").buffer)]).toEqual([
    0x5080, 3, 7, -1, 1, 2, 4, 5, -2, 1, 3, 4, 6, -3, 2, 3, 4, 7, 0,
  ]);
  expect(read(write(read(GF8), "alist")).field).toEqual(read(GF8).field);
  expect(() => write(read(GF8), "mtx")).toThrow(/GF\(8\)/);
});

test("any matrix comes back from any format, with its empty rows and columns", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const n = 2 + random.below(12);
      const row = () => Array.from({ length: random.below(5) }, () => random.below(n));
      const matrix = ParityCheckMatrix.fromRows(n, Array.from({ length: 1 + random.below(n) }, row));
      fc.pre(matrix.ones > 0);
      const unpadded = write({ matrix }, "alist")
        .split("\n")
        .map((line, index) => (index < 4 ? line : line.replace(/\b0\b/g, "")))
        .join("\n");
      for (const content of [
        unpadded,
        ...["alist", "mtx", "dense", "csv", "pchk"].map((format) => write({ matrix }, format)),
      ]) {
        const found = read(content);
        expect([found.matrix.n, rowsOf(found)]).toEqual([n, rowsOf({ matrix })]);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test(".qc keeps the puncturing, and is refused where it cannot hold H", () => {
  const { definition } = resolveCode("ccsds-tm1280");
  const found = read(write(definition, "qc"));
  expect([rowsOf(found), found.sentColumns]).toEqual([rowsOf(definition), definition.sentColumns]);
  expect(writeMatrixFile("h", definition, "alist").notes[0]).toMatch(/not which bits are punctured/);
  expect(() => write(read(ALIST), "qc")).toThrow(/not quasi-cyclic/);
  expect(() => write(resolveCode("ccsds-tc128").definition, "qc")).toThrow(/sums of circulants/);
});
