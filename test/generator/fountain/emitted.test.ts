import { describe, expect, test } from "vitest";
import { loadCode } from "../../../cli/options/code.ts";
import { cFiles } from "../../../generator/folder/c-files.ts";
import { fitBudget } from "../../../generator/size/budget.ts";
import { expectMisra, expectNoWarnings } from "../../support/clean-c.ts";
import { designOf, expectVerified, measureSize, needTarget, verdictOf } from "../../support/emitted.ts";
import { expectEstimated } from "../../support/estimates.ts";

const TS004 = "lorawan-ts004-v2:fragments=40,size=12,write-unit=4";
const SHORT = { iterations: 6 };

describe("emitted code matches the model", () => {
  test.for([
    [TS004, { target: "c99" }],
    ["lorawan-ts004-v1:fragments=33,size=40", { target: "avr", decoderPlan: "flash-16x1" }],
    ["raptor:k=60,symbol-size=7", { target: "cortex-m0" }],
    ["lt:k=1,degrees=1:1,symbol-size=2", { target: "rv32" }],
    ["lt:k=70,systematic=yes,symbol-size=32,write-unit=32,missing=20", { target: "c99", mcu: "mips" }],
    ["lorawan-ts004-v2:fragments=10,size=4", { target: "mcs51", frames: 2 }],
    // gcc 12 once dropped this one's stores.
    ["lt:k=100,systematic=yes,q=4", { target: "cortex-m4", optimize: "size", decoder: SHORT, frames: 4 }],
    ["raptor:k=24,q=8", { target: "avr", decoder: { ...SHORT, llrScale: 64 }, frames: 4 }],
    [
      "lt:k=40,degrees=majority",
      { target: "c99", decoder: { ...SHORT, decoder: "majority", earlyStop: false } },
    ],
    ["lt:k=301,n=333", { target: "avr", role: "encoder", frames: 2 }],
    ["lt:k=40,systematic=yes,symbol-size=7", { target: "wasm" }],
    ["raptor:k=40,q=8", { target: "wasm", decoder: SHORT }],
  ])("%s %o", ([code, options], context) => expectVerified(context, code, options));
});

test.for([
  ["writes a unit again after a reset", "first++;", "first = count; first = 0u; break;"],
  [
    "forgets its log at a reset",
    "work->needed--;\n        }\n        work->records++;",
    "}\n        work->records++;",
  ],
  ["hides a callback's error", "work->error = error;", ""],
  ["takes more losses than it has room for", "work->unknown > DEMO_MOST_MISSING", "0"],
])("verify fails a device decoder that %s", async ([, before, after], context) => {
  const options = { target: "c99", role: "decoder" };
  needTarget(context, options);
  expect(cFiles(designOf(TS004, options)).get("src/demo_decoder.c")).toContain(before);
  const { failure } = await verdictOf(TS004, options, (_, text) => text.replace(before, after));
  expect(failure?.kind).toBe("mismatch");
});

test.for([TS004, "raptor:k=40,q=8", "lt:k=40,systematic=yes"])(
  "%s has no warning and no MISRA finding",
  async (code, context) => {
    await expectNoWarnings(context, code, { target: "c99" });
    await expectMisra(context, code, { target: "c99" });
  },
);

test.for([
  ["lt:k=500,symbol-size=24", "cortex-m0", "encoder"],
  ["raptor:k=50,symbol-size=24", "rv32", "decoder"],
  ["lorawan-ts004-v1:fragments=50,size=20", "avr", "decoder"],
  ["raptor:k=50", "cortex-m4", "decoder"],
])("the estimate for %s on %s is within 15% of a build", async ([code, target, role], context) => {
  await expectEstimated(context, code, { target, role });
});

test.for(["lt:k=257", "lt:k=2001"])("%s encodes on a Cortex-M0 in 300 bytes", async (code, context) => {
  const options = { target: "cortex-m0", role: "encoder", optimize: "size", quick: true };
  needTarget(context, options);
  expect((await measureSize(code, options)).flash).toBeLessThanOrEqual(300);
});

test("a device decoder takes smaller buffers to hold to --ram", async (context) => {
  const options = { name: "demo", target: "cortex-m0", role: "decoder" };
  needTarget(context, options);
  const code = loadCode("lorawan-ts004-v2:fragments=40,size=100");
  const { design, size } = await fitBudget(code, { ...options, ram: 350 });
  expect([design.parts[0].plan, size.ram <= 350]).toEqual(["flash-16x1", true]);
  await expect(fitBudget(code, { ...options, ram: 200 })).rejects.toThrow(/no plan/);
});

test.each([
  ["packet:code=(lt:k=10,symbol-size=2)", { decoder: "erasure" }, /has no decoder for c99/],
  ["lt:k=9", { decoder: "erasure" }, /whole bytes/],
  ["lt:k=30000,n=30000,symbol-size=1,systematic=yes,missing=9", {}, /at most 28672 source symbols/],
])("%s %o has no decoder in C", (code, decoder, cause) => {
  expect(() => designOf(code, { target: "c99", role: "decoder", decoder })).toThrow(cause);
});
