import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { schemeOf } from "../../../src/codes/fountain/transfer/scheme.ts";
import { FileSender } from "../../../src/codes/fountain/transfer/sender.ts";
import { Random } from "../../../src/math/random.ts";
import { packagePath } from "../../../targets/package-root.ts";
import { parityforge, scratch, shell } from "../../support/cli.ts";

const fileOf = (bytes, seed = 1) => Buffer.from(new Random(seed).bits(8 * bytes));
const packetsOf = (file, count, code = "raptor") => {
  const sender = new FileSender(file, schemeOf(code), 20, 1000);
  return Array.from({ length: count }, (_, number) => sender.packet(number));
};

test("the stored stream of version 1 is still written, and still read", () => {
  const sample = packagePath("test", "samples", "fountain-1.bin");
  const text = "Any few more than enough of these packets give back this sentence.\n";
  expect(parityforge(["fountain", "receive", sample]).stdout).toBe(text);
  const flags = ["--symbol-size", 8, "--block-symbols", 5, "--count", 30];
  const sorted = (stream) => stream.toString("hex").match(/.{80}/g).sort();
  expect(sorted(parityforge(["fountain", "send", "-", ...flags], { input: text }).bytes)).toEqual(
    sorted(fs.readFileSync(sample)),
  );
});

test("--stop-early does not settle for a small file that is whole before the wanted one", () => {
  const [wanted, stray] = [fileOf(2000), fileOf(20, 2)];
  const [first, ...rest] = packetsOf(wanted, 140);
  const input = Buffer.concat([first, ...packetsOf(stray, 12), ...rest]);
  const { bytes, stderr } = parityforge(["fountain", "receive", "--stop-early"], { input });
  expect(bytes).toEqual(wanted);
  expect(stderr).toContain("choose one with --id");
});

test("send and receive, through loss, repeats, damage and another file's packets", (context) => {
  const cwd = scratch(context);
  const run = (...args) => parityforge(["fountain", ...args], { cwd });
  const path = (...names) => join(cwd, ...names);
  fs.writeFileSync(path("image"), fileOf(10_000));
  expect(run("send", "image", "--symbol-size", 100, "--count", 150, "--out", "air").status).toBe(0);
  const names = fs.readdirSync(path("air"));
  expect(names).toHaveLength(150);
  expect(run("send", "image", "--out", "air")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not empty"),
  });
  for (const name of names.slice(0, 30)) fs.rmSync(path("air", name));
  for (const name of names.slice(30, 33)) fs.truncateSync(path("air", name), 60);
  for (const name of names.slice(40, 42)) fs.copyFileSync(path("air", name), path("air", `again-${name}`));
  // These come first, and are all that their file needs.
  for (const [number, packet] of packetsOf(fileOf(30, 2), 20).entries())
    fs.writeFileSync(path("air", `!${number}`), packet);
  const whole = run("receive", "air", "-o", "copy", "--json");
  expect(JSON.parse(whole.stdout)).toMatchObject({
    ok: true,
    accepted: 117,
    duplicate: 2,
    damaged: 3,
    foreign: 20,
  });
  expect(fs.readFileSync(path("copy"))).toEqual(fileOf(10_000));
  expect(run("receive", "air", "-o", "capped", "--max-size", "9k").status).toBe(2);
  for (const name of names.slice(120)) fs.rmSync(path("air", name));
  const short = run("receive", "air", "-o", "short");
  expect([short.status, short.stderr]).toEqual([1, expect.stringContaining("at least 13 more packets")]);
  expect(fs.readdirSync(cwd).sort()).toEqual(["air", "copy", "image"]);
});

test("a receiver can stop a stream that has no end", (context) => {
  const folder = scratch(context);
  fs.writeFileSync(join(folder, "image"), fileOf(5000));
  const script =
    "parityforge fountain send image --count 4e9 | parityforge fountain receive --stop-early | cmp - image";
  expect(shell(script, folder).status).toBe(0);
});
