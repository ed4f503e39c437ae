import { test } from "vitest";
import { expectVerified } from "../support/emitted.ts";

const WSPR = "conv:polys=36264050521+34430236107";

const longRows = (period) =>
  [0, 1].map((row) => Array.from({ length: period }, (_, step) => +(step % 7 !== 3 * row + 1)).join(""));

test.for([
  [`${WSPR},bits=50`, "avr"],
  [`${WSPR},bits=61,end=tail-biting,rate=3/4,invert=2,swap=yes`, "c99"],
  ["conv:polys=3654321,feedback=2345677,bits=30", "wasm"],
  [`conv:polys=23+35,bits=700,puncture=${longRows(300).join("+")}`, "c99"],
])("emitted code matches the model: %#", ([code, target], context) =>
  expectVerified(context, code, { target, frames: 8 }),
);
