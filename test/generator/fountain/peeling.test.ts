// RaptorQ's emitted code, and the erasure decoders that peel.
import { expect, test } from "vitest";
import { expectNoWarnings } from "../../support/clean-c.ts";
import { designOf, expectVerified, needTarget, verdictOf } from "../../support/emitted.ts";

test.for([
  ["raptorq:k=33,symbol-size=300,write-unit=4,n=40", { target: "cortex-m4", frames: 2 }],
  ["raptorq:k=11,symbol-size=5", { target: "avr", frames: 2 }],
  ["raptorq:k=40,symbol-size=7", { target: "wasm", frames: 2 }],
  ["raptor:k=80,symbol-size=24", { target: "c99", role: "decoder", mcu: "mips", decoderPlan: "peel-16" }],
  ["lt:k=90,systematic=yes,symbol-size=32,write-unit=16", { target: "c99", role: "decoder" }],
])("%s %o matches the model", ([code, options], context) => expectVerified(context, code, options));

test("verify fails a decoder that takes a spoilt record for a symbol", async (context) => {
  const options = { target: "c99", role: "decoder" };
  needTarget(context, options);
  const { failure } = await verdictOf("raptorq:k=30,symbol-size=40", options, (_, text) =>
    text.replace("number++;", ""),
  );
  expect(failure?.kind).toBe("mismatch");
});

test("RaptorQ has no warning", async (context) => {
  await expectNoWarnings(context, "raptorq:k=10,symbol-size=6", { target: "c99" });
});

test.for([
  ["c99", "peel-64"],
  ["wasm", "peel"],
  ["nrf52840", "peel-64"],
  ["cortex-m0", "flash-64x4"],
])("a Raptor decoder for %s takes the plan %s", ([target, plan]) => {
  expect(designOf("raptor:k=100,symbol-size=64", { target, role: "decoder" }).parts[0].plan).toBe(plan);
});
