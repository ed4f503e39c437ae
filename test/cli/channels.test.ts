import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { createCodec, simulate } from "../../src/index.ts";
import { toHex, unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { parityforge, parityforgeJson, scratch } from "../support/cli.ts";

const CODE = "marker:code=ccsds-tc256";
const INDEL = "indel:ins=0.01,del=0.01";
const codec = createCodec(CODE, { channel: INDEL });
const messages = [1, 2, 3].map((seed) => new Random(seed).bits(128));
const hex = messages.map((message) => `${toHex(message)}\n`).join("");
const frames = messages.map((message) => unpackBits(codec.encode(message), codec.sentBits).join(""));
/** Two bits lost, and then one gained. */
const drifted = frames.map(
  (frame) => `${frame.slice(0, 50)}${frame.slice(51, 150)}${frame.slice(151, 250)}1${frame.slice(250)}`,
);
const signs = (bits) => Array.from(bits, (bit) => 1 - 2 * bit);
const decode = (input, ...flags) =>
  parityforge(["decode", CODE, "--channel", INDEL, "--output-format", "hex", ...flags], { input });

test("decode takes a frame of any length on each line, and names one that drifts too far", () => {
  const { status, stdout, stderr } = decode(
    [drifted[0], frames[1].slice(40), drifted[2]].join("\n"),
    "--format",
    "bits",
  );
  expect([status, stdout]).toEqual([1, hex.replace(toHex(messages[1]), "0".repeat(32))]);
  expect(stderr).toMatch(/Frame 2 failed to decode: 300 bits arrived, a drift of 40 from the 340 expected/);
});

test("decode finds frames in a stream that starts anywhere, and reports their places", (context) => {
  const report = join(scratch(context), "report");
  const { stdout, stderr } = decode(
    drifted.join("").slice(100).replace(/.{77}/g, "$&\n"),
    "--format",
    "bits",
    "--stream",
    "--report",
    report,
  );
  expect(stdout).toBe(hex.slice(33));
  expect(stderr).toMatch(/Samples 0 to 23\d hold no whole frame/);
  const places = readFileSync(report, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).position);
  expect(Math.abs(places[0] - 239) + Math.abs(places[1] - 578)).toBeLessThan(6);
});

test("a stream that is read as lines points to --stream", () => {
  expect(decode(drifted.join(""), "--format", "bits").stderr).toMatch(/give --stream/);
});

test("inspect bounds a capacity that is not known", () => {
  expect(parityforgeJson(["channel", "inspect", "deletion:p=0.11"])).toMatchObject({
    capacityLow: expect.closeTo(0.5, 3),
    capacityHigh: expect.closeTo(0.89, 6),
  });
});

test("raw bytes, with their padding, are a stream", () => {
  expect(decode(codec.encodeBatch(Buffer.concat(messages)))).toMatchObject({
    status: 0,
    stdout: hex,
    stderr: "",
  });
});

test("the library receives frames and streams, and refuses bits and too much drift", () => {
  expect(codec.receive(signs(drifted[0]))).toMatchObject({ ok: true, message: messages[0] });
  const stream = codec.openReceiver();
  expect([...stream.push(signs(drifted.join(""))), ...stream.finish()].map(({ message }) => message)).toEqual(
    messages,
  );
  expect(() => codec.receive(signs(frames[0].slice(40)))).toThrow(/a drift of 40/);
  expect(() => codec.receive(Array.from(frames[0], Number))).toThrow(/look like bits/);
  expect(() => createCodec(CODE).receive([])).toThrow(/needs a channel/);
});

test("on these channels an LDPC code defaults to sum-product, in the library and in simulate alike", () => {
  const channel = "fading:snr=3,run=30";
  const expected = { decoder: "sum-product", iterations: 200 };
  expect(createCodec("ccsds-tc128", { channel }).settings).toMatchObject(expected);
  expect(simulate("ccsds-tc128", { channel, frames: 1 }).decoder).toMatchObject(expected);
  expect(createCodec("ccsds-tc128", { channel, offset: 1 }).settings.decoder).toBe("min-sum");
});

test("a trace that `channel apply` records is fitted, and replayed by simulate", (context) => {
  const trace = join(scratch(context), "errors.txt");
  const channel = "gilbert-elliott:good=0.001,bad=0.3,good-run=300,bad-run=20";
  writeFileSync(
    trace,
    parityforge(["channel", "apply", "ccsds-tc512", "--channel", channel], { input: Buffer.alloc(64 * 100) })
      .stdout,
  );
  const { flips, bits } = parityforgeJson(["channel", "fit", trace]);
  expect([bits, flips[1]]).toEqual([51_200, expect.closeTo(0.3, 1)]);
  // This code corrects nothing, so a frame of it is wrong exactly where its piece of the trace is.
  const replay = ["--channel", `trace:file=${trace}`, "--frames", 100, "--workers", 1];
  const { points } = parityforgeJson(["simulate", "sparsifier:n=512,p1=0.5", ...replay]);
  const spoilt = readFileSync(trace, "utf8")
    .split("\n")
    .filter((line) => line.includes("1"));
  expect(points[0].frameErrors).toBe(spoilt.length);
});

test("link puts the packet inside the markers, and its server receives what drifted", async (context) => {
  const folder = scratch(context);
  const flags = [
    "--code",
    CODE,
    "--channel",
    INDEL,
    "--name",
    "radio",
    "--device",
    "cortex-m0",
    "--payload",
    10,
  ];
  const { stdout } = parityforge(["link", ...flags], { cwd: folder });
  const [, recipe] = /The CODE is '(.*)'/.exec(stdout);
  expect(recipe).toMatch(/^marker:code=\(packet:.*sync=none\)/);
  const server = await (await import(pathToFileURL(join(folder, "server", "index.js")).href)).load();
  const payload = messages[0].slice(0, 10);
  const sent = signs(unpackBits(createCodec(recipe).encode(payload), server.sentBits));
  expect(server.receive(sent.toSpliced(30, 1).toSpliced(200, 1))).toMatchObject({
    ok: true,
    message: payload,
  });
  expect(() => server.receive(sent.slice(60))).toThrow(/drift past the limit/);
});

test("decode takes the samples that `channel apply` writes for PAM", () => {
  const flags = ["rs:n=15,k=12", "--channel", "pam:snr=40"];
  const { bytes: input } = parityforge(["encode", flags[0]], { input: "hello!" });
  const samples = parityforge(["channel", "apply", ...flags, "--output-format", "f32"], { input }).bytes;
  expect(parityforge(["decode", ...flags, "--format", "f32"], { input: samples }).stdout).toBe("hello!");
});
