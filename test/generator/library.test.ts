import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyFolders, clashIn, planFolder } from "../../cli/folder/write.ts";
import { printFiles } from "../../generator/folder/files.ts";
import { parseManifest } from "../../generator/folder/manifest.ts";
import { design, generate, InputError, size } from "../../generator/index.ts";
import { parityforge, parityforgeJson, scratch } from "../support/cli.ts";
import { designOf } from "../support/emitted.ts";

test("generate() gives the files and the report of the command", async (context) => {
  const folder = scratch(context);
  const flags = "--target stm32l031 --name up --iterations 7 --license MIT --out".split(" ");
  const json = parityforgeJson(["generate", "ccsds-tc128", ...flags, folder]);
  const options = { target: "stm32l031", name: "up", iterations: 7, license: "MIT" };
  const { files, ...report } = await generate("ccsds-tc128", options);
  expect(json).toMatchObject({ ...report, files: Object.keys(files).sort() });
  for (const [path, text] of Object.entries(files))
    expect(readFileSync(join(folder, path), "utf8"), path).toBe(text);
});

test("a matrix is given by content, or read from the disk", async (context) => {
  const path = join(scratch(context), "h.txt");
  const matrix = "1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n";
  writeFileSync(path, matrix);
  const options = { target: "c99", name: "h", role: "encoder" };
  const given = await generate("h.txt", { ...options, files: { "h.txt": matrix } });
  expect([given.messageBits, given.codeId]).toEqual([4, (await generate(path, options)).codeId]);
});

test("bad options are refused by name", async () => {
  await expect(generate("ft8", { target: "avr" })).rejects.toThrow(/options\.name/);
  await expect(generate("ft8")).rejects.toThrow(InputError);
  await expect(size("ft8", { target: "avr", ram: "2k" })).rejects.toThrow(/options\.ram/);
  await expect(size("ft8", { target: "avr", iteration: 3 })).rejects.toThrow(/Did you mean "iterations"/);
  await expect(design({ target: "avr", messageBits: 64, rate: 2 })).rejects.toThrow(/options\.rate/);
});

test.for([
  [{ name: "a__b" }, /C\+\+ reserves/],
  [{ name: "x_" }, /C\+\+ reserves/],
  [{ name: "Stream" }, /Arduino/],
  [{ name: "binary" }, /Arduino/],
  [{ name: "lora" }, /Zephyr/],
  [{ name: "up", libraryVersion: "2026.01.05" }, /semantic/],
  [{ name: "up", libraryVersion: "1.0.0-rc.01" }, /semantic/],
])("%j is refused for a new folder, and a stored one keeps it", async ([given, cause], context) => {
  const options = { target: "avr", role: "encoder", ...given };
  await expect(generate("hamming:m=3", options)).rejects.toThrow(cause);
  const folder = scratch(context);
  expect(clashIn(folder, options)).toMatch(cause);
  const files = await printFiles(designOf("hamming:m=3", options));
  applyFolders(planFolder(folder, files));
  expect(parseManifest(files.get("parityforge.json")).options.name).toBe(given.name);
  expect(clashIn(folder, options)).toBeUndefined();
});

test("link prints both ends as JSON, and a link file keeps a name that a flag may not give", (context) => {
  const cwd = scratch(context);
  writeFileSync(
    join(cwd, "parityforge.yaml"),
    "name: lora\ncode: ccsds-tc128\ndevice: nrf52840\nserver: c99\n",
  );
  expect(parityforge(["link", "--name", "Stream"], { cwd }).status).toBe(2);
  expect(parityforgeJson(["link"], { cwd })).toMatchObject({
    messageBits: 48,
    device: { target: "nrf52840", parts: [{ role: "encoder" }] },
    server: { target: "c99", parts: [{ role: "decoder" }] },
  });
});
