import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../targets/package-root.ts";

const MAY_IMPORT = {
  src: ["src"],
  targets: ["targets", "src"],
  generator: ["generator", "targets", "src"],
  playground: ["playground", "generator", "targets", "src"],
  cli: ["cli", "generator", "targets", "src"],
};

const importsBelow = (folders) =>
  folders
    .flatMap((folder) =>
      readdirSync(packagePath(folder), { recursive: true }).map(
        (path) => `${folder}/${path.replaceAll("\\", "/")}`,
      ),
    )
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) =>
      [
        ...readFileSync(packagePath(file), "utf8").matchAll(
          /(?:^(?:import|export|\}) [^"\n]*from |\bimport\()"([^"]+)"/gm,
        ),
      ].map(([, name]) => ({
        file,
        imported: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
        local: name.startsWith("."),
      })),
    );

const IMPORTS = importsBelow(Object.keys(MAY_IMPORT));

const layerOf = (path) => path.split("/")[0];

test("imports run one way: cli, generator, targets, src", () => {
  const local = IMPORTS.filter(({ local }) => local);
  expect(local.length).toBeGreaterThan(100);
  expect(
    local.filter(({ file, imported }) => !MAY_IMPORT[layerOf(file)].includes(layerOf(imported))),
  ).toEqual([]);
});

/**
 * The imports that lie on a circle. Each joins two entries of the deepest folder that holds both its ends, so a
 * circle of files, or of folders at any depth, shows as a circle among siblings.
 */
function onCircles(imports) {
  const edges = imports.map(({ file, imported }) => {
    const ends = [file.split("/"), imported.split("/")];
    const depth = ends[0].findIndex((part, index) => part !== ends[1][index]) + 1;
    const [from, to] = ends.map((parts) => parts.slice(0, depth).join("/"));
    return { from, to, text: `${file} -> ${imported}` };
  });
  const next = new Map();
  for (const { from, to } of edges) next.set(from, (next.get(from) ?? new Set()).add(to));
  const reaches = (start, goal) => {
    const seen = new Set([start]);
    for (const entry of seen) for (const other of next.get(entry) ?? []) seen.add(other);
    return seen.has(goal);
  };
  return edges.filter(({ from, to }) => reaches(to, from)).map(({ text }) => text);
}

test("a circle of folders is found, though its files form none", () => {
  const imports = [
    { file: "src/x/a/one.ts", imported: "src/x/b/one.ts" },
    { file: "src/x/b/two.ts", imported: "src/x/a/two.ts" },
    { file: "src/x/c.ts", imported: "src/x/a/two.ts" },
  ];
  expect(onCircles(imports)).toEqual([
    "src/x/a/one.ts -> src/x/b/one.ts",
    "src/x/b/two.ts -> src/x/a/two.ts",
  ]);
});

test("no files or folders import each other in a circle, even for types", () => {
  expect(onCircles(IMPORTS.filter(({ local }) => local))).toEqual([]);
});

test("the core knows of no channel and no family", () => {
  const fromCore = IMPORTS.filter(({ file, local }) => local && file.startsWith("src/core/"));
  expect(fromCore.filter(({ imported }) => !/^src\/(core|math|input)\//.test(imported))).toEqual([]);
});

test("the model uses no module of Node", () => {
  expect(
    IMPORTS.filter(({ file, imported }) => layerOf(file) === "src" && imported.startsWith("node:")),
  ).toEqual([]);
});

test("the generator uses Node only where it builds code, runs it, or reads a matrix for the library", () => {
  const files = IMPORTS.filter(({ imported }) => imported.startsWith("node:")).map(({ file }) => file);
  expect(
    files.filter((file) => /^generator\/(?!simulation\/|runtime\/|compile\/lift\/|library\/disk)/.test(file)),
  ).toEqual([]);
});

test("the model's tests need no build, compiler or command line", () => {
  const imports = importsBelow(["test/model", "test/support"]);
  const used = new Set(imports.map(({ file }) => file).filter((file) => file.startsWith("test/model/")));
  for (const file of used) for (const line of imports) if (line.file === file) used.add(line.imported);
  const heavy = /^(cli\/|generator\/|node:child_process|test\/support\/cli)/;
  const found = imports.filter(({ file, imported }) => used.has(file) && heavy.test(imported));
  expect(found.map(({ file, imported }) => `${file} -> ${imported}`)).toEqual([]);
});

test("no code tests a decoder's name, which its descriptor alone holds", () => {
  const files = new Set(IMPORTS.map(({ file }) => file));
  const tested = /\bdecoder(\.name)? [!=]== ("|[A-Z_]+\.name)|switch \([\w.]*\bdecoder\)/;
  expect([...files].filter((file) => tested.test(readFileSync(packagePath(file), "utf8")))).toEqual([]);
});

test("every package that the product imports is installed with it", () => {
  const { dependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  // Kernels are lifted, and the playground is bundled, when the package is built.
  const atRunTime = IMPORTS.filter(
    ({ file, local, imported }) =>
      !local && !imported.startsWith("node:") && !/^(generator\/compile\/lift|playground)\//.test(file),
  );
  const packages = atRunTime.map(({ imported }) => /^(@[^/]+\/)?[^/]+/.exec(imported)[0]);
  expect([...new Set(packages)].sort()).toEqual(Object.keys(dependencies).sort());
});
