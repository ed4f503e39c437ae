import { zipSync, zlibSync } from "fflate";
import { expect, test } from "vitest";
import { DVBS2_SHORT_ADDRESSES } from "../../../src/codes/ldpc/standards/tables/dvbs2-short.ts";
import { createCodec } from "../../../src/index.ts";
import { packBits, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode, resolveWithFiles } from "../../../src/registry/resolve.ts";
import {
  BASE_TEXTS,
  BINARY_FILES,
  DENSE,
  HAMMING,
  KEYED_BASES,
  KEYED_TEXTS,
  MAT_FILES,
  read,
  rowsOf,
} from "./examples.ts";

test.for(Object.entries(BINARY_FILES))("%s holds Hamming's H", ([, bytes]) => {
  expect(rowsOf(read(bytes))).toEqual(HAMMING);
});

test.for(Object.entries(KEYED_TEXTS))("Hamming's H is found in %s", ([, [text, keys]]) => {
  for (const saved of [text, `\ufeff${text.replaceAll("\n", "\r\n")}`, `\`\`\`\n${text}\n\`\`\`\n`])
    expect(rowsOf(read(saved, keys))).toEqual(HAMMING);
});

test.for(Object.entries(KEYED_BASES))("shifts are read with %s", ([, [text, keys]]) => {
  expect(rowsOf(read(text, { ...keys, lift: 3 }))).toEqual(rowsOf(read(BASE_TEXTS.qc)));
});

test.for(["0+2", "0&2", "0/2", "(0,2)", "[0 2]"])("%s is a sum of circulants", (sum) => {
  const [first, , , fourth] = rowsOf(read(`2 ${sum} -1 1\n1 1 0 2\n`, { lift: 3 }));
  expect([first, fourth]).toEqual([
    [2, 3, 5, 10],
    [1, 4, 6, 11],
  ]);
});

test("a DVB address table gives the catalogue's code", () => {
  const table = DVBS2_SHORT_ADDRESSES["1/2"].replaceAll("\n", " ").replaceAll(";", "\n");
  expect(resolveWithFiles("t:format=dvb,n=16200", { t: table }).id).toBe(resolveCode("dvbs2-16200-1/2").id);
});

test("with holds=g the codeword is the message times G as written, and decodes", () => {
  const random = new Random(1);
  for (let round = 0; round < 20; round++) {
    // Triangular, so that the rows are independent; every other G is systematic.
    const rows = Array.from({ length: 6 }, (_, row) =>
      Array.from({ length: 20 }, (_, at) =>
        at <= row || (round % 2 && at < 6) ? +(at === row) : random.below(2),
      ).reverse(),
    );
    const codec = createCodec("g:holds=g", { files: { g: rows.map((row) => row.join(" ")).join("\n") } });
    const message = packBits(rows.map(() => random.below(2)));
    const taken = rows.filter((_, row) => unpackBits(message, 6)[row]);
    const product = rows[0].map((_, at) => taken.reduce((sum, row) => sum ^ row[at], 0));
    expect(codec.encode(message)).toEqual(packBits(product));
    expect(codec.decode(Int8Array.from(product, (bit) => (bit ? -20 : 20)))).toMatchObject({
      ok: true,
      message,
    });
  }
});

function octaveSparseLogical() {
  const words = [
    14, 96, 6, 8, 0x209, 2, 5, 8, 2, 2, 0x10001, 72, 5, 8, 0, 1, 5, 12, 0, 1, 2, 0, 2, 2, 257, 0,
  ];
  const packed = zlibSync(new Uint8Array(Uint32Array.from(words).buffer));
  return Buffer.concat([
    MAT_FILES[0].subarray(0, 128),
    Buffer.from(Uint32Array.of(15, packed.length).buffer),
    packed,
  ]);
}

/** An archive whose directory gives its one member this size. */
function archiveStating(size) {
  const bytes = Buffer.from(zipSync({ "H.npy": new Uint8Array(100_000) }));
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

test.for([
  ["0,1,2,3\n2,0,-1,1\n1,2,0,-1\n", { lift: 3 }, /header=yes/],
  ["0,2,0,-1,1\n1,1,2,0,-1\n", { lift: 3 }, /index=yes/],
  ["3 0 5 1 0 0\n0 2 4 1 1 0\n2 5 0 0 1 1\n", { lift: 5 }, /empty=0/],
  ["6 3 5\n3 0 5 1 0 0\n0 2 4 1 1 0\n2 5 0 0 1 1\n", {}, /empty=0/],
  ["3 255 4 1\n255 2 4 0\n", { lift: 5 }, /empty=255/],
  ["3 13 4 13 1 13\n13 2 9 13 7 13\n", { lift: 13 }, /empty=13/],
  ["3 1A 4 1\n10 2 4 0\n", { lift: 31 }, /hexadecimal/],
  ["03\n1A\n04\n01\n", { lift: 31, radix: 16 }, /n=/],
  ["3 (1) 4 1\n1 2 (1) 0\n", { lift: 5 }, /found "\(1\)"/],
  ["about 0 2\n0 3\n1 1\n", { format: "pairs" }, /^h:1: .*"about"/],
  ["0,1\n0,2\n1,0\n2,1\n", { format: "pairs" }, /header=yes/],
  [`G = [${DENSE}];`, {}, /holds=g/],
  [`H = [${DENSE}];\nH(1, 1) = 0;`, {}, /set more than once/],
  [`P = [${DENSE}];\nH = [P eye(3)];`, {}, /no script is run/],
  ["int H[6] = {\n1, 1, 0,\n0, 1, 1};", {}, /length of its rows is not known/],
  [octaveSparseLogical(), {}, /Save double\(H\)/],
  [archiveStating(2 ** 30), {}, /over the limit of 256 MB/],
  [archiveStating(1000), {}, /damaged/],
])("what could be another matrix is refused: %#", ([content, keys, cause]) => {
  expect(() => read(content, keys)).toThrow(cause);
});
