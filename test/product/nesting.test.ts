// Codes inside codes. PARITYFORGE_SWEEP=300 runs that many random nestings.
import { expect, test } from "vitest";
import { createCodec, simulate } from "../../src/index.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { Random } from "../../src/math/random.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { expectNoWarnings } from "../support/clean-c.ts";
import { designOf, expectVerified } from "../support/emitted.ts";

/** Each with a given number of message bits, a multiple of 8. */
const PLAIN = [
  (k) => `staircase:k=${k},rate=1/2,j=3,girth=4`,
  (k) => `rs:n=${k / 8 + 4},k=${k / 8},m=8`,
  (k) => `conv-k7:bits=${k}`,
  (k) => `conv:polys=7+5,bits=${k},end=tail-biting`,
  (k) => `turbo:bits=${k}`,
  (k) => `lt:k=${k / 2},q=4`,
  (k) => `raptor:k=${k}`,
  (k) => `raptor:k=${k / 8},symbol-size=1`,
  (k) => `gf-ldpc:q=4,n=${k},m=${k / 2},j=2`,
  () => "hamming:m=4",
  () => "bch:n=63,t=3",
];
const DECODERS = [...new Set(FAMILIES.flatMap((family) => family.decoders.map(({ name }) => name)))];

function nestedCase(seed) {
  const random = new Random(seed);
  const one = (...choices) => choices[random.below(choices.length)];
  const wrap = (code) =>
    one(
      () => `packet:code=(${code}),crc=8${one("", ",nrzm=yes", ",interleave=no,sync=none")}`,
      () => `marker:code=(${code})`,
      () => `concat:outer=(${code}),inner=(${one(...PLAIN)(resolveCode(code).sentBits)})`,
    )();
  for (;;) {
    try {
      const plain = one(...PLAIN)(one(24, 32, 40));
      const code = one(true, true, false) ? wrap(plain) : wrap(wrap(plain));
      const decoder = one(true, false, false, false, false, false) ? {} : { decoder: one(...DECODERS) };
      const channel = one(undefined, undefined, "gilbert-elliott:good=0.002,bad=0.1,run=20", "indel:p=0.005");
      const options = { target: one("c99", "c99", "wasm"), role: "both", decoder, channel, frames: 6 };
      designOf(code, options);
      return { code, options };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UnmetError)) throw error;
    }
  }
}

const SEEDS = Array.from({ length: Number(process.env.PARITYFORGE_SWEEP ?? 3) }, (_, seed) => seed);

test.for(SEEDS)("random nesting %i matches the model, and builds with no warning", async (seed, context) => {
  const { code, options } = nestedCase(seed);
  await expectVerified(context, code, options);
  if (options.target === "c99" && process.env.PARITYFORGE_SWEEP)
    await expectNoWarnings(context, code, options);
});

test.for(["concat:outer=(lt:k=20,q=4),inner=conv-k7", "packet:code=(raptor:k=8,symbol-size=2)"])(
  "a fountain code in %s is emitted as the model decodes it",
  async (code, context) => {
    await expectVerified(context, code, { target: "c99", role: "decoder", frames: 8 });
    expect(designOf(code, { target: "c99", role: "decoder" }).parts[0].model.settings).toEqual(
      createCodec(code).settings,
    );
  },
);

test("Raptor's majority decoder builds with no warning", (context) =>
  expectNoWarnings(context, "raptor:k=20", {
    target: "cortex-m0",
    role: "decoder",
    decoder: { decoder: "majority" },
  }));

test.for([
  ["concat:outer=(rs:n=8,k=4,m=8),inner=(marker:code=ccsds-tc128)", {}, /Put them on last/],
  ["packet:code=(watermark:q=16,bits=6,n=60,m=20)", {}, /sent bare/],
  ["concat:outer=(rs:n=16,k=8,m=8),inner=ccsds-tc256", { prior: 0.1 }, /no --prior/],
  ["packet:code=ccsds-tc128", { prior: 0.1 }, /no --prior/],
])("%s with %j, which would work badly, is refused", ([code, options, message]) => {
  expect(() => createCodec(code, options)).toThrow(message);
});

test("a packet keeps the symbols of its code whole", () => {
  const lost = (code) => simulate(code, { channel: "qsc:p=0.03", frames: 100 }).points[0].frameErrors;
  expect(lost("packet:code=(rs:n=40,k=30,m=8)")).toBeLessThan(5);
  expect(resolveCode("packet:code=(rs:n=40,k=30,m=8)").describe().stride).toBe(1);
});
