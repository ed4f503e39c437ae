import { describe, expect, test } from "vitest";
import { captureCode } from "../../../src/registry/code-source.ts";
import { expectMisra, expectNoWarnings } from "../../support/clean-c.ts";
import { expectVerified, needTarget } from "../../support/emitted.ts";
import { expectEstimated } from "../../support/estimates.ts";
import { awgn, measureOnFrames } from "../../support/on-frames.ts";
import { RATE_MATCHED } from "./awkward-codes.ts";

const PRIME = "qc:j=3,k=6,z=37,seed=1,shorten=5";

/** An empty block column, an empty block row, and checks on one bit. */
const AWKWARD = captureCode("awkward.txt:lift=5", () =>
  new TextEncoder().encode("0 -1 2 1 -1\n-1 -1 -1 -1 -1\n-1 -1 -1 -1 3\n1 -1 4 -1 0\n"),
);

const CASES = [
  ["c99", "ccsds-tm1280"],
  ["c99", RATE_MATCHED],
  ["c99", AWKWARD],
  ["cortex-m0", PRIME],
  ["cortex-m0", "wifi-1296-5/6:puncture=9"],
  ["avr", "ccsds-tc256"],
  ["wasm", RATE_MATCHED],
];

describe.each(["sliced-min-sum", "gdbf"])("%s", (name) => {
  const options = { role: "decoder", decoder: { decoder: name, iterations: 4 } };
  for (const [target, code] of CASES) {
    test(`matches the model on ${target}, for ${code.source?.text ?? code}`, (context) =>
      expectVerified(context, code, { ...options, target, frames: target === "avr" ? 2 : 6 }));
  }

  test.for(["ccsds-tc512", PRIME])("compiles for %s with no warning", (code, context) =>
    expectNoWarnings(context, code, { ...options, target: "c99" }),
  );

  test("has no MISRA finding beyond those listed", (context) =>
    expectMisra(context, "wifi-648-1/2:puncture=9", { ...options, target: "c99" }));

  test("is estimated well", (context) =>
    expectEstimated(context, "wimax-576-1/2", { ...options, target: "cortex-m0" }));
});

test.for([
  ["sliced-min-sum", 3, 1400, 60_000],
  ["gdbf", 5, 400, 35_000],
])(
  "%s decodes ccsds-tc512 at %i dB on a Cortex-M0 in %i bytes and %i instructions",
  async (figures, context) => {
    const [decoder, ebn0, ram, instructions] = figures;
    const options = { target: "cortex-m0", decoder: { decoder }, hard: decoder === "gdbf" };
    needTarget(context, options);
    const measured = await measureOnFrames("ccsds-tc512", { ...options, channel: awgn(ebn0), frames: 20 });
    expect(measured.ram).toBeLessThanOrEqual(ram);
    expect(measured.instructions).toBeLessThanOrEqual(instructions);
  },
);
