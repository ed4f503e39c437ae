// The emitted code of block, convolutional, turbo, intersected and concatenated codes.
import { describe, expect, test } from "vitest";
import { expectMisra, expectNoWarnings } from "../support/clean-c.ts";
import { expectVerified, measureSize, needTarget, verdictOf } from "../support/emitted.ts";

const SMALL = { optimize: "size" };
const decoder = (options) => ({ decoder: options });

const SEARCH = ["linear:g=1101000+0110100+1110010+1010001,blocks=3", { encoderPlan: "rows" }];
const SYNDROMES = ["extended-hamming:m=3,blocks=5", decoder({ decoder: "syndrome" })];
const SYNDROME_TRELLIS = ["hamming:m=4"];
const BCH = ["bch:n=63,t=3", SMALL];
const REED_SOLOMON = ["rs:n=15,k=9,depth=3"];
const DEEP_SPACE = ["ccsds-rs-conv:shorten=215,depth=2,swap=yes"];
const TAIL_BITING = ["conv-k7:bits=61,rate=3/4,end=tail-biting", decoder({ traceback: 20 })];
const OBSERVER = ["conv-random:memory=5,bits=90", decoder({ decoder: "viterbi-hard", traceback: 20 })];
const BCJR = ["conv:polys=15,feedback=13,bits=20,end=tail-biting", decoder({ decoder: "bcjr" })];
const STREAM = ["conv-k7:rate=3/4,end=stream,bits=48"];
const DELAYED_STREAM = ["conv-random:memory=3,end=stream,bits=30", decoder({ delay: 9 })];
const TURBO = ["turbo:bits=41,rate=1/2", decoder({ decoder: "max-log", iterations: 3 })];
const INTERSECTED = [
  "icg:bits=60,checks=12,j=2,inner=(conv:polys=23+35,rate=2/3)",
  decoder({ iterations: 4 }),
];
const WIDE_RECURSIVE = ["conv:polys=561+753,feedback=435,bits=60", decoder({ bits: 4, traceback: 24 })];
const PLAIN_STREAM = ["conv-k7:end=stream,bits=300", decoder({ bits: 6, traceback: 21 })];
const THREE_OUTPUTS = ["conv:polys=133+171+165,bits=203,end=tail-biting", decoder({ traceback: 30 })];

const EVERY_TEMPLATE = [
  SEARCH,
  SYNDROMES,
  SYNDROME_TRELLIS,
  BCH,
  REED_SOLOMON,
  DEEP_SPACE,
  TAIL_BITING,
  OBSERVER,
  BCJR,
  STREAM,
  DELAYED_STREAM,
  TURBO,
  INTERSECTED,
];

const CASES = {
  c99: [...EVERY_TEMPLATE, ["turbo:bits=40"], ["rs:n=20,k=14,m=10", SMALL]],
  avr: [STREAM, TURBO],
  mcs51: [["conv-k7:bits=16"], [SYNDROME_TRELLIS[0], { role: "encoder" }]],
  avx2: [STREAM, PLAIN_STREAM, THREE_OUTPUTS, WIDE_RECURSIVE],
  neon: [THREE_OUTPUTS, WIDE_RECURSIVE],
  wasm: [SEARCH, SYNDROMES, SYNDROME_TRELLIS, DEEP_SPACE, DELAYED_STREAM, TURBO, INTERSECTED],
  "wasm-simd": [STREAM, THREE_OUTPUTS, WIDE_RECURSIVE],
};

describe.each(Object.keys(CASES))("on %s, the emitted code matches the model", (target) => {
  const frames = target === "avr" || target === "mcs51" ? 4 : 24;
  for (const [code, options] of CASES[target])
    test(code, (context) => expectVerified(context, code, { target, frames, ...options }));
});

test.for([
  [
    "a tie that falls the other way",
    "avx2",
    "cmpgt_epi16(even0, even1)",
    "cmpgt_epi16(even0, _mm256_sub_epi16(even1, _mm256_set1_epi16(1)))",
  ],
  ["a stream that forgets its unfinished byte", "c99", "work->unfinished = out[bytes];", ""],
])("verify finds %s", async ([, target, right, wrong], context) => {
  const options = { target, role: "decoder", decoder: { traceback: 21 } };
  needTarget(context, options);
  const { failure } = await verdictOf(STREAM[0], options, (_path, text) => text.replace(right, wrong));
  expect(failure?.kind).toBe("mismatch");
});

test.for(EVERY_TEMPLATE)("%s compiles with no warning", ([code, options], context) =>
  expectNoWarnings(context, code, { target: "c99", ...options }),
);

test.for([
  ["avx2", PLAIN_STREAM],
  ["neon", WIDE_RECURSIVE],
])("the vector Viterbi decoder for %s compiles with no warning", ([target, [code, options]], context) =>
  expectNoWarnings(context, code, { target, role: "decoder", ...options }),
);

test.for([REED_SOLOMON, STREAM, INTERSECTED])(
  "%s has no MISRA finding beyond those listed",
  ([code, options], context) => expectMisra(context, code, { target: "c99", ...options }),
);

test.for([
  ["cortex-m0", ["rs:n=64,k=48"]],
  ["cortex-m0", INTERSECTED],
  ["cortex-m4", TURBO],
  ["cortex-m4", TAIL_BITING],
  ["rv32", DEEP_SPACE],
  ["rv32", BCJR],
  ["avr", SEARCH],
  ["avr", BCH],
  ["avr", DELAYED_STREAM],
])(
  "on %s, the estimate of %j is within 15 per cent of a build that needs no C library",
  async ([target, [code, more]], context) => {
    const options = { target, optimize: "size", quick: true, ...more };
    needTarget(context, options);
    const built = await measureSize(code, options);
    const estimated = await measureSize(code, { ...options, estimate: true });
    expect(estimated.decoder.workspace).toBe(built.decoder.workspace);
    for (const role of ["encoder", "decoder"]) {
      expect(Math.abs(estimated[role].flash / built[role].flash - 1), role).toBeLessThan(0.15);
      expect(built[role].symbols.filter(({ name }) => name.startsWith("mem"))).toEqual([]);
    }
  },
);

test("conv-k7 encodes 32 bytes on a Cortex-M0 in 150 bytes of flash and 1,600 instructions", async (context) => {
  const options = { target: "cortex-m0", role: "encoder" };
  needTarget(context, options);
  const { flash, instructions } = await measureSize("conv-k7:bits=256", options);
  expect(flash).toBeLessThanOrEqual(150);
  expect(instructions).toBeLessThanOrEqual(1600);
});
