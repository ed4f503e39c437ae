import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { webAssemblyEngine } from "../../cli/compress/engine.ts";
import { LEAST_PRIOR } from "../../src/compression/compress/planes.kernel.ts";
import { createPlaneCoder, engineOf } from "../../src/compression/compress/planes.ts";
import { SpareReader, SpareWriter } from "../../src/compression/compress/spare.ts";
import { compressor, runStage } from "../../src/library/compression.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import { Random } from "../../src/math/random.ts";
import { dataPath, hasData, hasTool } from "../support/needs.ts";
import { afterLoss, packetsOf } from "../support/texts.ts";
import { usageOf } from "../support/usage.ts";

const CORPUS = ["bib", "book1", "geo", "news", "obj2", "world192.txt"];
const LOSS_TRIALS = 300;

/** Both commands, start-up included. Gives what each used. */
function roundTrip(path, folder, flags = []) {
  const usages = [
    usageOf(["compress", path, "-o", "packed", ...flags], folder),
    usageOf(["decompress", "packed", "-o", "copy"], folder),
  ];
  if (!readFileSync(path).equals(readFileSync(join(folder, "copy"))))
    throw new Error(`${path} came back wrong`);
  return usages.map((usage, index) => ({ ...usage, way: ["compress", "decompress"][index] }));
}

function bzip2Seconds(path, folder) {
  const script = 'TIMEFORMAT="%U %S"; time bzip2 -9 < "$0" > packed.bz2; time bzip2 -d < packed.bz2 > copy';
  const lines = spawnSync("bash", ["-c", script, path], { cwd: folder, encoding: "utf8" })
    .stderr.trim()
    .split("\n");
  return lines.map((line) => line.split(" ").reduce((sum, part) => sum + Number(part), 0));
}

function speeds(report, folder) {
  for (const name of CORPUS) {
    const path = dataPath("corpus", name);
    const kilobytes = statSync(path).size / 1000;
    const peer = hasTool("bzip2") ? bzip2Seconds(path, folder) : [];
    for (const [index, { way, seconds }] of roundTrip(path, folder).entries()) {
      const note = peer[index] && `bzip2: ${Math.round(kilobytes / peer[index])} kB/s`;
      report({ what: `${way} ${name}`, value: kilobytes / seconds, unit: "kB/s", atLeast: 20, note });
    }
  }
}

/** Full blocks of text, of six-bit noise, which has the most planes, and then of noise, which is stored. */
function memory(report, folder) {
  const random = new Random(1);
  const text = Buffer.concat(CORPUS.map((name) => readFileSync(dataPath("corpus", name))));
  const noise = random.bits(8 * 2 ** 26);
  const path = join(folder, "large");
  writeFileSync(
    path,
    Buffer.concat([Buffer.alloc(2 ** 22, text), noise.slice(-(2 ** 22)).map((byte) => byte & 63), noise]),
  );
  for (const { way, megabytes } of roundTrip(path, folder, ["--spare", 10]))
    report({ what: `${way} 75 MB with --spare 10: memory`, value: megabytes, unit: "MB", atMost: 500 });
}

/** Looks at each block of a plane after the model has passed it. */
function anatomy(report, name) {
  const sums = { bits: 0, coded: 0, information: 0, sent: 0 };
  const watched = (bytes) => {
    const coder = createPlaneCoder(bytes);
    const engine = engineOf(coder);
    const passNextBlock = () => {
      const [start, count] = [coder.tape.at, engine.passNextBlock()];
      for (const [index, slot] of coder.slots.subarray(0, count).entries()) {
        const [prior, bit] = [coder.priors[index], slot < 0 ? ~slot : coder.doping.bits[slot]];
        sums.information += Math.log2(1 + Math.exp((bit ? prior : -prior) / 8));
        if (Math.abs(prior) >= LEAST_PRIOR) sums.coded++;
      }
      sums.bits += count;
      sums.sent += coder.tape.at - start;
      return count;
    };
    return { ...engine, passNextBlock };
  };
  runStage(compressor({}, watched), readFileSync(dataPath("corpus", name)));
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  report({
    what: `${name}: planes as sent, over the model's information`,
    value: percent(sums.sent / sums.information - 1),
    note: `uncoded they would be ${percent(sums.bits / sums.information - 1)} over; ${percent(sums.coded / sums.bits)} of bits have a usable prior`,
  });
}

function losses(report, name, engine) {
  const plain = runStage(compressor({}, engine), readFileSync(dataPath("corpus", name)));
  const survives = (packets) => {
    try {
      return Buffer.compare(runStage(new SpareReader(), Buffer.concat(packets)), plain) === 0;
    } catch {
      return false;
    }
  };
  for (const spare of [10, 30]) {
    const file = runStage(new SpareWriter(spare, undefined), plain);
    const packets = packetsOf(file);
    const survived = (lose) => upTo(LOSS_TRIALS).filter((seed) => survives(lose(new Random(seed)))).length;
    const independent = survived((random) => packets.filter(() => 100 * random.uniform() >= spare));
    report({
      what: `${name}, --spare ${spare}: survives that loss, of ${LOSS_TRIALS}`,
      value: survived((random) => afterLoss(packets, spare, random)),
      atLeast: 0.99 * LOSS_TRIALS,
      note:
        `${independent} at independent losses; ${survived((random) => afterLoss(packets, spare + 5, random))} at ${spare + 5}%; ` +
        `${packets.length} packets, ${(file.length / plain.length).toFixed(2)} times the plain file`,
    });
  }
}

export default async function (report) {
  if (!hasData) throw new Error("no reference data. Set PARITYFORGE_DATA to its folder.");
  // This also fills the cache, so that no timing holds the compiler's.
  const engine = await webAssemblyEngine();
  const folder = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    speeds(report, folder);
    for (const name of ["bib", "obj2"]) anatomy(report, name);
    for (const name of ["bib", "book1"]) losses(report, name, engine);
    memory(report, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
