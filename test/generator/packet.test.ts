import { expect, test } from "vitest";
import { createCodec } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { findPacket } from "../../src/stages/packet/finder.kernel.ts";
import { createFinder } from "../../src/stages/packet/finder.ts";
import { unwrapLlrs } from "../../src/stages/packet/format.kernel.ts";
import { expectMisra, expectNoWarnings } from "../support/clean-c.ts";
import { expectVerified } from "../support/emitted.ts";
import { expectEstimated } from "../support/estimates.ts";
import { kernelChecks } from "../support/kernels.ts";

const PLAIN = "interleave=no,randomiser=none,sync=none";
const signs = (codec, payload) =>
  [...unpackBits(codec.encode(payload), codec.sentBits)].map((bit) => 1 - 2 * bit);

test("the kernels give the same in WebAssembly, at extreme values", async () => {
  const agrees = await kernelChecks({ findPacket, unwrapLlrs });
  const code = resolveCode("packet:code=ccsds-tc128,nrzm=yes");
  const extremes = new Int8Array(160).map((_, index) => [-128, 127, 0, -1, -128][index % 5]);
  agrees.unwrapLlrs(code.format, extremes, new Int8Array(128));
  const finder = createFinder(code, code.createDecoder({}));
  const samples = signs(createCodec(code.name), new Uint8Array(6)).map((sign) => (sign < 0 ? 32767 : -32768));
  for (const sample of samples.slice(0, -1)) findPacket(finder, sample, extremes);
  expect(agrees.findPacket(finder, samples.at(-1), extremes)).toBe(-1);
});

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
