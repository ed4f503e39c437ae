// A frame of which nothing arrived fits every codeword equally well, so no decoder may call it ok.
import { beforeAll, expect, test } from "vitest";
import { FAILED } from "../../src/core/code.ts";
import { loadLpSolver } from "../../src/decoders/lp/highs.ts";
import { InputError } from "../../src/input/errors.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { expectVerified, needTarget, verdictOf } from "../support/emitted.ts";

const CODES = [
  "bch:n=15,t=2",
  "rs:n=15,k=9",
  "hamming:m=3",
  "repetition:n=3",
  "ccsds-tc128",
  "ccsds-tc128:shorten=8,puncture=8",
  "conv-k7:bits=32",
  "conv-k7:bits=32,rate=3/4,end=tail-biting",
  "ccsds-conv:bits=32,end=stream",
  "turbo:bits=40",
  "icg:bits=64,checks=16",
  "concat:outer=(rs:n=20,k=10),inner=conv-k7",
  "gf-ldpc:q=16,n=40,m=20,j=2",
  "lt:k=50,systematic=yes",
  "raptor:k=20,symbol-size=1",
  "marker:code=(conv-k7:bits=32)",
  "packet:code=(conv-k7:bits=64),crc=0,nrzm=yes",
  "sparse-dense:code=ccsds-tc128,p1=0.4",
  "sparsifier:n=200,p1=0.45",
  "sparsifier:n=200,p1=0.1,algorithm=H",
  "ft8-message",
  "ccsds-concatenated:payload=8",
  "syndrome:code=ccsds-tc128",
];
const DECODERS = [
  undefined,
  ...new Set(FAMILIES.flatMap((family) => family.decoders.map(({ name }) => name))),
];
const VARIANTS = [{}, { prior: 0.1 }, { delay: 8 }];

function decodersOf(code) {
  return DECODERS.flatMap((decoder) =>
    VARIANTS.flatMap((variant) => {
      try {
        return code.createDecoder({ ...(decoder && { decoder }), ...variant });
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    }),
  );
}

beforeAll(() => loadLpSolver());

test("the codes here cover every family", () => {
  const families = new Set(CODES.map((text) => resolveCode(text).family));
  expect(families.size).toBeGreaterThanOrEqual(new Set(FAMILIES.map(({ name }) => name)).size);
});

test.for(CODES)("every decoder of %s fails on a wholly erased frame", (text) => {
  const code = resolveCode(text);
  const [llr, message] = [new Int8Array(code.sentBits), new Uint8Array(Math.ceil(code.messageBits / 8))];
  const decoders = decodersOf(code);
  expect(decoders).not.toEqual([]);
  for (const decoder of decoders) {
    const what = JSON.stringify(decoder.settings);
    expect(decoder.decode(llr, message), what).toBe(FAILED);
    expect(decoder.decodeFloat?.(Float32Array.from(llr), message) ?? FAILED, what).toBe(FAILED);
    decoder.steps?.begin(llr);
    expect(decoder.steps?.step() ?? false, what).toBe(false);
  }
});

test.for(["viterbi", "bcjr"])("%s still answers where only the last LLR arrived", (decoder) => {
  const code = resolveCode("conv-k7:bits=32");
  const llr = new Int8Array(code.sentBits).fill(1, -1);
  expect(code.createDecoder({ decoder }).decode(llr, new Uint8Array(4))).toBe(1);
});

test.for([
  ["conv-k7:bits=32", "wasm-simd", {}],
  ["conv:polys=7+5,bits=32", "cortex-m0", { decoder: "max-log" }],
  ["ccsds-tc128", "cortex-m0", { prior: 0.1, iterations: 3 }],
])("emitted %s for %s agrees, with %o", ([code, target, decoder], context) =>
  expectVerified(context, code, { target, role: "decoder", decoder }),
);

test("verify finds a decoder that calls an erased frame ok", async (context) => {
  const options = { target: "cortex-m0", role: "decoder" };
  needTarget(context, options);
  const { failure } = await verdictOf("conv:polys=7+5,bits=300", options, (_, text) =>
    text.replace("llr[place] == 0", "llr[place] == 1"),
  );
  expect(failure.message).toMatch(/erased frame.*status is 1, and the model has -1/);
});
