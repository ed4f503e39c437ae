import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyFolders, chooseForFolder, planFolder } from "../../cli/folder/write.ts";
import { checkName } from "../../generator/choose/name.ts";
import { printFiles } from "../../generator/folder/files.ts";
import { designOfManifest, parseManifest } from "../../generator/folder/manifest.ts";
import { InputError } from "../../src/input/errors.ts";
import { captureCode } from "../../src/registry/code-source.ts";
import { parityforge, scratch, shell } from "../support/cli.ts";
import { needTool } from "../support/needs.ts";

const ALIST = Buffer.from(
  "7 3\n3 4\n2 2 3 2 1 1 1\n4 4 4\n1 3\n1 2\n1 2 3\n2 3\n1\n2\n3\n1 2 3 5\n2 3 4 6\n1 3 4 7\n",
);

async function generate(folder, options = {}, code = "ccsds-tc128") {
  const sourced = captureCode(code, (path) => (path.endsWith(".alist") ? ALIST : undefined));
  const { design } = await chooseForFolder(folder, sourced, { name: "demo", target: "c99", ...options });
  const change = planFolder(folder, await printFiles(design));
  applyFolders(change);
  return change;
}

function snapshot(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "latin1")]));
}

test("a second run changes nothing, even after a checkout with CRLF", async (context) => {
  const folder = scratch(context);
  await generate(folder);
  for (const [path, text] of Object.entries(snapshot(folder)))
    writeFileSync(join(folder, path), text.replaceAll("\n", "\r\n"));
  expect(await generate(folder)).toMatchObject({ written: [], removed: [] });
});

test("its own stale files go, and the user's stay", async (context) => {
  const folder = scratch(context);
  await generate(folder);
  writeFileSync(join(folder, "src", "mine.c"), "int mine;");
  await generate(folder, { name: "other", role: "encoder" });
  expect(readdirSync(join(folder, "src"))).toEqual([
    "mine.c",
    "other.h",
    "other_encoder.c",
    "other_python.c",
  ]);
});

test.for([
  ["src/demo.h", {}, "was edited"],
  ["src/demo_decoder.c", { role: "encoder" }, "was edited"],
  ["parityforge.json", {}, "was edited"],
  ["src/other.h", { name: "other" }, "was not written by parityforge"],
])("a user's %s is never lost", async ([path, options, cause], context) => {
  const folder = scratch(context);
  await generate(folder);
  appendFileSync(join(folder, path), "\n");
  const before = snapshot(folder);
  await expect(generate(folder, { decoder: { iterations: 9 }, ...options })).rejects.toThrow(
    `${path} ${cause}`,
  );
  expect(snapshot(folder)).toEqual(before);
});

test("nothing is written through a link, or left behind where a folder cannot be made", async (context) => {
  const folder = scratch(context);
  mkdirSync(join(folder, "a/src"), { recursive: true });
  symlinkSync(join(folder, "elsewhere"), join(folder, "a/src/demo.h"));
  await expect(generate(join(folder, "a"))).rejects.toThrow("was not written by parityforge");
  mkdirSync(join(folder, "b"));
  writeFileSync(join(folder, "b/extras"), "a file");
  await expect(generate(join(folder, "b"))).rejects.toThrow(InputError);
  expect([existsSync(join(folder, "elsewhere")), readdirSync(join(folder, "b"))]).toEqual([
    false,
    ["extras"],
  ]);
});

test("a manifest cannot name a file outside its folder", async (context) => {
  const folder = scratch(context);
  await generate(folder);
  const path = join(folder, "parityforge.json");
  writeFileSync(path, readFileSync(path, "utf8").replace('"src/demo.h"', '"../demo.h"'));
  await expect(generate(folder)).rejects.toThrow(InputError);
});

test("recorded choices outlast the defaults", async (context) => {
  const folder = scratch(context);
  await generate(folder);
  const path = join(folder, "parityforge.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  manifest.options.decoder.iterations = 7;
  writeFileSync(path, JSON.stringify(manifest));
  const { design } = await chooseForFolder(
    folder,
    captureCode("ccsds-tc128", () => undefined),
    { name: "demo", target: "c99" },
  );
  expect(design.parts[1].model.settings.iterations).toBe(7);
});

test("a folder holds its matrix, with no absolute path, and an odd file name stays in its comment", async (context) => {
  needTool(context, "cc", "gcc");
  const folder = scratch(context);
  await generate(folder, {}, "/home/user/odd*\n#error ??'\\.alist");
  const files = snapshot(folder);
  expect(Object.values(files).join()).not.toContain("/home/user");
  expect(designOfManifest(parseManifest(files["parityforge.json"])).code.messageBits).toBe(4);
  expect(shell("cc -std=c99 -Wall -Werror -Isrc src/*.c extras/*.c && ./a.out", folder)).toMatchObject({
    status: 0,
  });
});

test("the self-test and the golden vectors notice a changed table", async (context) => {
  needTool(context, "cc", "gcc");
  const folder = scratch(context);
  await generate(folder, { target: "avr" });
  const run =
    "cc -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror -Isrc src/*.c extras/*.c; ./a.out || echo failed";
  expect(shell(run, folder)).toMatchObject({ status: 0, stdout: "" });
  const path = join(folder, "src/demo_decoder.c");
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(
      /(= \{\s+\w+,\s+)(\w+)u/,
      (_, before, value) => `${before}${Number(value) ^ 1}u`,
    ),
  );
  expect(shell(run, folder).stdout).toBe("failed\n");
  const { frames } = JSON.parse(readFileSync(join(folder, "extras/vectors.json"), "utf8"));
  expect(frames.map(({ ok }) => ok)).toEqual(expect.arrayContaining([true, false]));
  expect(frames.some(({ llr }) => llr?.includes(-128))).toBe(true);
});

test.for(["9lives", "my-code", "int", "", "_x", "stdint", "é"])("the name %j is refused", (name) => {
  expect(() => checkName(name)).toThrow(InputError);
});

test("a WebAssembly folder passes its self-test, and --check sees a change of option", (context) => {
  const folder = scratch(context);
  const command = ["generate", "ft8", "--target", "wasm", "--name", "demo", "--out", folder];
  expect(parityforge(command).status).toBe(0);
  expect(shell("node extras/selftest.js", folder)).toMatchObject({ status: 0 });
  expect(parityforge([...command, "--check", "--iterations", "7"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("demo.wasm"),
  });
});
