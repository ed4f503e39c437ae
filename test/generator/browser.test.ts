import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { cFiles } from "../../generator/folder/c-files.ts";
import { packagePath } from "../../targets/package-root.ts";
import { designOf } from "../support/emitted.ts";

const ENTRY = `
import { design } from "./generator/choose/choose.ts";
import { cFiles } from "./generator/folder/c-files.ts";
import { printManifest } from "./generator/folder/manifest.ts";
import { captureCode } from "./src/registry/code-source.ts";
const chosen = design(captureCode("ccsds-tc128", () => undefined), { name: "demo", target: "cortex-m0" });
const files = cFiles(chosen);
give(Object.fromEntries(files), printManifest(chosen, files));`;

/** Supplies the package's files, and leaves empty the modules that build and run code. */
const WITHOUT_NODE = {
  name: "without-node",
  setup(bundler) {
    const filter = /^(node:|which$|xdg-basedir$|assemblyscript\/)|package-root\.ts$/;
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace: "supplied" }));
    bundler.onLoad({ filter: /./, namespace: "supplied" }, ({ path }) => ({
      contents: path.endsWith("package-root.ts")
        ? "export const readPackageFile = supply, packagePath = (...parts) => parts.join('/');"
        : "module.exports = {};",
    }));
  },
};

test("a bundle with no Node API, given the package's files, prints the same C", async () => {
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: packagePath() },
    bundle: true,
    write: false,
    plugins: [WITHOUT_NODE],
  });
  const given = [];
  runInNewContext(outputFiles[0].text, {
    TextEncoder,
    TextDecoder,
    Uint8Array,
    supply: (path) => readFileSync(packagePath(path), "utf8"),
    give: (...values) => given.push(...values),
  });
  const [files, manifest] = given;
  expect({ ...files }).toEqual(Object.fromEntries(cFiles(designOf("ccsds-tc128", { target: "cortex-m0" }))));
  expect(Object.keys(JSON.parse(manifest).files)).toEqual(expect.arrayContaining(Object.keys(files)));
});
