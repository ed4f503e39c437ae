// The command `decode` on long files, by processor time, with its kernel in the cache. Start-up is counted.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI } from "../support/cli.ts";
import { HARNESS, prepare, SECONDS } from "./server/folders.ts";

const WIFI = "wifi-1944-1/2";
const FRAMES = 100_000;

/** The least of three runs. */
function processorSeconds(cwd, ...command) {
  const script = 'TIMEFORMAT="%U %S"; time "$@" > out 2> errors';
  const times = [0, 1, 2].map(() => {
    const { stderr } = spawnSync("bash", ["-c", script, "bash", ...command], { cwd, encoding: "utf8" });
    return stderr.split(" ").reduce((sum, seconds) => sum + Number(seconds), 0);
  });
  return Math.min(...times);
}

async function framedShare(report, root) {
  const { folder, frames, llrs, model, run, sources } = await prepare(root, WIFI, "avx2", {}, 2);
  run("cc", "-O2", "-Isrc", ...sources, join(HARNESS, "timer.c"), "-o", "timer");
  const copies = Math.ceil(FRAMES / frames);
  const floats = Float32Array.from(llrs, (llr) => llr / model.settings.llrScale);
  for (const [format, data] of Object.entries({ i8: llrs, f32: floats })) {
    for (let copy = 0; copy < copies; copy++) appendFileSync(join(folder, format), data);
    const decode = [process.execPath, CLI, "decode", WIFI, format, "--format", format];
    spawnSync(decode[0], [...decode.slice(1), "--engine", "native"], { cwd: folder, stdio: "ignore" });
    const seconds = processorSeconds(folder, ...decode);
    const alone = Number(run("./timer", "llrs", "batch", SECONDS).split(" ")[0]);
    report({
      what: `${WIFI}, decode of ${format}, share of the avx2 decoder's speed`,
      value: (alone * copies * frames) / seconds,
      timed: true,
      ...(format === "i8" && { atLeast: 1 / 3 }),
      note: `${copies * frames} frames in ${seconds.toFixed(2)} s`,
    });
    rmSync(join(folder, format));
  }
}

export default async function (report) {
  const root = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    await framedShare(report, root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
