import { test } from "vitest";
import { expectMisra, expectNoWarnings } from "../support/clean-c.ts";
import { expectVerified } from "../support/emitted.ts";
import { expectEstimated } from "../support/estimates.ts";

const PLAIN = "interleave=no,randomiser=none,sync=none";

test.for([
  ["packet:code=(ccsds-tc256:shorten=40)", "cortex-m0"],
  ["packet:code=ft8,crc=8,payload=5,nrzm=yes,preset=ccsds-tc", "avr"],
  [`packet:code=ccsds-tc128,crc=32,${PLAIN},nrzm=yes`, "c99"],
  ["packet:code=ft8,crc=0,nrzm=yes", "wasm"],
])("%s is emitted right for %s", async ([code, target], context) => {
  await expectVerified(context, code, { target, frames: target === "cortex-m0" ? 40 : 6 });
});

test.for([8, 16])("a CRC of %i bits compiles with no warning", (crc, context) =>
  expectNoWarnings(context, `packet:code=(rs:n=12,k=8),crc=${crc}`, { target: "c99", role: "encoder" }),
);

test("the finder keeps to the listed MISRA deviations", (context) =>
  expectMisra(context, "packet:code=ccsds-tc128", { target: "c99", role: "decoder" }));

test.for(["cortex-m0", "rv32"])(
  "on %s, the encoder's size is estimated within 15%",
  async (target, context) => {
    await expectEstimated(context, "packet:code=(rs:n=63,k=51)", { target, role: "encoder" });
  },
);
