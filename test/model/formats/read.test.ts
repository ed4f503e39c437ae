import { zlibSync } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../../src/input/errors.ts";
import {
  ALIST,
  BASE_TEXTS,
  DENSE,
  GF8,
  HAMMING,
  HAMMING_TEXTS,
  MAT_FILES,
  MTX,
  read,
  rowsOf,
} from "./examples.ts";

const LIFTED = [
  [0, 8],
  [1, 6],
  [2, 7],
  [1, 4, 6],
  [2, 5, 7],
  [0, 3, 8],
];

const SAVED = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "blank lines": (text) => text.replaceAll("\n", " \n\n"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  title: (text) => `Table 1\nUplink code, n = 7 (rev. 2)\n-------\n${text}`,
  "title in brackets": (text) => `[7,4] Hamming code\n${text}\nThe end`,
  comments: (text) => `${text.replace(/(?<=^[\d ]+)\n/gm, " # 1 2 3\n// 4\n")}\n% end`,
};

const SEPARATED = {
  tabs: (text) => text.replaceAll(" ", "\t"),
  commas: (text) => text.replaceAll(" ", ", "),
  semicolons: (text) => text.replaceAll(" ", ";"),
  "a spreadsheet's quotes and padding": (text) =>
    text.replace(/-?\d+/g, '"$&"').replaceAll(" ", ",").replaceAll("\n", ",,\n"),
  brackets: (text) => text.replace(/.+/g, "[$&]"),
};

test.for(Object.entries(HAMMING_TEXTS))("%s reads the same however it is saved", ([, text]) => {
  expect(rowsOf(read(text))).toEqual(HAMMING);
  for (const [how, save] of Object.entries(SAVED)) expect(rowsOf(read(save(text))), how).toEqual(HAMMING);
});

test.for(Object.entries(SEPARATED))("numbers may be parted by %s", ([, save]) => {
  for (const text of [ALIST, DENSE]) expect(rowsOf(read(save(text)))).toEqual(HAMMING);
  for (const text of [BASE_TEXTS.qc, BASE_TEXTS.base])
    expect(rowsOf(read(save(text), { lift: 3 }))).toEqual(LIFTED);
});

test.for(Object.entries(BASE_TEXTS))("shifts in a %s file rotate right", ([, text]) => {
  expect(rowsOf(read(text, { lift: 3 }))).toEqual(LIFTED);
});

test("a .qc header may count bits, or give the rows first", () => {
  const table = "\n0 -1 2 1\n1 1 0 2\n";
  for (const header of ["12 6 3", "2 4 3"])
    expect(rowsOf(read(header + table))).toEqual(rowsOf(read(`4 2 3${table}`)));
});

test("a .qc file's last line says which blocks are sent", () => {
  expect([...read(`${BASE_TEXTS.qc}\n1 0 1\n`).sentColumns]).toEqual([0, 1, 2, 6, 7, 8]);
});

test("a GF(q) alist keeps its values, in the order of the edges", () => {
  const { field, matrix } = read(GF8);
  expect([field.order, [...field.values], [...matrix.edgeColumn]]).toEqual([8, [5, 3, 0, 7], [0, 1, 1, 2]]);
});

test("MAT-files give H, or the variable named", () => {
  for (const file of MAT_FILES) {
    for (const variable of [undefined, "sparse", "logical", "bytes"])
      expect(rowsOf(read(file, { variable }))).toEqual(HAMMING);
    expect(rowsOf(read(file, { variable: "base", lift: 3 }))).toEqual(LIFTED);
    expect(() => read(file, { variable: "broken" })).toThrow(/holds NaN/);
    expect(() => read(file, { variable: "G" })).toThrow(/Choose from H \(3 by 7\)/);
  }
});

/** A compressed variable whose head promises `bytes` for a full matrix, with nothing behind it. */
function promisingMatFile(rows, columns, bytes) {
  const head = Uint32Array.of(14, bytes, 6, 8, 6, 0, 5, 8, rows, columns, 0x10001, 72, 9, bytes - 48);
  const packed = zlibSync(new Uint8Array(head.buffer));
  return Buffer.concat([
    MAT_FILES[0].subarray(0, 128),
    Buffer.from(Uint32Array.of(15, packed.length).buffer),
    packed,
  ]);
}

test.for([
  ["", /^h: it is empty/],
  [ALIST.replace("2 3 4 7", "2 3 5 7"), /^h:8: the row and column lists disagree: column 4 lists row 3/],
  [ALIST.replace("\n1 3\n", "\n0 3\n"), /^h:6: .* A 0 may only pad/],
  [ALIST.replace("\n1 3\n", "\n1 9\n"), /^h:6: column 2 lists row 9, but rows are numbered 1 to 3/],
  [ALIST.replace("\n1 3\n", "\n3 3\n"), /^h:6: .* twice/],
  [ALIST.replace("\n1 3\n", "\n1\n"), /^h:6: column 2 lists 1 entries, but its degree is 2/],
  [ALIST.slice(0, -8), /ends before the list of row 3/],
  [`${ALIST}1 2\n`, /^h:15: more numbers follow/],
  ["3000000 1500000\n3 6\n3 3 3\n", /promises 3000000 columns/],
  ["2000000000 1000000000\n3 6\n", /over the limit of 4,000,000/],
  [GF8.replace("3 2 8", "3 2"), /GF\(q\)/],
  [GF8.replace("3 7\n", "3 6\n"), /disagree/],
  [BASE_TEXTS.base, /circulant size is missing.*--lift/],
  [BASE_TEXTS.table, /circulant size is missing/],
  ["3 2 3000000\n0 0 0\n0 0 0\n", /over the limit/],
  [`${BASE_TEXTS.qc}2 0 1\n`, /only a puncturing line may follow/],
  [DENSE.replace("1 1 0", "NaN 1 0"), /^h:1: expected a whole number, found "NaN"/],
  [DENSE.replace("1 1 0", "#N/A 1 0"), /^h:1: expected a whole number/],
  [DENSE.replace("1 1 0", "1 l 0"), /^h:1: expected a whole number/],
  [DENSE.replace("1 1 0", "1 0.5 0"), /found "0.5"/],
  [DENSE.slice(0, -3), /^h:3: this row has 6 entries, where 7 are expected/],
  ["1,,0,1\n0,1,,1\n", /a cell is empty/],
  [`${DENSE}Columns 8 through 14\n${DENSE}`, /^h:4: found "Columns 8 through 14" among the numbers/],
  [`H = [${DENSE}]';`, /transposed/],
  [`H = [${DENSE}`, /never closed/],
  [`A = [${DENSE}];\nB = [${DENSE}];`, /one matrix/],
  [MTX.replace("3 7 12", "3 7 9999999"), /promises 9999999 entries, but the file holds 12/],
  [MTX.replace("\n1 2\n", "\n1 1\n"), /listed twice/],
  [MTX.replace(/^\d \d$/gm, "$& 2"), /not binary/],
  [promisingMatFile(20000, 20000, 3.2e9), /over the limit of 512 MB/],
  [promisingMatFile(5000, 5000, 2e8 + 48), /damaged or cut short/],
])("refuses with the cause: %#", ([content, cause]) => {
  expect(() => read(content)).toThrow(InputError);
  expect(() => read(content)).toThrow(cause);
});

test("a flag that does not fit the file is refused", () => {
  expect(() => read(DENSE, { lift: 4 })).toThrow(/bits or shifts/);
  expect(() => read(ALIST, { lift: 4 })).toThrow(/not made of circulants/);
  expect(() => read(ALIST, { setIndex: 1 })).toThrow(/no lifting sets/);
  expect(() => read(BASE_TEXTS.qc, { lift: 4 })).toThrow(/circulant size is 3, not 4/);
});
