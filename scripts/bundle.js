// Joins the command line's hundreds of modules into a few files, which halves the time that it takes to start.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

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
  packages: "external",
});
