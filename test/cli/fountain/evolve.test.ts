import { expect, test } from "vitest";
import { fountainCodeOf } from "../../../src/library/fountain.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { parityforge, parityforgeJson } from "../../support/cli.ts";

test.each([2, 5])(
  "it predicts the decoder's errors after %i iterations on a changing channel",
  (iterations) => {
    const code = "lt:k=60000,n=180000,degrees=majority";
    const channel = "piecewise-bsc:changes=45000,flips=0.2,p=0.04";
    const predicted = parityforgeJson([
      "fountain",
      "evolve",
      code,
      "--channel",
      channel,
      "--iterations",
      iterations,
    ]);
    const decoder = { decoder: "majority", iterations };
    const { ber } = simulatePoint(fountainCodeOf(code), {
      channel: `${channel},estimate=none`,
      decoder,
      frames: 1,
    });
    expect(Math.abs(ber / predicted.rounds.at(-1).ber - 1)).toBeLessThan(0.12);
  },
);

test.each([
  ["raptor:k=100", "bsc:p=0.1", /plain LT code/],
  ["lt:k=100", "awgn:ebn0=1", /choose from bsc, piecewise-bsc/],
])("evolve refuses %s on %s", (code, channel, cause) => {
  const { status, stderr } = parityforge(["fountain", "evolve", code, "--channel", channel]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});
