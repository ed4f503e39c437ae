import fc from "fast-check";
import { expect, test } from "vitest";
import { degreeChances } from "../../../src/codes/fountain/degrees.ts";
import { codeId } from "../../../src/core/code.ts";
import { createCodec } from "../../../src/library/codec.ts";
import { fountainCodeOf } from "../../../src/library/fountain.ts";
import { fromHex, packBits, toHex } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { needData, readDataJson } from "../../support/needs.ts";

const SCHEMES = ["lt:", "lt:degrees=soliton,", "lt:degrees=omega,", "lt:systematic=yes,", "raptor:"];

test("every row lists distinct columns, and at least one", () => {
  const holds = (scheme, k, index) => {
    const { block } = fountainCodeOf(`${scheme}k=${k}`);
    const rows = [block.neighbours(index), block.neighbours(index % k), ...block.checks()];
    return rows.every(
      (row) =>
        row.length > 0 &&
        new Set(row).size === row.length &&
        row.every((c) => c >= 0 && c < block.shape.columns),
    );
  };
  const indexes = fc.integer({ min: 0, max: 2 ** 32 - 1 });
  fc.assert(fc.property(fc.constantFrom(...SCHEMES), fc.integer({ min: 1, max: 300 }), indexes, holds), {
    seed: 1,
    numRuns: 500,
  });
});

test("degrees follow Luby's robust soliton, and columns are drawn evenly", () => {
  const [k, c, delta, draws] = [500, 0.1, 0.05, 40_000];
  const ripple = c * Math.log(k / delta) * Math.sqrt(k);
  const spike = Math.round(k / ripple);
  const weight = (d) =>
    (d === 1 ? 1 / k : 1 / (d * (d - 1))) +
    (d < spike ? ripple / (d * k) : d === spike ? (ripple * Math.log(ripple / delta)) / k : 0);
  const total = Array.from({ length: k }, (_, d) => weight(d + 1)).reduce((a, b) => a + b);
  const { block } = fountainCodeOf(`lt:k=${k}`);
  const degrees = new Array(k + 1).fill(0);
  const hits = new Array(k).fill(0);
  for (let index = 0; index < draws; index++) {
    const row = block.neighbours(index);
    degrees[row.length]++;
    for (const column of row) hits[column]++;
  }
  for (const d of [1, 2, 3, 10, spike, spike + 1]) {
    const expected = (draws * weight(d)) / total;
    expect(Math.abs(degrees[d] - expected), `degree ${d}`).toBeLessThan(4 * Math.sqrt(expected));
    expect(degreeChances(block.shape).get(d)).toBeCloseTo(weight(d) / total, 4);
  }
  const mean = hits.reduce((a, b) => a + b) / k;
  expect(Math.max(...hits.map((count) => Math.abs(count - mean)))).toBeLessThan(4.5 * Math.sqrt(mean));
});

test("a user's degrees are normalised, and their order does not matter", () => {
  const code = fountainCodeOf("lt:k=50,degrees=4:6+1:2");
  expect([...degreeChances(code.block.shape)]).toEqual([
    [1, 0.25],
    [4, 0.75],
  ]);
  expect(code.id).toBe(fountainCodeOf("lt:k=50,degrees=1:2+4:6").id);
});

test("each source symbol lies in three checks of the precode", () => {
  const { block } = fountainCodeOf("raptor:k=1000");
  const weights = new Array(block.shape.columns).fill(0);
  for (const check of block.checks()) for (const column of check) weights[column]++;
  expect(weights).toEqual(weights.map((_, column) => (column < 1000 ? 3 : 1)));
});

test("systematic LT sends the message first, at a length where redrawing would never end", () => {
  const codec = createCodec("lt:k=50000,n=50008,systematic=yes,degrees=omega", { decoder: "erasure" });
  const message = new Random(1).bits(50_000);
  expect(toHex(codec.encode(message).subarray(0, message.length))).toBe(toHex(message));
});

test("ids and symbols never change", () => {
  const pins = SCHEMES.map((scheme) => {
    const codec = createCodec(`${scheme}k=200,symbol-size=3`);
    return [codec.codeId, codeId(toHex(codec.encode(new Random(1).bits(codec.messageBits))))].join(" ");
  });
  expect(pins).toMatchInlineSnapshot(`
    [
      "522494623 1449901479",
      "4217802217 2988490466",
      "1429808870 1634398683",
      "2206419025 1745905530",
      "29835206 2870100090",
    ]
  `);
});

test("TS004 parity lines are Semtech's, and blocks are ChirpStack's", (context) => {
  needData(context);
  for (const { code, fragments, parity_index, line } of readDataJson("vectors", "lorawan_ts004_lines.json")) {
    const marks = new Uint8Array(fragments);
    const { block } = fountainCodeOf(`${code}:fragments=${fragments},parity=1`);
    for (const column of block.neighbours(fragments + parity_index - 1)) marks[column] = 1;
    expect(toHex(packBits(marks)), `${code} ${fragments} ${parity_index}`).toBe(line);
  }
  for (const vector of readDataJson("vectors", "lorawan_ts004.json")) {
    const { code, fragments, fragment_bytes, parity_fragments, message, sent } = vector;
    const codec = createCodec(
      `${code}:fragments=${fragments},size=${fragment_bytes},parity=${parity_fragments}`,
    );
    expect(toHex(codec.encode(fromHex(message)))).toBe(sent);
  }
});

test.each([
  ["lt:k=10,degrees=robast", /Did you mean "robust"/],
  ["lt:k=10,degrees=2:1+2:1", /given twice/],
  ["lt:k=10,degrees=2:0", /weight of 0/],
  ["lt:k=10,n=5", /n must be/],
  ["lt:k=10,n=20,overhead=1", /not both/],
  ["lt:k=10,q=6", /power of two/],
  ["raptor:k=1000000,symbol-size=1000", /over the limit/],
  ["lorawan-ts004-v1:fragments=16000,parity=400", /parity must be/],
  ["lorawan-ts004-v1:size=50,write-unit=8", /whole write units/],
])("%s is refused", (code, cause) => {
  expect(() => fountainCodeOf(code)).toThrow(cause);
});
