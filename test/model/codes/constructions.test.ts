import { expect, test } from "vitest";
import { findMessagePositions } from "../../../src/codes/ldpc/encoder/positions.ts";
import { LDPC_FAMILY } from "../../../src/codes/ldpc/family.ts";
import { InputError } from "../../../src/input/errors.ts";
import { ParityCheckMatrix } from "../../../src/math/matrix/matrix.ts";
import { findQuasiCyclic } from "../../../src/math/matrix/quasi-cyclic.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

const describe = (text) => resolveCode(text).describe();

// Devices hold these ids. If one changes, the change is wrong, not the id.
test.for([
  ["gallager:n=504,j=3,k=6", 0x5883e5a7],
  ["mackay:n=200,m=100,j=3", 0xdcb7c7e8],
  ["irregular:n=400,rate=1/2,lambda=2:0.3+3:0.3+8:0.4", 0x52263292],
  ["peg:n=200,m=100,columns=2:0.4+3:0.4+6:0.2", 0x91fcc9da],
  ["staircase:k=100,rate=1/3,j=4", 0x8c9d3be7],
  ["ra:k=100,q=3", 0xf6fc98dd],
  ["protograph:base=0+0+1+0+2/1+1+0+1+3/1+2+0+2+1,z=64,split=4,unsent=4", 0xdaf1bf24],
  ["qc:j=3,k=6,z=32,girth=8", 0x39e31dd8],
  ["qc-staircase:k=256,rate=1/2,z=32", 0x34311743],
])("%s is the same code for ever", ([text, id]) => {
  expect(resolveCode(text).id).toBe(id);
  expect(resolveCode(`${text},seed=2`).id).not.toBe(id);
});

test.for([
  ["gallager:n=504,j=3,k=6", { 3: 504 }, { 6: 252 }],
  ["mackay:n=100,m=40,j=3", { 3: 100 }, { 7: 20, 8: 20 }],
  ["irregular:columns=2:100+3:80+6:20,rows=5:100+3:20", { 2: 100, 3: 80, 6: 20 }, { 3: 20, 5: 100 }],
  ["irregular:n=600,lambda=2:0.25+3:0.375+6:0.375,rho=6:1", { 2: 240, 3: 240, 6: 120 }, { 6: 320 }],
  ["staircase:k=200,n=300,j=3", { 1: 1, 2: 99, 3: 200 }, { 7: 1, 8: 99 }],
  ["ra:k=100,q=4,a=2", { 1: 1, 2: 199, 4: 100 }, { 3: 1, 4: 199 }],
  ["protograph:base=1+2+1/2+1+1,z=60", { 2: 60, 3: 120 }, { 4: 120 }],
])("%s has the degrees asked for, and no 4-cycle", ([text, columnDegrees, rowDegrees]) => {
  const found = describe(text);
  expect([found.columnDegrees, found.rowDegrees]).toEqual([columnDegrees, rowDegrees]);
  expect(found.girth).toBeGreaterThanOrEqual(6);
});

test.for([
  ["peg:n=504,m=252,girth=8", 8],
  ["qc:j=3,k=6,z=32,girth=8", 8],
  ["qc:j=3,k=5,z=256,girth=10", 10],
  ["protograph:base=3+3,z=256,split=4,girth=8", 8],
  ["qc-staircase:k=384,m=384,z=64,girth=8", 8],
])("%s reaches its girth", ([text, girth]) => {
  expect(describe(text).girth).toBeGreaterThanOrEqual(girth);
});

test("columns of weight 2 are independent, so they hold no codeword, and any more get weight 3", () => {
  const code = resolveCode("irregular:n=400,rate=1/2,columns=2:0.6+3:0.2+8:0.2");
  const { matrix } = code.definition;
  const twos = [...Array(400).keys()]
    .map((column) => matrix.column(column))
    .filter((rows) => rows.length === 2);
  expect(twos).toHaveLength(199);
  expect(findMessagePositions(ParityCheckMatrix.fromRows(200, twos).transposed())).toHaveLength(0);
  expect(code.notes[0]).toMatch(/41 of them have weight 3/);
});

test.for(["staircase:k=37,m=61", "ra:k=20", "qc-staircase:k=63,m=35,z=7", "qc-staircase:k=64,m=48,z=16"])(
  "the message of %s is where elimination would put it",
  (text) => {
    const { definition, layout } = resolveCode(text);
    expect(layout.messageColumns).toEqual(findMessagePositions(definition.matrix));
  },
);

test("the circulants of a lift are found again from H alone", () => {
  const { matrix, quasiCyclic } = resolveCode("qc:j=3,k=6,z=48").definition;
  expect(findQuasiCyclic(matrix)).toEqual(quasiCyclic);
});

test.for([
  ["mackay:n=20,m=10", /without 4-cycles/],
  ["mackay:n=100", /add m=ROWS or rate=RATE/],
  ["mackay:n=1000,k=500,j=3,girth=4,m=500", /the columns hold 3000 ones/],
  ["irregular:n=100,m=50,columns=2:0.5+3:0.3", /add up to 0.8/],
  ["irregular:m=50,columns=2:60+3:40", /would form a loop/],
  ["peg:n=30,m=15,girth=10", /girth 10/],
  ["staircase:k=100", /give two of/],
  ["qc:j=3,k=6,z=4000000", /over the limit/],
  ["protograph:base=1+1+1/1+1,z=8", /one length/],
])("%s is refused with the cause", ([text, cause]) => {
  expect(() => resolveCode(text)).toThrow(InputError);
  expect(() => resolveCode(text)).toThrow(cause);
});

test("every candidate has the message bits asked for and fits the room, and the longest nearly fills it", () => {
  for (const bits of [1, 33, 256, 1000]) {
    for (const rate of [1 / 3, 0.5, 0.8]) {
      const candidates = LDPC_FAMILY.candidates({
        messageBits: bits,
        sentBits: Math.floor(bits / rate),
        padded: false,
      }).flat();
      expect(candidates.length > 0 || bits / rate < bits + 1).toBe(true);
      let longest = 0;
      for (const text of candidates) {
        const { messageBits, sentBits } = resolveCode(text);
        expect(messageBits, text).toBe(bits);
        expect(sentBits, text).toBeLessThanOrEqual(bits / rate + 1e-6);
        longest = Math.max(longest, sentBits);
      }
      if (candidates.length > 0) expect(longest + 1).toBeGreaterThan((0.85 * bits) / rate);
    }
  }
  expect(LDPC_FAMILY.candidates({ messageBits: 256, sentBits: 512, padded: false }).flat()).toContain(
    "ccsds-tc512",
  );
});
