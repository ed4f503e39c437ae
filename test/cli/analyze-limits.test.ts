import { expect, test } from "vitest";
import { parityforge, parityforgeJson } from "../support/cli.ts";

const analyze = (line) => parityforgeJson(["analyze", ...line.split(" ")]);

test("R = C / (1 - H(p)): a bare channel has rate 1 at its own error rate", () => {
  const found = analyze("capacity --channel bsc:p=0.1 --ber 0.1 --rate 1");
  expect([found.berRate, found.leastBer, found.berLimit]).toEqual([1, 0.1, expect.closeTo(0.1, 4)]);
});

test("side information with H(Y|X) = 1/2 doubles the rate", () => {
  const found = analyze("capacity --channel bec:p=0.2 --side 0.110028 --rate 1.5");
  expect([found.sideRate, found.sideLimit]).toEqual([expect.closeTo(1.6, 4), expect.closeTo(0.25, 4)]);
});

test("the spacing of Ratzer's code A is the best of three at the noise that he chose it for", () => {
  const { best } = analyze("capacity --channel indel:p=0.005 --markers 01 --spacing 9,19,60 --length 400");
  expect(best.spacing).toBe(19);
  expect(best.effectiveCapacity).toBeGreaterThan(0.71);
});

test("the bounds at one length take it from a code or a flag", () => {
  const { curve } = analyze("bounds gallager:n=504,j=3,k=6 --flips 32,41");
  expect(analyze("bounds --ensemble j=3,k=6 --length 504").curve).toEqual(expect.arrayContaining(curve));
  // The pairs of columns that share all three checks.
  expect(analyze("distance --ensemble j=3,k=6 --length 504").curve[0].bound).toBeCloseTo(
    ((504 * 503) / 2) * (5 / 503) ** 3,
    4,
  );
  expect(parityforge("analyze distance --ensemble j=3,k=6 --length 500".split(" ")).stderr).toContain(
    "--length 498",
  );
});

test("parity alone carries a reading over a noisy channel, within eq. 4.2 and not past it", () => {
  // At rate 1/2 a parity bit goes for each bit of the reading, so 1 - p = H(0.110028) = 1/2 at the limit.
  expect(analyze("capacity wifi-648-1/2 --channel bec:side=0.110028").shannonLimit).toBeCloseTo(0.5, 4);
  const run = (code, channel) => `simulate ${code} --channel ${channel} --frames 20 --workers 1`.split(" ");
  const { points } = parityforgeJson([...run("wifi-648-1/2", "bsc:side=0.03"), "--at", "0.03,0.3"]);
  expect(points.map(({ fer }) => fer)).toEqual([0, 1]);
  expect(parityforge(run("conv-k7", "bsc:p=0.01,side=0.03")).stderr).toContain("message first");
});
