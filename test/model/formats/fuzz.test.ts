import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { writeMatrixFile } from "../../../src/codes/ldpc/formats/write.ts";
import { InputError } from "../../../src/input/errors.ts";
import { Random } from "../../../src/math/random.ts";
import {
  ALIST,
  BASE_TEXTS,
  BINARY_FILES,
  bytesOf,
  GF8,
  HAMMING,
  HAMMING_TEXTS,
  KEYED_BASES,
  KEYED_TEXTS,
  MAT_FILES,
  read,
  rowsOf,
} from "./examples.ts";

const PIECES = [
  "0",
  "1",
  "-1",
  " ",
  "\n",
  ",",
  ";",
  "[",
  "]",
  "#",
  ":",
  "9999",
  "1e99",
  "4294967296",
  "NaN",
  "\0",
  "\xff",
];

function mutate(original, random) {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const [from, other] = [random.below(bytes.length + 1), random.below(bytes.length + 1)];
    const piece = Buffer.from(PIECES[random.below(PIECES.length)], "latin1");
    const [inserted, dropped] = [
      [piece, 0],
      [piece, piece.length],
      [Buffer.of(random.below(256)), 1],
      [Buffer.of(), random.below(12)],
      [Buffer.of(), bytes.length],
      [bytes.subarray(other, other + 20), 0],
    ][random.below(6)];
    bytes = Buffer.concat([bytes.subarray(0, from), inserted, bytes.subarray(from + dropped)]);
  }
  return bytes;
}

function readOrRefuse(bytes, options) {
  try {
    return read(bytes, options);
  } catch (error) {
    if (error instanceof InputError && /^h[:\d]+ \S/.test(error.message) && !/undefined/.test(error.message))
      return undefined;
    throw new Error(`${JSON.stringify(bytes.toString("latin1"))} gave ${error.stack}`);
  }
}

test("a damaged file gives a sound matrix, or a message that names it", () => {
  const random = new Random(1);
  const samples = [
    ...[...Object.values(HAMMING_TEXTS), GF8, writeMatrixFile("h", read(ALIST), "pchk").content].map(
      (file) => [file, {}],
    ),
    ...Object.values(BASE_TEXTS).map((file) => [file, { lift: 3 }]),
    ...Object.values(KEYED_TEXTS),
    ...Object.values(KEYED_BASES).map(([file, keys]) => [file, { ...keys, lift: 3 }]),
    ["1+2 [0 1] -1\n0 2&1 1\n", { lift: 3 }],
    ["7 36 192\n102 169\n", { format: "dvb", n: 1080 }],
    ...Object.values(BINARY_FILES).map((file) => [file, {}]),
    ...MAT_FILES.flatMap((file) => ["H", "sparse", "logical"].map((variable) => [file, { variable }])),
  ];
  for (const [file, options] of samples) {
    for (let round = 0; round < 70; round++) {
      const bytes = mutate(bytesOf(file), random);
      const { matrix } = readOrRefuse(bytes, options) ?? {};
      const sound =
        !matrix ||
        (!matrix.repeatedEntry() && matrix.edgeColumn.every((column) => column >= 0 && column < matrix.n));
      expect(sound, bytes.toString()).toBe(true);
    }
  }
});

test("so does an archive with a damaged member", () => {
  const random = new Random(3);
  for (const name of ["csr.npz", "coo.npz", "named.npz", "pandas.xlsx"]) {
    const members = unzipSync(BINARY_FILES[name]);
    const read = Object.keys(members).filter((member) => /npy|sheet|workbook|Strings/.test(member));
    for (let round = 0; round < 200; round++) {
      const member = read[random.below(read.length)];
      const archive = zipSync({ ...members, [member]: mutate(members[member], random) }, { level: 0 });
      expect(readOrRefuse(Buffer.from(archive), {})?.matrix.repeatedEntry()).toBeUndefined();
    }
  }
});

test("a whole alist, an archive and a compressed MAT-file carry checks, so damage never gives another matrix", () => {
  const random = new Random(2);
  for (const file of [ALIST, MAT_FILES[0], BINARY_FILES["csr.npz"]]) {
    for (let round = 0; round < 300; round++) {
      const bytes = Buffer.from(file);
      bytes[random.below(bytes.length)] = 48 + random.below(10);
      const found = readOrRefuse(bytes, {});
      if (found !== undefined) expect(rowsOf(found), bytes.toString()).toEqual(HAMMING);
    }
  }
});
