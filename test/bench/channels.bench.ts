import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { codecFiles } from "../../generator/folder/files.ts";
import { quantiseSamples } from "../../src/channels/plan.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { createCodec } from "../../src/library/codec.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { designOf, measureSize } from "../support/emitted.ts";

const INDEL = "indel:ins=0.02,del=0.02";

/** The emitted server, and frames that have been through the channel. */
async function serverFor(text, channel, decoder = {}, count = 8) {
  const design = designOf(text, { target: "wasm", role: "decoder", channel, decoder });
  const files = await codecFiles(design);
  const folder = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    writeFileSync(join(folder, "loader.mjs"), files.get("index.js"));
    const server = await (await import(pathToFileURL(join(folder, "loader.mjs")).href)).load(
      files.get("demo.wasm"),
    );
    const [codec, random] = [createCodec(text), new Random(1)];
    const send = resolveChannel(channel, design.code).open(random);
    const frames = upTo(count).map(() => send(codec.encode(random.bits(codec.messageBits))).samples);
    return { server, frames, workspace: design.parts[0].estimate.workspaceBytes };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** CPU seconds for one of `frames`, in the quickest of several rounds. */
function secondsEach(frames, run) {
  const rounds = upTo(7).map(() => {
    const start = process.cpuUsage().user;
    for (const frame of frames) run(frame);
    return (process.cpuUsage().user - start) / 1e6 / frames.length;
  });
  return Math.min(...rounds);
}

async function markerFlash(report) {
  const options = { target: "cortex-m0", role: "encoder", optimize: "size", quick: true };
  for (const outer of [
    "A",
    "B",
    "C",
    "D",
    "E",
    "ccsds-tc512",
    "(tiny-ra:k=256,rate=1/2)",
    "(tiny-ra:k=128,rate=1/2)",
  ]) {
    const text = `marker:code=${outer}`;
    const [marked, bare] = [
      await measureSize(text, options),
      await measureSize(resolveCode(text).packing.inside.name, options),
    ];
    const note = `to ${bare.flash} of ${marked.encoder.function}()`;
    report({
      what: `${text}: Cortex-M0 flash added`,
      value: marked.flash - bare.flash,
      unit: "bytes",
      atMost: 100,
      note,
    });
  }
}

async function markerSpeed(report) {
  const { server, frames } = await serverFor("marker:code=D", INDEL, {}, 20);
  const note = `${frames.filter((frame) => server.receive(frame).ok).length} of ${frames.length} decoded`;
  report({
    what: "code D at 2% and 2%, WebAssembly",
    value: 1 / secondsEach(frames, server.receive),
    unit: "frames/s",
    atLeast: 5,
    note,
  });
  const costs = [];
  for (const n of [3000, 12_000, 48_000]) {
    const code = `marker:code=(staircase:n=${n},rate=2/3)`;
    const built = await serverFor(code, "indel:p=0.02,drift=200", { iterations: 6, earlyStop: false }, 3);
    costs.push({ n, time: secondsEach(built.frames, built.server.receive) / n, bytes: built.workspace / n });
  }
  for (const key of ["time", "bytes"]) {
    const [short, , long] = costs;
    const note = costs
      .map((cost) => (0.75 * (key === "time" ? 1e6 : 1) * cost[key]).toPrecision(3))
      .join(", ");
    report({
      what: `${key} a bit at drift=200, 64,000 bits over 4,000`,
      value: long[key] / short[key],
      // 1 is linear and 16 quadratic. The long frame no longer fits in the cache.
      atMost: 2,
      timed: key === "time",
      note: `${note} ${key === "time" ? "µs" : "bytes"}`,
    });
  }
}

async function burstSpeed(report) {
  // Min-sum is the quickest decoder, so beside it estimation weighs most.
  const decoder = { decoder: "min-sum", iterations: 40, earlyStop: false };
  const three = "markov:flips=0.002+0.05+0.2,transitions=0.99+0.01+0+0.01+0.98+0.01+0+0.01+0.99";
  const moves = upTo(64).map((at) => (at % 9 === 0 ? 0.993 : 0.001));
  const eight = `markov:flips=${upTo(8)
    .map((state) => (1 + state) / 64)
    .join("+")},transitions=${moves.join("+")}`;
  for (const [what, channel, atMost] of [
    ["Gilbert-Elliott", "gilbert-elliott:good=0.002,bad=0.18,run=100", 3],
    ["two Gaussian states", "fading:snr=1,run=30", 3],
    ["three states", three, 3],
    ["three states, interval=1", `${three},interval=1`],
    ["eight states", eight, 3],
  ]) {
    const { server, frames } = await serverFor("mackay:n=8000,m=4000", channel, decoder, 4);
    const llrs = frames.map((samples) => quantiseSamples(samples, { scale: 6, limit: 18 }));
    const stepped = (llr) => {
      server.decodeBegin(llr);
      for (let done = 0; done < decoder.iterations; done++) server.decodeStep();
    };
    const [alone, joined] = [secondsEach(llrs, stepped), secondsEach(frames, server.receive)];
    const note = `${(25e3 * joined).toFixed(0)} µs against ${(25e3 * alone).toFixed(0)}`;
    report({
      what: `${what}: time of an iteration, over min-sum alone`,
      value: joined / alone,
      timed: true,
      atMost,
      note,
    });
  }
}

export default async function (report) {
  await burstSpeed(report);
  await markerSpeed(report);
  await markerFlash(report);
}
