import { expect, test } from "vitest";
import { awgnCapacity, equivalentDecibels } from "../../src/channels/capacity.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { PROPOSERS, tuneSettings } from "../../src/simulation/tuning.ts";
import { parityforge, parityforgeJson } from "../support/cli.ts";

test("the search climbs to the best options, and keeps those given", async () => {
  const countErrors = async ({ llrScale, offset }) =>
    100 + 1000 * (Math.abs(Math.log(llrScale / 4)) + Math.abs(offset - 2));
  const tuning = { code: resolveCode("ft8"), proposers: PROPOSERS, countErrors };
  const free = await tuneSettings({ ...tuning, given: {} });
  expect(free.offset).toBe(2);
  expect(Math.abs(free.llrScale - 4)).toBeLessThan(0.5);
  expect((await tuneSettings({ ...tuning, given: { offset: 1 } })).offset).toBe(1);
});

test("a start is taken only where it beats the defaults", async () => {
  const code = resolveCode("ft8");
  const starts = [
    [0, 1, 2, 9],
    [0, 2, 5, 9],
    [0, 3, 6, 9],
  ].map((levels) => code.createDecoder({ levels }).settings);
  const best = (errors) =>
    tuneSettings({
      code,
      given: {},
      starts,
      proposers: [],
      countErrors: async ({ levels }) => errors[levels?.[1] ?? 0],
    });
  expect((await best([100, 80, 79, 85])).levels).toEqual([0, 2, 5, 9]);
  expect((await best([100, 95, 99, 120])).levels).toBeUndefined();
});

test("a capacity is turned back into its signal-to-noise ratio", () => {
  expect(equivalentDecibels(awgnCapacity(0.5))).toBeCloseTo(6.0206, 3);
});

test("tune mends a scale that does not suit the offset, and gives the loss", () => {
  const options = ["--offset", 4, "--iterations", 8, "--workers", 1];
  const tuned = parityforgeJson([
    "tune",
    "ccsds-tc128",
    ...options,
    "--llr-max",
    12,
    "--fer",
    0.2,
    "--errors",
    60,
  ]);
  expect(tuned.settings).toMatchObject({ offset: 4, llrMax: 12 });
  expect(tuned.lossDb).toBeCloseTo(tuned.at - tuned.float.at, 2);
  expect(tuned.lossDb).toBeLessThan(tuned.defaults.lossDb - 0.2);
  expect(tuned.flags).toContain(`--llr-scale ${tuned.settings.llrScale}`);
});

test.each([
  [["ft8", "--decoder", "float"], /nothing to tune/],
  [["ft8", "--decoder", "lp"], /nothing to tune/],
  [["ft8", "--channel", "awgn:ebn0=2"], /leave it out/],
  [["doped-lt:n=60"], /no error rate to tune/],
])("tune refuses %j", (args, message) => {
  const { status, stderr } = parityforge(["tune", ...args]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("on a channel with memory, tune starts from the decoder that simulate takes", () => {
  const flags =
    "--channel gilbert-elliott:good=0.002,run=10 --fer 0.3 --errors 10 --iterations 5 --workers 1";
  const { defaults } = parityforgeJson(["tune", "gallager:n=48,j=3,k=6", ...flags.split(" ")]);
  expect(defaults.settings.decoder).toBe("sum-product");
});
