import { expect, test } from "vitest";
import { captureCode } from "../../src/registry/code-source.ts";
import { givenFiles } from "../../src/registry/resolve.ts";
import { expectNoWarnings } from "../support/clean-c.ts";
import { expectVerified, measureSize, needTarget } from "../support/emitted.ts";
import { OWN_LINKS } from "../support/own-links.ts";

test.for([
  "ccsds-concatenated",
  "u482c",
  "ax100-rs",
  "usp",
  "ao40",
  "fx25",
  "ax25-g3ruh",
  "cc11xx",
  "horus-v2",
])("the framer of %s runs on an ATmega328P", (link, context) =>
  expectVerified(context, link, { target: "atmega328p", role: "encoder", frames: 4 }),
);

test.for([
  ["ccsds-concatenated:depth=2,payload=40,nrzm=yes", "wasm"],
  ["ax100-rs:payload=8", "avr"],
  ["ft8-message", "avx2"],
  ...Object.keys(OWN_LINKS).map((name) => [name, name === "padded.yaml" ? "wasm" : "cortex-m0"]),
])("%s is emitted right for %s", ([text, target], context) =>
  expectVerified(context, captureCode(text, givenFiles(OWN_LINKS)), { target, frames: 7 }),
);

test("a link's C compiles with no warning", (context) =>
  expectNoWarnings(context, "ax100-rs", { target: "c99" }));

test("a packet's encoder costs little more than its code's", async (context) => {
  const options = { target: "cortex-m0", role: "encoder" };
  needTarget(context, options);
  const { flash, instructions } = await measureSize("packet:code=ccsds-tc512", options);
  expect(flash).toBeLessThanOrEqual(1450);
  expect(instructions).toBeLessThanOrEqual(5000);
});
