import { test } from "vitest";
import { expectVerified } from "../support/emitted.ts";

const SMALL = "mackay:n=60,m=36,j=3,seed=2,shorten=2,puncture=3";

test.for([
  [SMALL, "wasm-simd", { decoder: "osd", risk: 0.2 }],
  [`packet:code=(${SMALL}),crc=8,sync=none`, "avx2", { decoder: "osd" }],
  ["packet:code=(conv:polys=5+7,bits=40,end=tail-biting),sync=none", "c99", { decoder: "list" }],
  ["packet:code=(conv-k7:bits=64),crc=32,sync=none", "wasm", { decoder: "list", list: 500 }],
  [SMALL, "avr", { decoder: "admm", prior: 0.2, iterations: 12 }],
  ["hamming:m=4", "wasm", { decoder: "admm", iterations: 12 }],
  [SMALL, "c99", { decoder: "admm" }, "polya:rho=0.02,delta=2"],
])("%s on %s with %j matches the model", ([code, target, decoder, channel], context) =>
  expectVerified(context, code, { target, role: "decoder", decoder, channel, frames: 16 }),
);
