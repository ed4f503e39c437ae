import { expect, test } from "vitest";
import { loadCode } from "../../../cli/options/code.ts";
import { listParts } from "../../../generator/choose/choose.ts";
import { fitBudget } from "../../../generator/size/budget.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { expectMisra, expectNoWarnings } from "../../support/clean-c.ts";
import { designOf, expectVerified, measureSize, needTarget } from "../../support/emitted.ts";
import { needTool } from "../../support/needs.ts";
import { AWKWARD, HAMMING_CYCLIC } from "./awkward-codes.ts";
import { everyPlan, wrongEncoders } from "./run-encoders.ts";

const CODES = [
  "ccsds-tc128",
  "ccsds-tc256",
  "ft8",
  "ccsds-tm1280:shorten=5",
  "wifi-648-5/6:puncture=3",
  "nr-bg2-z7:e=600,qm=4,filler=3",
  "qc:j=3,k=6,z=31",
  "gallager:n=96,j=3,k=6",
  "gallager-cyclic",
  "tiny-ra:k=256,rate=1/2",
  "tiny-ra:k=200,m=125,j=3,shorten=16",
  "staircase:k=64,m=51,j=3",
];

test.for(["cortex-m0", "avr"])(
  "every plan for %s gives the codewords of back-substitution",
  (target, context) => {
    needTool(context, "gcc", "gcc");
    const codes = [AWKWARD.code, ...CODES.map((text) => resolveCode(text))];
    expect(wrongEncoders(codes.flatMap((code) => everyPlan(code, target)))).toEqual([]);
  },
);

test("so do the batch encoders, past one group of frames", (context) => {
  needTool(context, "gcc", "gcc");
  const options = { target: "avx2", role: "encoder" };
  const codes = [AWKWARD.code, ...CODES.map((text) => resolveCode(text))];
  expect(
    wrongEncoders(
      codes.map((code) => ({ code, options })),
      67,
    ),
  ).toEqual([]);
});

const PLANS = [
  ["rotate-unrolled", "ccsds-tc256"],
  ["rotate-repeated", "ccsds-tm1536"],
  ["rotate", "wimax-672-5/6"],
  ["columns", "ft8"],
  ["accumulate", "tiny-ra:k=200,m=125,j=3"],
  ["shift-register", "gallager-cyclic"],
  ["triangular", "gallager:n=96,j=3,k=6"],
];

test.for(
  ["cortex-m0", "avr", "mcs51", "wasm"]
    .flatMap((target) => PLANS.map((plan) => [target, ...plan]))
    .filter(([target, plan]) => target !== "wasm" || plan !== "rotate-unrolled")
    .filter(([target, plan]) => plan !== "rotate-repeated" || target === "cortex-m0" || target === "avr"),
)("on %s, %s matches the model", ([target, encoderPlan, code], context) =>
  expectVerified(context, code, { target, encoderPlan, role: "encoder", frames: 3 }),
);

test("the batch encoder in WebAssembly matches the model", (context) =>
  expectVerified(context, "ccsds-tm1280:shorten=5", { target: "wasm-simd", role: "encoder" }));

test("whole words are right on a big-endian machine", (context) =>
  expectVerified(context, "ccsds-tc256", {
    target: "c99",
    mcu: "mips",
    role: "encoder",
    encoderPlan: "rotate-unrolled",
  }));

test.for(PLANS)("%s draws no warning and no unlisted MISRA finding", async ([encoderPlan, code], context) => {
  for (const target of ["cortex-m0", "avr"])
    await expectNoWarnings(context, code, { target, encoderPlan, role: "encoder" });
  await expectMisra(context, code, { target: "cortex-m0", encoderPlan, role: "encoder" });
});

test.for([
  ["ccsds-tc512", "speed", "rotate-unrolled"],
  ["ccsds-tc512", "size", "rotate"],
  ["ccsds-c2-8160", "speed", "rotate"],
  ["ft8", "speed", "columns"],
  ["dvbs2-16200-1/2", "speed", "accumulate"],
  ["gallager-cyclic", "size", "shift-register"],
  ["mackay:n=2000,m=1000,j=3", "speed", "triangular"],
])("for %s and %s, the planner picks %s", ([code, optimize, plan]) => {
  expect(designOf(code, { target: "cortex-m0", role: "encoder", optimize }).parts[0].plan).toBe(plan);
});

const TINY = "tiny-ra:k=128,rate=1/2,j=3";

test.for([
  ["cortex-m0", ["ccsds-tc256", "wifi-648-2/3", TINY]],
  ["cortex-m4", ["ccsds-tc256"]],
  ["rv32", [TINY]],
  ["avr", ["wifi-648-2/3", TINY]],
])("on %s, estimates are within 15% of the build", async ([target, codes], context) => {
  needTarget(context, { target });
  for (const code of codes) {
    const options = { name: "demo", target, role: "encoder", optimize: "size", quick: true };
    for (const { plan } of listParts(resolveCode(code), options, "encoder")) {
      const built = await measureSize(code, { ...options, encoderPlan: plan });
      const guess = await measureSize(code, { ...options, encoderPlan: plan, estimate: true });
      expect(Math.abs(guess.flash / built.flash - 1), `${code} ${plan}`).toBeLessThan(0.15);
      expect(guess.workspace, `${code} ${plan}`).toBe(built.workspace);
      // Elsewhere the compiler may fold a table of a few entries into the code.
      if (target === "avr") expect(guess.tables, `${code} ${plan}`).toBe(built.tables);
    }
  }
});

test.for([
  ["ccsds-tm2048", "cortex-m0", 1000, 8500],
  ["ccsds-tc512", "avr", 700, 6500],
])(
  "%s encodes on %s in %i bytes of flash and %i instructions",
  async ([code, target, flash, most], context) => {
    needTarget(context, { target });
    const { size } = await fitBudget(loadCode(code), { name: "demo", target, role: "encoder", flash });
    expect(size.instructions).toBeLessThanOrEqual(most);
  },
);

test("256 message bits at rate 1/2 fit an ATtiny13 in 256 bytes of flash and 16 of RAM", async (context) => {
  const options = { target: "attiny13", optimize: "size" };
  await expectVerified(context, "tiny-ra:k=256,rate=1/2", options);
  const { encoder } = await measureSize("tiny-ra:k=256,rate=1/2", options);
  expect(encoder.function).toBe("encode_stream");
  expect(encoder.flash).toBeLessThanOrEqual(256);
  expect(encoder.ram).toBeLessThanOrEqual(16);
});

test.for([
  ["tiny-ra:k=256,rate=1/2,shorten=8", { encoderPlan: "accumulate", decoder: { decoder: "gallager-b" } }],
  ["gallager:n=24,j=3,k=6,girth=4", { encoderPlan: "triangular", decoder: { decoder: "erasure" } }],
  [HAMMING_CYCLIC, { encoderPlan: "shift-register", decoder: { decoder: "bit-flip" } }],
])("byte-wide counters draw no warning, case %#", async ([code, options], context) => {
  await expectNoWarnings(context, code, { target: "avr", ...options });
  await expectVerified(context, code, {
    target: "avr",
    role: "encoder",
    encoderPlan: options.encoderPlan,
    frames: 3,
  });
});

test("a budget takes a plan that fits, however high its estimate", async (context) => {
  needTarget(context, { target: "avr" });
  const options = { name: "demo", target: "avr", role: "encoder", encoderPlan: "rotate-unrolled" };
  const { flash } = await measureSize("nr-bg2-z4", { ...options, optimize: "size" });
  expect((await fitBudget(loadCode("nr-bg2-z4"), { ...options, flash })).size.flash).toBe(flash);
});
