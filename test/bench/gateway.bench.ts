// The command `decode` on long files, by processor time, with its kernel in the cache. Start-up is counted.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSender } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { packagePath } from "../../targets/package-root.ts";
import { CLI } from "../support/cli.ts";
import { GR_SATELLITES } from "../support/gr-satellites/peer.ts";
import { hasTool } from "../support/needs.ts";
import { HARNESS, prepare, SECONDS } from "./server/folders.ts";

const WIFI = "wifi-1944-1/2";
const FRAMES = 100_000;
const PERIOD = 1_000_000;

/** The least of three runs. */
function processorSeconds(cwd, ...command) {
  const script = 'TIMEFORMAT="%U %S"; time "$@" > out 2> errors';
  const times = [0, 1, 2].map(() => {
    const { stderr } = spawnSync("bash", ["-c", script, "bash", ...command], { cwd, encoding: "utf8" });
    return stderr.split(" ").reduce((sum, seconds) => sum + Number(seconds), 0);
  });
  return Math.min(...times);
}

function decodeSeconds(folder, code, format, data, copies, ...flags) {
  const [node, ...words] = [process.execPath, CLI, "decode", code, "in", "--format", format, ...flags];
  for (let copy = 0; copy < copies; copy++) appendFileSync(join(folder, "in"), data);
  spawnSync(node, [...words, "--engine", "native"], { cwd: folder, stdio: "ignore" });
  const seconds = processorSeconds(folder, node, ...words);
  rmSync(join(folder, "in"));
  return seconds;
}

async function framedShare(report, root) {
  const { folder, frames, llrs, model, run, sources } = await prepare(root, WIFI, "avx2", {}, 2);
  run("cc", "-O2", "-Isrc", ...sources, join(HARNESS, "timer.c"), "-o", "timer");
  const copies = Math.ceil(FRAMES / frames);
  const floats = Float32Array.from(llrs, (llr) => llr / model.settings.llrScale);
  for (const [format, data] of Object.entries({ i8: llrs, f32: floats })) {
    const seconds = decodeSeconds(folder, WIFI, format, data, copies);
    const alone = Number(run("./timer", "llrs", "batch", SECONDS).split(" ")[0]);
    report({
      what: `${WIFI}, decode of ${format}, share of the avx2 decoder's speed`,
      value: (alone * copies * frames) / seconds,
      timed: true,
      ...(format === "i8" && { atLeast: 1 / 3 }),
      note: `${copies * frames} frames in ${seconds.toFixed(2)} s`,
    });
  }
}

/** Five packets in a million samples, and Gaussian noise between. */
function mostlyNoise(link) {
  const [random, send] = [new Random(1), createSender(link)];
  const signal = new Float64Array(PERIOD);
  for (let at = PERIOD / 10; at < PERIOD; at += PERIOD / 5) {
    const sent = send(random.bits(8 * 223));
    signal.set(
      Float64Array.from(unpackBits(sent, 8 * sent.length), (bit) => 1 - 2 * bit),
      at,
    );
  }
  return Int8Array.from(signal, (level) =>
    Math.max(-127, Math.min(127, Math.round(32 * (level + (level ? 0.3 : 1) * random.gaussian())))),
  );
}

function searchShare(report, folder, link, copies) {
  const samples = mostlyNoise(link);
  writeFileSync(join(folder, "period"), samples);
  const peer = execFileSync(
    "/usr/bin/python3",
    ["-B", packagePath("test", "support", "gr-satellites", "timing.py"), link, "period", `${copies}`],
    {
      cwd: folder,
      encoding: "utf8",
      env: { ...process.env, GR_SATELLITES_SUBMIT_TLM: "0" },
      maxBuffer: 2 ** 28,
    },
  );
  const [peerSeconds, peerPackets] = peer.trim().split("\n").at(-1).split(" ").map(Number);
  for (const [format, data] of Object.entries({ i8: samples, f32: new Float32Array(samples) })) {
    const seconds = decodeSeconds(folder, link, format, data, copies, "--find", "--output-format", "hex");
    const packets = readFileSync(join(folder, "out"), "latin1").split("\n").length - 1;
    report({
      what: `${link}, packets found in ${format}`,
      value: packets,
      atLeast: 5 * copies,
      note: `gr-satellites: ${peerPackets}`,
    });
    report({
      what: `${link}, decode --find of ${format}, share of gr-satellites' time`,
      value: seconds / peerSeconds,
      timed: true,
      atMost: 0.5,
      note: `${copies} M samples in ${seconds.toFixed(2)} s against ${peerSeconds.toFixed(2)} s`,
    });
  }
}

export default async function (report) {
  const root = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    if (hasTool(GR_SATELLITES)) {
      searchShare(report, root, "ax100-golay", 100);
      searchShare(report, root, "ccsds-concatenated", 20);
    } else console.log("  gr-satellites is missing. To install it: apt-get install gr-satellites");
    await framedShare(report, root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
