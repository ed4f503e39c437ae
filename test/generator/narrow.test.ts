// The model keeps wide costs, so a byte that overflowed in the emitted C would show as a difference.
import { expect, test } from "vitest";
import { expectNoWarnings } from "../support/clean-c.ts";
import { expectVerified, needTarget, verdictOf } from "../support/emitted.ts";
import { awgn, measureOnFrames } from "../support/on-frames.ts";

const narrow = (decoder, more) => ({
  role: "decoder",
  decoder: { decoder: "viterbi-narrow", ...decoder },
  ...more,
});

const STREAM = "ccsds-conv:rate=3/4,end=stream,bits=48";

test.for([
  ["c99", STREAM, narrow({ traceback: 20 })],
  ["c99", "conv:polys=247+371,feedback=235,bits=61,end=truncated", narrow({ traceback: 21 })],
  ["c99", "conv-random:memory=5,bits=90,end=stream", narrow()],
  ["c99", "conv:polys=133+170+65,bits=51", narrow({ iterations: 2 }, { mcu: "mips" })],
  ["cortex-m4", "conv:polys=133+171+165,bits=61,end=tail-biting", narrow({ traceback: 20 })],
  ["rv32", "packet:code=(conv-k7:bits=64)", narrow()],
  ["avr", "conv-k7:bits=24", narrow({ traceback: 12 })],
  ["wasm", STREAM, narrow({ traceback: 20 })],
])("on %s, %s matches the model", ([target, code, options], context) =>
  expectVerified(context, code, { target, frames: target === "avr" ? 4 : 16, ...options }),
);

test("verify finds an LLR that is let past its clip", async (context) => {
  const options = { target: "c99", ...narrow() };
  needTarget(context, options);
  const edit = (_path, text) => text.replace("DEMO_LLR_MAX 12", "DEMO_LLR_MAX 13");
  expect((await verdictOf("conv-k7:bits=64", options, edit)).failure?.kind).toBe("mismatch");
});

test.for(["viterbi-words", "viterbi-bytes"])("%s is clean C", async (decoderPlan, context) => {
  const options = { target: "c99", ...narrow({}, { decoderPlan }) };
  await expectNoWarnings(context, STREAM, options);
});

test.for([
  ["cortex-m0", 155_000],
  ["cortex-m4", 70_000],
])("conv-k7 on %s takes 1,900 bytes of RAM and %i instructions", async ([target, most], context) => {
  needTarget(context, { target });
  const options = { target, channel: awgn(3), frames: 2, ...narrow() };
  const { ram, instructions } = await measureOnFrames("conv-k7", options);
  expect(ram).toBeLessThanOrEqual(1900);
  expect(instructions).toBeLessThanOrEqual(most);
});
