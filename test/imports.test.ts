import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../targets/package-root.ts";

const MAY_IMPORT = {
  src: ["src"],
  targets: ["targets", "src"],
  generator: ["generator", "targets", "src"],
  cli: ["cli", "generator", "targets", "src"],
};

const IMPORTS = Object.keys(MAY_IMPORT)
  .flatMap((layer) =>
    readdirSync(packagePath(layer), { recursive: true }).map(
      (path) => `${layer}/${path.replaceAll("\\", "/")}`,
    ),
  )
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [
      ...readFileSync(packagePath(file), "utf8").matchAll(
        /(?:^(?:import|export|\}) [^"\n]*from |\bimport\()"([^"]+)"/gm,
      ),
    ].map(([statement, name]) => ({
      file,
      typeOnly: statement.startsWith("import type"),
      imported: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
      local: name.startsWith("."),
    })),
  );

const layerOf = (path) => path.split("/")[0];

test("imports run one way: cli, generator, targets, src", () => {
  const local = IMPORTS.filter(({ local }) => local);
  expect(local.length).toBeGreaterThan(100);
  expect(
    local.filter(({ file, imported }) => !MAY_IMPORT[layerOf(file)].includes(layerOf(imported))),
  ).toEqual([]);
});

test("the folders of the model import each other in no circle", () => {
  const folderOf = (path) =>
    path.split("/").length > 2 && layerOf(path) === "src" ? path.split("/")[1] : "";
  let edges = IMPORTS.filter(({ local, typeOnly }) => local && !typeOnly)
    .map(({ file, imported }) => [folderOf(file), folderOf(imported)])
    .filter(([from, to]) => from && to && from !== to);
  expect(edges.length).toBeGreaterThan(100);
  // What is left once edges that start or end a path are peeled away lies on a circle.
  for (let before = Infinity; edges.length < before; ) {
    before = edges.length;
    const [starts, ends] = [0, 1].map((side) => new Set(edges.map((edge) => edge[side])));
    edges = edges.filter(([from, to]) => ends.has(from) && starts.has(to));
  }
  expect([...new Set(edges.map((edge) => edge.join(" -> ")))]).toEqual([]);
});

test("the model uses no module of Node", () => {
  expect(
    IMPORTS.filter(({ file, imported }) => layerOf(file) === "src" && imported.startsWith("node:")),
  ).toEqual([]);
});

test("every package that the product imports is installed with it", () => {
  const { dependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  // Kernels are lifted when the package is built.
  const atRunTime = IMPORTS.filter(
    ({ file, local, imported }) =>
      !local && !imported.startsWith("node:") && !file.startsWith("generator/compile/lift/"),
  );
  const packages = atRunTime.map(({ imported }) => /^(@[^/]+\/)?[^/]+/.exec(imported)[0]);
  expect([...new Set(packages)].sort()).toEqual(Object.keys(dependencies).sort());
});
