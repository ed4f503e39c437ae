// Each page's `sh`, `js` and `python` blocks run in order in an empty folder. Blocks marked `text` are only shown.

import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { InputError, UnmetError, unlessRefused } from "../../src/input/errors.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { packagePath } from "../../targets/package-root.ts";
import { scratch, shell } from "../support/cli.ts";
import { designOf, needTarget } from "../support/emitted.ts";
import { PAGES, textOf } from "../support/manual.ts";
import { needTool } from "../support/needs.ts";

const RUNNERS = { sh: ["source", "sh"], js: ["node", "mjs"], python: ["/usr/bin/python3", "py"] };

const blocksOf = (page) =>
  Array.from(textOf(page).matchAll(/^```(sh|js|python)\n(.*?)^```/gms), ([, language, text]) => ({
    language,
    text,
  }));

test.for(PAGES.filter((page) => blocksOf(page).length > 0))("the commands in %s work", (page, context) => {
  for (const target of ["c99", "cortex-m0", "avr"]) needTarget(context, { target });
  needTool(context, "cmake", "cmake make");
  needTool(context, "/usr/lib/python3/dist-packages/numpy", "python3-numpy");
  const folder = scratch(context);
  for (const [index, { language, text }] of blocksOf(page).entries()) {
    const [runner, extension] = RUNNERS[language];
    writeFileSync(join(folder, `block${index}.${extension}`), text);
    const { status, stderr } = shell(`${runner} ./block${index}.${extension}`, folder);
    expect(status, `${text}\n${stderr}`).toBe(0);
  }
});

function anchorsOf(page) {
  const headings = textOf(page)
    .replace(/^```.*?^```/gms, "")
    .match(/^#+ .*/gm);
  return headings.map((line) =>
    line
      .replace(/^#+ /, "")
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link leads somewhere", () => {
  const links = PAGES.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
      page,
      to: file === "" ? page : join(dirname(page), file),
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(20);
  const broken = links.filter(
    ({ to, anchor }) => !existsSync(packagePath(to)) || (anchor && !anchorsOf(to).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`](${page})`))).toEqual([]);
});

test("the table of families is true", () => {
  const rows = textOf("docs/decoders.md")
    .split(/^## /m)
    .find((section) => section.startsWith("What runs where"))
    .match(/^\| \[.*/gm);
  const decoders = [...new Set(FAMILIES.flatMap((family) => family.decoders.map(({ name }) => name)))];
  const families = rows.map((row) => {
    const [[code], ...listed] = row
      .split("|")
      .slice(2, 6)
      .map((cell) => cell.match(/(?<=`)[^`\s,][^`\s]*(?=`)/g) ?? []);
    const resolved = resolveCode(code);
    const emits = (target, options) => {
      try {
        return designOf(code, { target, ...options }).parts.length;
      } catch (error) {
        if (error instanceof InputError || error instanceof UnmetError) return 0;
        throw error;
      }
    };
    expect(emits("c99", { role: "encoder" }) + emits("wasm", { role: "encoder" }), code).toBe(2);
    const found = { "1,1": [], "0,1": [], "0,0": [] };
    for (const decoder of decoders.filter((decoder) =>
      unlessRefused(() => resolved.createDecoder({ decoder })),
    ))
      found[["c99", "wasm"].map((target) => emits(target, { role: "decoder", decoder: { decoder } }))].push(
        decoder,
      );
    expect(
      Object.values(found).map((names) => names.sort()),
      code,
    ).toEqual(listed.map((names) => names.sort()));
    return resolved.family;
  });
  expect(new Set([...families, "concat", "packet", "link", "marker"]).size).toBeGreaterThanOrEqual(
    FAMILIES.length,
  );
});
