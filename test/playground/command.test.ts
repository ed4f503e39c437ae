import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startPlayground } from "../support/browser.ts";
import { CLI, parityforge, scratch } from "../support/cli.ts";

test("--out writes what is served, under relative addresses, and nothing else is served", async (context) => {
  const folder = scratch(context);
  const { address, stop } = await startPlayground(CLI);
  context.onTestFinished(stop);
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(parityforge(["playground", "--out", folder]).status).toBe(0);
  for (const path of ["index.html", ...readdirSync(join(folder, "assets")).map((name) => `assets/${name}`)]) {
    const served = Buffer.from(await (await fetch(address + path)).arrayBuffer());
    expect(served.equals(readFileSync(join(folder, path))), path).toBe(true);
  }
  expect(readFileSync(join(folder, "index.html"), "utf8")).not.toMatch(/(src|href)="(?!\.\/)/);
  expect((await fetch(`${address}package.json`)).status).toBe(404);
  expect(parityforge(["playground", "--port", new URL(address).port])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is in use/),
  });

  writeFileSync(join(folder, "index.html"), "my own page");
  expect(parityforge(["playground", "--out", folder]).status).toBe(2);
  expect(readFileSync(join(folder, "index.html"), "utf8")).toBe("my own page");
});
