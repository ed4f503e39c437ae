import { expect, test } from "vitest";
import { Chain } from "../../../src/core/chain/chain.ts";
import { openSender } from "../../../src/core/chain/send.ts";
import { packBits, unpackBits } from "../../../src/math/algebra/bits.ts";
import { lengthCounts } from "../../../src/math/matrix/matrix.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { markerStage } from "../../../src/stages/placement/marker.ts";

function marked(layout, bits) {
  const sent = openSender(new Chain([bits.length], [markerStage(layout)]))({
    bytes: packBits(bits),
    bits: bits.length,
  });
  return [...unpackBits(sent.bytes, sent.bits)];
}

test("markers stand where Ratzer's example in section 7.1 has them", () => {
  const sent = marked({ spacing: 4, markers: "001" }, [..."01101100101010"].map(Number));
  expect(sent.join("")).toBe("01100011100001101000110");
});

test.each([
  ["A", 4995, 3552, { 2: 968, 3: 3553 }, 0x46835d37],
  ["B", 4995, 3552, { 2: 963, 3: 2785, 10: 773 }, 0x2397e933],
  ["C", 4000, 2000, { 2: 1000, 3: 2001 }, 0x12a9c9f2],
  ["D", 4000, 2000, { 2: 1000, 3: 2001 }, 0x2febb98b],
  ["E", 4000, 2000, { 2: 927, 3: 1572, 10: 502 }, 0xeb9a9ae3],
])("code %s is that of table 7.1, and never changes", (letter, sentBits, messageBits, columns, id) => {
  const code = resolveCode(`marker:code=${letter}`);
  expect(code).toMatchObject({ sentBits, messageBits });
  expect(Object.fromEntries(lengthCounts(code.packing.inside.definition.matrix.columns.start))).toEqual(
    columns,
  );
  expect(code.id).toBe(id);
});

test.each([4, 9, 16, 19, 128])(
  "at a spacing of %i, markers follow their formula, and no shift of them fits",
  (spacing) => {
    const chosen = marked({ spacing, markers: "0+1" }, new Uint8Array(400 * spacing + 1)).filter(
      (_, bit) => bit % (spacing + 1) === spacing,
    );
    expect(chosen).toEqual(
      chosen.map((_, index) => Number(((BigInt((index + 1) * spacing + 1) ** 8n) >> 31n) & 1n)),
    );
    for (let shift = 1; shift <= 20; shift++) {
      const equal = chosen.filter((marker, index) => marker === chosen.at(index - shift)).length;
      expect(Math.abs(equal / 400 - 0.5)).toBeLessThan(0.1);
    }
  },
);

test.each(["rs:n=63,k=39", "conv-k7:bits=200", "bch:n=255,k=131"])(
  "markers carry %s through insertions and deletions",
  (outer) => {
    const errors = (text) =>
      simulatePoint(resolveCode(text), { channel: "indel:p=0.003", frames: 20 }).frameErrors;
    expect(errors(`marker:code=(${outer})`)).toBeLessThan(errors(outer) - 8);
  },
);

test.each([
  ["marker:code=F", /Choose from A, B, C, D, E/],
  ["marker:code=D,markers=01+110", /all of one length/],
  ["marker:code=D,markers=01+10+11", /1, 2, 4, 8 or 16 markers/],
  ["marker:code=ccsds-tc128,spacing=200", /no marker falls within it/],
])("%s is refused", (text, cause) => {
  expect(() => resolveCode(text)).toThrow(cause);
});
