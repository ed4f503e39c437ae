// The emitted code of Reed-Solomon and BCH codes, beyond the plain ones of classical.test.ts.
import { expect, test } from "vitest";
import { expectMisra, expectNoWarnings } from "../support/clean-c.ts";
import { expectVerified, measureSize, needTarget } from "../support/emitted.ts";
import { measureOnFrames, wrongBytes } from "../support/on-frames.ts";

const GMD = { decoder: { decoder: "gmd" } };
const SOFT_SYMBOLS = ["rs:n=30,k=20,puncture=3,length=any,depth=2", GMD];
const SOFT_BITS = ["bch:n=63,k=36,length=any", GMD];
const FLASH_PAGE = ["bch:n=255,k=223,erased=ff"];

test.for([
  ["c99", ...SOFT_SYMBOLS],
  ["c99", ...SOFT_BITS],
  ["cortex-m0", ...FLASH_PAGE],
  ["wasm", ...SOFT_SYMBOLS],
])("on %s, %s matches the model", ([target, code, options], context) =>
  expectVerified(context, code, { target, frames: 8, ...options }),
);

test.for([SOFT_SYMBOLS, SOFT_BITS, FLASH_PAGE])("%s compiles with no warning", ([code, options], context) =>
  expectNoWarnings(context, code, { target: "c99", ...options }),
);

test("gmd has no MISRA finding beyond those listed", (context) =>
  expectMisra(context, SOFT_BITS[0], { target: "c99", ...GMD }));

test("on a Cortex-M0, RS(255,223) and BCH(255,223) keep to their flash and time", async (context) => {
  const options = { target: "cortex-m0" };
  needTarget(context, options);
  for (const [code, flash, instructions] of [
    ["rs:n=255,k=223", 1600, 20_000],
    ["bch:n=255,k=223", 400, 700],
  ]) {
    const encoder = await measureSize(code, { ...options, role: "encoder" });
    expect(encoder.flash).toBeLessThanOrEqual(flash);
    expect(encoder.instructions).toBeLessThanOrEqual(instructions);
  }
  const worst = { ...options, channel: wrongBytes(16), frames: 2, hard: true };
  expect((await measureOnFrames("rs:n=255,k=223", worst)).instructions).toBeLessThanOrEqual(90_000);
});
