import { expect, test } from "vitest";
import { cFiles } from "../../../generator/folder/c-files.ts";
import { tidyC } from "../../../generator/plan/print/tidy.ts";
import { Random } from "../../../src/math/random.ts";
import { designOf } from "../../support/emitted.ts";
import { reviewFindings } from "../../support/review.ts";

const folder = (code, options) =>
  cFiles(designOf(code, { target: "cortex-m0", role: "both", optimize: "size", ...options }));
const by = (decoder) => ({ decoder: { decoder } });
const FAST = { optimize: "speed" };

test.for([
  ["ccsds-tc128"],
  ["ccsds-tc128", by("gallager-b")],
  ["wifi-648-1/2", FAST],
  ["gallager-cyclic"],
  ["tiny-ra:k=128,rate=1/2", { target: "attiny13", role: "encoder" }],
  ["hamming:m=3", { target: "avr" }],
  ["repetition:n=3"],
  ["bch:n=15,k=11"],
  ["bch:n=63,k=45", FAST],
  ["rs:n=15,k=13,m=4", FAST],
  ["rs:n=40,k=32", by("gmd")],
  ["conv-k7:bits=64,puncture=3/4,end=tail-biting", FAST],
  ["conv:polys=7+5,bits=8,end=stream", by("bcjr")],
  ["turbo:bits=40"],
  ["lt:k=20", by("sum-product")],
  ["raptor:k=20,symbol-size=1"],
  ["doped-lt:n=60"],
  ["gf-ldpc:q=4,n=40,m=20,j=2"],
  ["sparsifier:n=100,p1=0.2"],
  ["packet:code=ccsds-tc128"],
  ["marker:code=ccsds-tc128", { channel: "indel:p=0.01" }],
  ["ccsds-rs-frame"],
])("the C of %s reads as if written by hand (%#)", ([code, options]) => {
  expect(reviewFindings(folder(code, options))).toEqual([]);
});

const inFunction = (...lines) => `void f(void)\n{\n${lines.map((line) => `    ${line}\n`).join("")}}`;

test.for([
  ["for (size_t lane = 0u; lane < 1u; lane++) {}", "one turn"],
  ["for (size_t lane = 0u; lane < DEMO_DEPTH; lane++) {}", "one turn"],
  ["at = place * 1u;", "does nothing"],
  ["switch (6u) {}", "on a constant"],
  ["next ^= 0x95u;", "pattern of bits"],
  ["start = 1525;", "large number"],
])("the review finds fault with %s", ([line, cause]) => {
  const files = new Map([["src/a.c", `#define DEMO_DEPTH 1u\n${inFunction(line)}`]]);
  expect(reviewFindings(files)).toEqual([expect.stringContaining(cause)]);
});

test("a template's loop of one turn becomes its body", () => {
  const loop = [
    "for (size_t lane = 0u; lane < DEMO_DEPTH; lane++) {",
    "    out[(byte * 1u) + lane] = work->lane[lane];",
    "}",
  ];
  expect(tidyC(inFunction(...loop), "#define DEMO_DEPTH 1u")).toBe(inFunction("out[byte] = work->lane[0];"));
  expect(tidyC(inFunction(...loop), "#define DEMO_DEPTH 2u")).toContain(loop[0]);
});

test("a binary code has no error values to find, and a convolutional code names its polynomials", () => {
  expect(folder("bch:n=63,k=45").get("src/demo_decoder.c")).not.toMatch(/forney/i);
  expect(folder("rs:n=40,k=32").get("src/demo_decoder.c")).toMatch(/forney/i);
  for (const text of folder("conv-k7:bits=64").values())
    expect(text.replaceAll("\n *", "")).toContain("171 and 133");
});

test.for([
  ["conv-k7:bits=64", false],
  ["hamming:m=3", false],
  ["golay", false],
  ["bch:n=15,k=11", false],
  ["extended-golay", true],
  ["repetition:n=4", true],
  ["bch:n=63,k=45", true],
])("the header of %s promises failure on hard decisions only if it can happen", ([code, fails]) => {
  const { parts, code: made } = designOf(code, { target: "c99", role: "decoder" });
  const { model } = parts[0];
  const random = new Random(1);
  const statuses = Array.from({ length: 60 }, () => {
    const llr = Int8Array.from({ length: made.sentBits }, () =>
      random.below(2) ? model.hardLlr : -model.hardLlr,
    );
    return model.decode(llr, new Uint8Array(Math.ceil(made.messageBits / 8)));
  });
  expect(statuses.includes(-1)).toBe(fails);
  expect(folder(code).get("src/demo.h").includes("It never fails")).toBe(!fails);
});
