import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Screen, thresholdOf } from "../../generator/design/screen.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { parityforge, parityforgeJson, scratch } from "../support/cli.ts";

const analyze = (line, options) => parityforgeJson(["analyze", ...line.split(" ")], options);

test("threshold gives the channel's main key, and margins that reach it", () => {
  const found = analyze("threshold --ensemble j=4,k=8 --channel bsc --decoder gallager-b");
  expect(found.threshold).toBeCloseTo(0.05165, 4);
  const emitted = analyze(
    `threshold gallager:n=800,j=4,k=8 --channel bsc --decoder gallager-b --margins ${found.margins}`,
  );
  expect(emitted.threshold).toBeGreaterThan(0.98 * found.threshold);
});

test.for([
  ["distance --ensemble j=3,k=6", { distanceRatio: expect.closeTo(0.0227, 4) }, "typical distance"],
  ["bounds --ensemble j=3,k=6 --at 0.05,0.08", { breakpoint: expect.closeTo(0.0915, 4) }, "error exponent"],
  ["exit --ensemble j=3,k=6 --channel bec:p=0.4", { open: true }, "checks, axes swapped"],
  ["evolve --ensemble j=3,k=6 --channel bsc:p=0.1", { converged: false }, "bit error rate"],
  [
    "capacity ccsds-tc128",
    { shannonLimit: expect.closeTo(0.187, 3), ferLimit: expect.closeTo(2.5, 1) },
    "best rate",
  ],
  ["noise --channel polya:rho=0.1,delta=2", { linear: false }, "flips in 200 bits"],
])("analyze %s gives JSON and SVG", ([line, expected, label], context) => {
  const cwd = scratch(context);
  expect(analyze(`${line} --plot out.svg`, { cwd })).toMatchObject(expected);
  expect(readFileSync(join(cwd, "out.svg"), "utf8")).toContain(label);
});

test("a Shannon limit is found where it lies past the range of useful codes", () => {
  const { shannonLimit: p } = analyze("capacity --channel qsc:q=256 --rate 1/4");
  expect(8 - binaryEntropy(p) - p * Math.log2(255)).toBeCloseTo(2, 3);
});

test("an optimised recipe makes a code even where it is too short to avoid 4-cycles", () => {
  const { recipe } = analyze("optimize --rate 0.9 --channel bec --max-degree 3 --length 100");
  expect(resolveCode(recipe).sentBits).toBe(100);
});

test("a count of flips comes with its frame", () => {
  const { shannonLimit, length } = analyze("capacity --channel flips");
  expect(shannonLimit / length).toBeCloseTo(0.11, 3);
});

test("at 4% insertions and deletions, code D has a tunnel and code E none, as in Ratzer's figure 7.9", () => {
  const open = (code) => analyze(`exit marker:code=${code} --channel indel:ins=0.04,del=0.04`).open;
  expect([open("D"), open("E")]).toEqual([true, false]);
});

test.each([
  ["threshold", /either a code, or an ensemble/],
  ["threshold --ensemble j=6,k=3", /rate of -1/],
  ["threshold --ensemble j=3,k=6 --channel bsc --decoder erasure", /cannot mend/],
  ["threshold --ensemble j=3,k=6 --channel polya:delta=2", /no code has a threshold/],
  ["exit --ensemble j=3,k=6 --channel polya:rho=0.01,delta=2", /no code has a threshold/],
  ["optimize --rate 0.95 --length 100", /does not fit in 5 rows/],
  ["threshold hamming:m=3", /no sparse checks/],
  ["distance wifi-648-1/2", /is not one/],
  ["capacity --channel bsc:p=2", /p must be a number from 0 to 1/],
])("analyze %s is refused", (line, message) => {
  const { status, stderr } = parityforge(["analyze", ...line.split(" ")]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("design passes over a code only once better ones fill the finals", () => {
  const [strong, weak] = ["ccsds-tm2048", "gallager:n=2048,j=4,k=8"].map((text) =>
    thresholdOf(resolveCode(text), "awgn"),
  );
  expect([strong, weak]).toEqual([expect.closeTo(0.6, 0.7), expect.closeTo(1.55, 0.7)]);
  expect(thresholdOf(resolveCode("conv-k7"), "awgn")).toBeUndefined();
  const screen = new Screen(1);
  expect(screen.hopeless(weak)).toBeUndefined();
  screen.record(strong + 0.6, strong);
  expect(screen.hopeless(weak)).toBeGreaterThan(weak);
  expect([screen.hopeless(strong + 0.1), screen.hopeless(undefined)]).toEqual([undefined, undefined]);
});
