// Blocks of frames through the emitted kernels give what the library gives, a frame at a time.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Search } from "../../cli/frames/search.ts";
import { createCodec, createReceiver } from "../../src/index.ts";
import { packSigns, toHex } from "../../src/math/algebra/bits.ts";
import { parityforge, scratch } from "../support/cli.ts";
import { needTarget } from "../support/emitted.ts";
import { noisyFrames, noisyStream } from "../support/signals.ts";

const codec = createCodec("ft8");
const SCALES = [3.5, 1, 0.01, 9, 60, Infinity];
const FLOATS = noisyFrames("ft8", 300, 0.75).map(({ samples }, frame) =>
  Float32Array.from(samples, (sample) => sample * SCALES[frame % SCALES.length]),
);
const BYTES = FLOATS.map((frame) =>
  Int8Array.from(frame, (value) => Math.max(-128, Math.min(127, 4 * value))),
);
const join8 = (frames) => Buffer.concat(frames.map(({ buffer }) => new Uint8Array(buffer)));

const INPUTS = {
  f32: [join8(FLOATS), FLOATS.map(codec.decodeLlrs)],
  "f32 --invert --scale 0.5": [
    join8(FLOATS.map((frame) => frame.map((value) => -2 * value))),
    FLOATS.map((frame) => codec.decode(codec.quantise(frame))),
  ],
  i8: [join8(BYTES), BYTES.map((frame) => codec.decode(frame.map((value) => Math.max(-127, value))))],
  bytes: [join8(FLOATS.map(packSigns)), FLOATS.map(packSigns).map(codec.decodeHard)],
};

test.for([...Object.keys(INPUTS).map((format) => ["native", format]), ["wasm", "f32"], ["model", "i8"]])(
  "%s, %s",
  ([engine, format], context) => {
    if (engine === "native") needTarget(context, { target: "c99" });
    const [input, expected] = INPUTS[format];
    const cwd = scratch(context);
    writeFileSync(join(cwd, "in"), input);
    const command = `decode ft8 in --engine ${engine} --output-format hex --report report --format ${format}`;
    const { stdout, stderr } = parityforge(command.split(" "), { cwd });
    expect(stderr).not.toContain("passing over");
    expect(stdout).toBe(expected.map(({ message }) => `${toHex(message)}\n`).join(""));
    const report = readFileSync(join(cwd, "report"), "utf8").trim().split("\n").map(JSON.parse);
    expect(report.map(({ status, iterations }) => [status === "ok", iterations])).toEqual(
      expected.map(({ ok, iterations }) => [ok, iterations]),
    );
  },
);

test("the frames before a NaN are written, and its place is named", (context) => {
  needTarget(context, { target: "c99" });
  const input = join8(FLOATS.map((frame, at) => (at === 200 ? frame.with(5, Number.NaN) : frame)));
  const { status, bytes, stderr } = parityforge("decode ft8 --format f32 --engine native".split(" "), {
    input,
  });
  expect([status, bytes.length, stderr]).toEqual([
    2,
    200 * codec.messageBytes,
    expect.stringContaining("frame 201: sample 6 is NaN"),
  ]);
});

const LINK = "cc11xx";
const STREAM = noisyStream(LINK, [1, 255, 20, 7], 0.25);

test.for([
  ["native", "i8", Int8Array.from(STREAM.samples, (sample) => -24 * sample)],
  ["native", "f32", STREAM.samples.map((sample) => 1e6 * sample)],
  ["wasm", "f32", STREAM.samples],
])("--find on %s gives the model's packets and report, from %s", ([engine, format, input], context) => {
  if (engine === "native") needTarget(context, { target: "c99" });
  const cwd = scratch(context);
  const find = (name) =>
    parityforge(`decode ${LINK} --find --format ${format} --engine ${name} -o out --report -`.split(" "), {
      input,
      cwd,
    });
  expect(find("model").stdout).toBe(find(engine).stdout);
  expect(readFileSync(join(cwd, "out"))).toEqual(Buffer.concat(STREAM.payloads));
});

test("a kernel that takes over within a packet loses none and repeats none", async () => {
  const deframer = () => {
    const receive = createReceiver(LINK);
    return { push: receive, finish: receive.finish };
  };
  const engine = { kernel: undefined, expect() {}, spent() {} };
  const search = new Search(deframer(), engine, undefined);
  async function* pieces() {
    yield [STREAM.samples.subarray(0, 1500)];
    engine.kernel = deframer();
    yield [STREAM.samples.subarray(1500)];
  }
  const packets = [];
  for await (const batch of search.packetsIn(pieces())) packets.push(...[...batch].flat());
  expect([...packets, ...search.finish()].map(({ payload }) => payload)).toEqual(STREAM.payloads);
});
