// Joins the command line's hundreds of modules into a few files, which halves the time that it takes to start.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** Small packages that every command loads. Found and read one by one, they take a third of its start-up. */
const JOINED = [
  "@exodus/bytes",
  "@noble/hashes",
  "damerau-levenshtein",
  "fflate",
  "jstat",
  "npyjs",
  "pathe",
  "saxen",
  "yaml",
];

const require = createRequire(import.meta.url);
const dist = fileURLToPath(new URL("../dist", import.meta.url));
rmSync(`${dist}/bundle`, { recursive: true, force: true });
buildSync({
  absWorkingDir: dist,
  entryPoints: { main: "./cli/main.js", worker: "./generator/simulation/worker.js" },
  outdir: "bundle",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  // Its build for Node is CommonJS, of which nothing can be left out.
  alias: { yaml: join(dirname(require.resolve("yaml/package.json")), "browser", "index.js") },
  external: Object.keys(require("../package.json").dependencies).filter((name) => !JOINED.includes(name)),
});

function licenceOf(name) {
  const folder = require.resolve
    .paths(name)
    .map((modules) => `${modules}/${name}`)
    .find(existsSync);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8")}\n`;
}
writeFileSync(`${dist}/bundle/LICENSES.txt`, JOINED.map(licenceOf).join("\n"));
