import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createCodec } from "../../src/index.ts";
import { fromHex, toHex, unpackBits } from "../../src/math/algebra/bits.ts";
import { CLI, parityforge, scratch } from "../support/cli.ts";

const MESSAGE = "0123456789abcdef";
const CODEWORD = createCodec("ccsds-tc128").encode(fromHex(MESSAGE));
const SIGNS = [...unpackBits(CODEWORD, 128)].map((bit) => 1 - 2 * bit);
const decode = (input, ...flags) => parityforge(["decode", "ccsds-tc128", ...flags], { input });

test("encode pads a short last frame only when asked, and leaves the old output otherwise", (context) => {
  const folder = scratch(context);
  const out = join(folder, "out.bin");
  writeFileSync(out, "old");
  const input = fromHex(`${MESSAGE}01`);
  expect(parityforge(["encode", "ccsds-tc128", "-o", out], { input }).status).toBe(2);
  expect([readdirSync(folder), readFileSync(out, "utf8")]).toEqual([["out.bin"], "old"]);
  expect(parityforge(["encode", "ccsds-tc128", "-o", out, "--pad"], { input }).status).toBe(0);
  expect(toHex(readFileSync(out))).toMatch(new RegExp(`^${toHex(CODEWORD)}0100000000000000.{16}$`));
});

test("decode gives its best guess for a hopeless frame, reports each frame, and exits 1", (context) => {
  const report = join(scratch(context), "report.jsonl");
  const noisy = SIGNS.map((sign, bit) => (bit % 50 === 0 ? -sign : 3 * sign));
  const hopeless = SIGNS.map((_, bit) => 5 * Math.sin(bit * bit + 1));
  const { status, stdout, stderr } = decode(`${noisy}\n${hopeless}\n`, "--format", "llr", "--report", report);
  expect([status, stdout]).toEqual([1, expect.stringMatching(new RegExp(`^${MESSAGE}\n.{16}\n$`))]);
  expect(stderr).toContain("1 of 2 frames");
  expect(
    readFileSync(report, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { frame: 1, status: "ok", bitsCorrected: 3 },
    { frame: 2, status: "failed", bitsCorrected: null },
  ]);
});

test("decode inverts and scales raw samples, or hands them to a channel's detector", () => {
  const faint = Float32Array.from(SIGNS, (sign, bit) => (bit === 9 ? 0.004 : -0.01) * sign);
  expect(toHex(decode(faint, "--format", "f32", "--invert", "--scale", "400").bytes)).toBe(MESSAGE);
  expect(
    toHex(decode(faint, "--format", "f32", "--invert", "--scale", "100", "--channel", "awgn:ebn0=4").bytes),
  ).toBe(MESSAGE);
});

test("a frame is answered while the pipe is still open", async () => {
  const child = spawn(process.execPath, [CLI, "decode", "ccsds-tc128", "--format", "hex"]);
  child.stdin.write(`${toHex(CODEWORD)}\n`);
  expect(`${await once(child.stdout, "data")}`).toBe(`${MESSAGE}\n`);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("Ctrl-C on an open pipe keeps the frames so far", async (context) => {
  const out = join(scratch(context), "out.txt");
  const child = spawn(process.execPath, [
    CLI,
    "decode",
    "ccsds-tc128",
    "--format",
    "hex",
    "-o",
    out,
    "--report",
    "-",
  ]);
  child.stdin.write(`${toHex(CODEWORD)}\n0123`);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(readFileSync(out, "utf8")).toBe(`${MESSAGE}\n`);
});

test("--find picks a packet out of a stream of bits, inverted and off the byte boundary", () => {
  const code = "packet:code=ccsds-tc128";
  const packet = unpackBits(createCodec(code).encode(Buffer.from("hello!")), 160).map((bit) => 1 - bit);
  const find = (input) =>
    parityforge(["decode", code, "--find", "--format", "bits", "--output-format", "bytes"], { input });
  expect(find(`101${packet.join("")}00`)).toMatchObject({ status: 0, stdout: "hello!" });
  expect(find("10".repeat(200))).toMatchObject({ status: 1, stdout: "" });
});
