// Each fault is one that a slip in a template or kernel would print. `verify` must fail on it.
import { expect, test } from "vitest";
import { needTarget, verdictOf } from "../support/emitted.ts";

const ENCODER = { role: "encoder", frames: 4 };
const DECODER = { role: "decoder", decoder: { iterations: 5 } };

const FAULTS = [
  [
    "a wrong shift",
    "ccsds-tc256",
    { ...ENCODER, target: "cortex-m0", encoderPlan: "rotate" },
    "32u - right",
    "31u - right",
  ],
  [
    "a wrong shift in a kernel",
    "ccsds-tc256",
    { ...ENCODER, target: "wasm", encoderPlan: "rotate" },
    "(31 - bits)",
    "(30 - bits)",
  ],
  [
    "pad bits that are read",
    "ft8",
    { ...ENCODER, target: "c99", encoderPlan: "columns", frames: 100 },
    "bits &= 0xe0000000u;",
    "",
  ],
  [
    "a missing saturation",
    "ccsds-tc128",
    { ...DECODER, target: "cortex-m0" },
    "result = (value < 0) ? (int)-128 : (int)127;",
    "",
  ],
  [
    "a missing saturation in a kernel",
    "ccsds-tc128",
    { ...DECODER, target: "wasm" },
    "holdWithin(sum ^ ((sum ^ old) & frozen), floor, limit)",
    "sum ^ ((sum ^ old) & frozen)",
  ],
  // Right where int has 32 bits.
  [
    "a 16-bit overflow",
    "ccsds-tc128",
    {
      role: "decoder",
      target: "avr",
      frames: 3,
      decoder: { iterations: 2, bits: 16 },
      decoderPlan: "minima",
    },
    "(uint32_t)check->place << 16",
    "(unsigned int)check->place << 16",
  ],
  [
    "a word stored in the wrong byte order",
    "ccsds-tc256",
    { ...ENCODER, target: "c99", mcu: "mips", encoderPlan: "rotate-unrolled" },
    " && (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)",
    "",
  ],
  [
    "an unaligned word on Cortex-M0",
    "ccsds-tc256",
    { ...ENCODER, target: "cortex-m0" },
    "& 3u) == 0u",
    "& 0u) == 0u",
  ],
  [
    "a write past the codeword",
    "gallager-cyclic",
    { ...ENCODER, target: "avr", encoderPlan: "shift-register" },
    "byte < DEMO_CODEWORD_BYTES",
    "byte <= DEMO_CODEWORD_BYTES",
  ],
];

test.for(FAULTS)("verify catches %s", async ([, code, options, right, wrong], context) => {
  needTarget(context, options);
  let planted = 0;
  const { failure } = await verdictOf(code, options, (path, text) => {
    if (!/^(src|assembly)\//.test(path) || !text.includes(right)) return text;
    planted++;
    return text.replace(right, wrong);
  });
  expect(planted).toBe(1);
  // It must be caught by running, and not by a compiler.
  expect(failure?.message).toMatch(/frame \d+/);
});
