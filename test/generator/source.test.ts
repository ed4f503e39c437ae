import { expect, test } from "vitest";
import { expectMisra, expectNoWarnings } from "../support/clean-c.ts";
import { designOf, expectVerified } from "../support/emitted.ts";
import { expectEstimated } from "../support/estimates.ts";

const AWKWARD = "syndrome:code=(gallager:n=102,j=3,k=6,seed=1),crc=16";

test.for([
  ["syndrome:code=wifi-648-1/2,bytes=60", "cortex-m0"],
  ["syndrome:code=ccsds-tc128,bytes=9", "rv32"],
  [AWKWARD, "avr"],
  ["doped-lt:n=60", "cortex-m4"],
])("%s matches the model on %s", ([code, target], context) =>
  expectVerified(context, code, { target, role: "encoder", frames: 6 }),
);

test.for([
  ["syndrome:code=ccsds-tc128,word=4", "cortex-m0"],
  ["doped-lt:n=60,crc=16", "avr"],
])("the server of %s matches the model on %s", ([code, target], context) =>
  expectVerified(context, code, { target, role: "decoder", optimize: "size", frames: 1 }),
);

test("a sensor gets the server's decoder only when it asks", () => {
  const roles = (options) => designOf("syndrome:code=ccsds-tc128", options).parts.map(({ role }) => role);
  expect(roles({ target: "cortex-m0" })).toEqual(["encoder"]);
  expect(roles({ target: "cortex-m0", role: "both" })).toEqual(["encoder", "decoder"]);
  expect(roles({ target: "c99" })).toEqual(["encoder", "decoder"]);
});

test.for([
  ["syndrome:code=ccsds-tc512", "cortex-m0", 400],
  ["syndrome:code=wifi-1944-1/2", "cortex-m0", 400],
  ["doped-lt:n=60", "avr", 2000],
])("%s on %s takes at most %i bytes, near its estimate", async ([code, target, most], context) => {
  expect((await expectEstimated(context, code, { target, role: "encoder" })).flash).toBeLessThanOrEqual(most);
});

test("the sensors' C is clean", async (context) => {
  const options = { target: "c99", role: "encoder" };
  for (const code of ["syndrome:code=wifi-648-1/2", "doped-lt:n=60,crc=16"])
    await expectNoWarnings(context, code, options);
  await expectMisra(context, "syndrome:code=wifi-648-1/2", options);
  await expectMisra(context, "doped-lt:n=60,crc=16", options);
});
