import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parityforge, parityforgeJson, scratch } from "../support/cli.ts";

test("list gives the catalogue", () => {
  expect(parityforgeJson(["list", "FT8"])).toMatchObject([
    { code: "ft8-message" },
    { code: "ft8", messageBits: 91, sentBits: 174 },
  ]);
});

test("a converted code is the same code, and its circulants are found and drawn", (context) => {
  const cwd = scratch(context);
  expect(parityforge(["convert", "wifi-648-1/2", "-o", "h.mtx"], { cwd }).status).toBe(0);
  const {
    code: _code,
    format,
    ...fromFile
  } = parityforgeJson(["inspect", "h.mtx", "--svg", "h.svg"], { cwd });
  expect(format).toBe("mtx");
  expect(fromFile).toMatchObject({
    n: 648,
    m: 324,
    ones: 2376,
    rank: 324,
    k: 324,
    girth: 6,
    quasiCyclic: { z: 27 },
  });
  expect(parityforgeJson(["inspect", "wifi-648-1/2"])).toMatchObject(fromFile);
  expect(fromFile.encoder.instructions).toBeGreaterThan(0);
  const runs = readFileSync(join(cwd, "h.svg"), "utf8").matchAll(/\.5h(\d+)/g);
  expect([...runs].reduce((sum, [, length]) => sum + Number(length), 0)).toBe(2376);
});

test("a rank that would take too long is said to be not computed", (context) => {
  const cwd = scratch(context);
  const rows = Array.from({ length: 150_000 }, (_, row) => `${row + 1} 1\n`).join("");
  writeFileSync(
    join(cwd, "h"),
    `%%MatrixMarket matrix coordinate pattern general\n150000 200001 150000\n${rows}`,
  );
  expect(parityforgeJson(["inspect", "h"], { cwd })).toMatchObject({
    n: 200_001,
    rank: "not computed",
    girth: null,
  });
});

test("a file that cannot be read exits 2 and leaves no output", (context) => {
  const cwd = scratch(context);
  writeFileSync(join(cwd, "base"), "0 -1 2\n1 1 0\n");
  const { status, stderr } = parityforge(["convert", "base", "--to", "alist", "-o", "h"], { cwd });
  expect([status, existsSync(join(cwd, "h"))]).toEqual([2, false]);
  expect(stderr).toMatch(/base:1: .*--lift/);
  expect(parityforge(["inspect", "base", "--lift", 3], { cwd }).stdout).toMatch(/^message positions +0-2$/m);
});

test("the encoder's figures are those that size estimates", () => {
  const options = ["tiny-ra:k=256,rate=1/2", "--target", "attiny13"];
  const { flash, ram, tables } = parityforgeJson(["size", ...options, "--role", "encoder", "--estimate"]);
  expect(parityforgeJson(["inspect", ...options]).encoder).toMatchObject({ flash, ram, tables });
});

test("a rate-matched code says which column each sent bit is", () => {
  // TS 38.212, 5.4.2.2: two rows of 150, read by columns. The first 2Z bits are never sent.
  expect(parityforgeJson(["inspect", "nr-bg2-z4:e=300,qm=2"]).sentPositions.slice(0, 4)).toEqual([
    8, 158, 9, 159,
  ]);
});

test("a picture is not written under the name of another format", () => {
  expect(parityforge(["inspect", "ft8", "--svg", "h.png"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("SVG"),
  });
});

test("list names each family's decoders", () => {
  expect(parityforge(["list", "hamming"]).stdout).toMatch(/^classical +ml, syndrome, /m);
});
