// What users stored with a release must open in every later one. The tests of each format read the other samples.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { packagePath } from "../../targets/package-root.ts";
import { parityforge, parityforgeJson, scratch } from "../support/cli.ts";
import { needTarget } from "../support/emitted.ts";

const FOLDERS = readdirSync(packagePath("test", "samples")).filter((name) => /^folders-\d+\.zip$/.test(name));

test.for(FOLDERS)("the emitted folders in %s still verify, and still give their vectors", (name, context) => {
  needTarget(context, { target: "cortex-m0" });
  const cwd = scratch(context);
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(packagePath("test", "samples", name))))) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), bytes);
  }
  expect(readdirSync(cwd).sort()).toEqual(["device", "server"]);
  for (const folder of readdirSync(cwd)) {
    const { ok, outdated } = parityforgeJson(["verify", folder, "--frames", 4], { cwd });
    expect(ok, folder).toBe(true);
    if (folder === "device") expect(outdated).toContain("radio_find");
    const { codeId } = JSON.parse(readFileSync(join(cwd, folder, "parityforge.json")));
    expect(JSON.parse(parityforge(["vectors", folder, "--frames", 1], { cwd }).stdout).codeId).toBe(codeId);
  }
});
