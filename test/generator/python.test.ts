// NAME.py, on the library that CMake builds, gives what the model gives.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyFolders, planFolder } from "../../cli/folder/write.ts";
import { printFiles } from "../../generator/folder/files.ts";
import { createCodec, createReceiver, createSender } from "../../src/index.ts";
import { packSigns, toHex } from "../../src/math/algebra/bits.ts";
import { scratch } from "../support/cli.ts";
import { designOf, needTarget } from "../support/emitted.ts";
import { needTool } from "../support/needs.ts";
import { noisyFrames, noisyStream } from "../support/signals.ts";

const PYTHON = "/usr/bin/python3";

/** Gives a function that runs Python with `codec` and `given`, and returns the value of an expression. */
async function build(context, code, target) {
  needTool(context, "cmake", "cmake make");
  needTool(context, "/usr/lib/python3/dist-packages/numpy", "python3-numpy");
  needTarget(context, { target });
  const cwd = join(scratch(context), "server");
  applyFolders(planFolder(cwd, await printFiles(designOf(code, { target }))));
  execFileSync("cmake", ["-B", "build", "-DBUILD_SHARED_LIBS=ON", "-DCMAKE_BUILD_TYPE=Debug"], { cwd });
  execFileSync("cmake", ["--build", "build"], { cwd });
  const python = (expression, given) => {
    const script = `
import json, sys, numpy as np, demo
codec, given = demo.load("build/libdemo.so"), json.load(sys.stdin)
def plain(result): return [bytes(result.message).hex(), result.ok, result.iterations]
def refusal(call, argument):
    try: call(argument)
    except (TypeError, ValueError) as error: return str(error)
print(json.dumps(${expression}))`;
    return JSON.parse(
      execFileSync(PYTHON, ["-W", "error", "-c", script], { cwd, input: JSON.stringify(given) }),
    );
  };
  return { cwd, python };
}

test("a link's module sends, and its gateway prints the payloads of a GNU Radio file sink", async (context) => {
  const { cwd, python } = await build(context, "cc11xx", "c99");
  const { payloads, samples } = noisyStream("cc11xx", [1, 255, 40], 0.2);
  const hex = payloads.map(toHex);
  const bytes = Int8Array.from(samples, (sample) => -24 * sample);
  const found = python(
    `[[bytes(codec.create_sender()(bytes.fromhex(each))).hex() for each in given["hex"]],
      [[each.payload.hex(), *each[1:4]] for each in codec.deframe(np.int8(given["bytes"]))],
      refusal(codec.create_sender(), bytes(256)), refusal(codec.deframe, np.uint8([1, 0]))]`,
    { hex, bytes: [...bytes] },
  );
  const receive = createReceiver("cc11xx");
  expect(found).toEqual([
    payloads.map((payload) => toHex(createSender("cc11xx")(payload))),
    [...receive(bytes), ...receive.finish()].map(({ position, corrected }, at) => [
      hex[at],
      position,
      true,
      corrected,
    ]),
    expect.stringContaining("256 bytes"),
    expect.stringContaining("signed"),
  ]);
  const input = Float32Array.from(samples, (sample) => -1e-4 * sample);
  const printed = execFileSync(PYTHON, ["examples/gateway.py", "build/libdemo.so", "-"], { cwd, input });
  expect(`${printed}`).toBe(`${hex.join("\n")}\n`);
});

const plain = ({ message, ok, iterations }) => [toHex(message), ok, iterations];

test("a vector codec encodes, quantises and decodes as the model does", async (context) => {
  const { python } = await build(context, "ccsds-tc128", process.arch === "x64" ? "avx2" : "c99");
  const model = createCodec("ccsds-tc128");
  const frames = noisyFrames("ccsds-tc128", 60, 0.8);
  const llrs = frames.map(({ samples }, at) =>
    [...samples].map((sample) => sample * [3, 0.02, 1, 9, 50][at % 5]),
  );
  const messages = frames.map(({ message }) => [...message]);
  const decoded = llrs.map((frame) => plain(model.decode(model.quantise(frame))));
  const found = python(
    `{"encoded": [bytes(codec.encode(bytes(each))).hex() for each in given["messages"]],
      "batch": [bytes(row).hex() for row in codec.encode_batch(np.array(given["messages"]))],
      "halves": codec.quantise(np.array([0.5, -0.5, 1.5, 0.49, -np.inf]) / codec.llr_scale).tolist(),
      "single": [plain(codec.decode(codec.quantise(each))) for each in given["llrs"]],
      "strided": [plain(each) for each in codec.decode_batch(np.asfortranarray(codec.quantise(given["llrs"])))],
      "floats": [plain(codec.decode_llrs(each)) for each in given["llrs"]],
      "hard": [plain(codec.decode_hard(np.packbits(np.array(each) < 0))) for each in given["llrs"]],
      "refusals": [refusal(codec.decode, np.ones(128)), refusal(codec.decode, [300] * 128), refusal(codec.encode, b"a"),
                   refusal(codec.decode_batch, np.ones((128, 2), np.int8)), refusal(codec.quantise, [np.nan])]}`,
    { messages, llrs },
  );
  const encoded = frames.map(({ message }) => toHex(model.encode(message)));
  expect(found).toEqual({
    encoded,
    batch: encoded,
    halves: [1, -1, 2, 0, -model.llrMax],
    single: decoded,
    strided: decoded,
    floats: llrs.map((frame) => plain(model.decodeLlrs(frame))),
    hard: llrs.map((frame) => plain(model.decodeHard(packSigns(frame)))),
    refusals: [/quantise/, /-128 to 127/, /length 1,/, /length 2,/, /not a number/].map((text) =>
      expect.stringMatching(text),
    ),
  });
});

test("a code that is shortened at run time takes any length", async (context) => {
  const code = "rs:n=40,k=32,length=any";
  const { python } = await build(context, code, "c99");
  const sent = createCodec(code).encode(Buffer.from("hello"));
  const expression = `[bytes(codec.encode(b"hello")).hex(), plain(codec.decode_hard(given)),
    plain(codec.decode_llrs(1.0 - 2.0 * np.unpackbits(np.uint8(given)))), refusal(codec.decode_hard, bytes(8))]`;
  const hello = ["68656c6c6f", true, 1];
  expect(python(expression, [...sent.with(2, 0)])).toEqual([
    toHex(sent),
    hello,
    hello,
    expect.stringContaining("length 8"),
  ]);
});
