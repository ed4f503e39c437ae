import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withWholeOutput } from "../../cli/compress/whole-output.ts";
import { compress } from "../../src/index.ts";
import { Random } from "../../src/math/random.ts";
import { parityforge, scratch, shell } from "../support/cli.ts";
import { madeUpText } from "../support/texts.ts";

test("the WebAssembly kernels write the model's bytes, and read them back through a pipe", (context) => {
  const cwd = scratch(context);
  const random = new Random(1);
  const data = Buffer.concat([
    madeUpText(50_000),
    new Uint8Array(50_000).map(() => random.below(1 + random.below(64))),
  ]);
  writeFileSync(join(cwd, "data"), data);
  const { status, stderr } = shell(
    "parityforge compress data -o data.pz; cat data.pz | parityforge decompress | cmp - data",
    cwd,
  );
  expect([status, stderr]).toEqual([0, ""]);
  const file = readFileSync(join(cwd, "data.pz"));
  expect(file.length, "long enough to be read in WebAssembly too").toBeGreaterThan(2 ** 15);
  expect(Buffer.compare(file, compress(data))).toBe(0);
});

test("a file whose end is damaged gives an error and no output, to a file or a pipe", (context) => {
  const cwd = scratch(context);
  const input = compress(madeUpText(500)).subarray(0, -1);
  for (const output of [[], ["-o", "out"]]) {
    const { status, stdout, stderr } = parityforge(["decompress", ...output], { cwd, input });
    expect([status, stdout, readdirSync(cwd)]).toEqual([2, "", []]);
    expect(stderr).toMatch(/standard input: the file is cut short/);
  }
});

test("with --spare, too few packets exit 1", () => {
  const { bytes } = parityforge(["compress", "--spare", 25, "--packet-size", 100], {
    input: madeUpText(3000),
  });
  expect(parityforge(["decompress"], { input: bytes.subarray(bytes.length / 4) }).stdout).toBe(
    `${madeUpText(3000)}`,
  );
  const { status, stderr } = parityforge(["decompress"], { input: bytes.subarray(-500) });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/too many packets are lost/)]);
});

test("output past what memory holds back still reaches a pipe whole and in order", async (context) => {
  const cwd = scratch(context);
  shell("mkfifo pipe; cat pipe > copy 2> /dev/null < /dev/null &", cwd);
  const pieces = [1, 2, 3].map((byte) => Buffer.alloc(4e6, byte));
  await withWholeOutput(join(cwd, "pipe"), async (write) => {
    for (const piece of pieces) await write(piece);
  });
  await expect
    .poll(() => Buffer.concat(pieces).equals(readFileSync(join(cwd, "copy"))), { timeout: 120_000 })
    .toBe(true);
});
