import { test } from "vitest";
import { expectVerified } from "../support/emitted.ts";

const SMALL = "mackay:n=60,m=36,j=3,seed=2,shorten=2,puncture=3";

test.for([
  ["ccsds-tc128", "avx2", { decoder: "osd" }],
  [SMALL, "wasm-simd", { decoder: "osd", risk: 0.2 }],
  [SMALL, "cortex-m4", { decoder: "osd" }],
  [SMALL, "avr", { decoder: "admm", prior: 0.2, iterations: 12 }],
  ["hamming:m=4", "wasm", { decoder: "admm" }],
  [SMALL, "c99", { decoder: "admm" }, "polya:rho=0.02,delta=2"],
])("%s on %s with %j matches the model", ([code, target, decoder, channel], context) =>
  expectVerified(context, code, { target, role: "decoder", decoder, channel, frames: 16 }),
);
