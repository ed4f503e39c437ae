// What wrapping a code costs, what a search costs, and the size of each framer.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { probesOf } from "../../generator/choose/probes.ts";
import { codecFiles } from "../../generator/folder/files.ts";
import { int16Bytes, joinBytes, numberBytes } from "../../generator/plan/probes/bytes.ts";
import { programOf } from "../../generator/verify/program.ts";
import { LINK_FAMILY } from "../../src/links/catalogue.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { designOf, measureSize } from "../support/emitted.ts";
import { framesOf, receiveAll, streamOf } from "../support/streams.ts";
import { HARNESS, prepare, SECONDS } from "./server/folders.ts";

const PACKET = "packet:code=ccsds-tc512";

async function wrapping(report, root) {
  const { flash, instructions } = await measureSize(PACKET, { target: "cortex-m0", role: "encoder" });
  report({ what: `${PACKET}: Cortex-M0 encoder`, value: flash, unit: "bytes", atMost: 1450 });
  report({ what: "the same", value: instructions, unit: "instructions", atMost: 5000 });
  for (const ebn0 of [3, 6]) {
    const timers = [];
    for (const text of ["ccsds-tc512", PACKET]) {
      const { messageBits, sentBits } = resolveCode(text);
      // Both see the same noise on each bit.
      const at = ebn0 + 10 * Math.log10((0.5 * sentBits) / messageBits);
      const { run, sources } = await prepare(root, text, "avx2", {}, at);
      run("cc", "-O2", "-Isrc", ...sources, join(HARNESS, "timer.c"), "-o", "timer");
      timers.push(() => Number(run("./timer", "llrs", "batch", SECONDS).split(" ")[0]));
    }
    const rounds = [0, 1, 2].map(() => timers.map((time) => time()));
    const [bare, wrapped] = timers.map((_, which) => Math.min(...rounds.map((round) => round[which])));
    const note = `${(1e6 * wrapped).toFixed(2)} µs against ${(1e6 * bare).toFixed(2)}`;
    report({
      what: `its avx2 batches at ${ebn0} dB, over the bare code's time`,
      value: wrapped / bare,
      timed: true,
      atMost: 2,
      note,
    });
  }
}

async function finder(report) {
  const chosen = designOf(PACKET, { target: "cortex-m0", role: "decoder" });
  const probe = probesOf(chosen).find(({ name }) => name === "find");
  const program = programOf(chosen, await codecFiles(chosen), [probe]);
  const [random, count] = [new Random(1), 40_000];
  const jobs = [8, 3000].map((level) => {
    const input = joinBytes(
      numberBytes(count),
      int16Bytes(Array.from({ length: count }, () => level * random.gaussian())),
    );
    return {
      probe,
      skew: 0,
      frame: { label: `noise of ${level}`, input, expected: new Uint8Array(0), fields: [] },
    };
  });
  const { run } = await chosen.target.toolchain({}).measure(program, [probe.entries], jobs);
  for (const [index, { cost }] of run.outcomes.entries()) {
    const what = `its finder on Cortex-M0, a sample of ${jobs[index].frame.label}`;
    report({ what, value: cost.instructions / count, unit: "instructions", atMost: 200 });
  }
}

async function framers(report) {
  for (const { code } of LINK_FAMILY.list()) {
    for (const target of ["cortex-m0", "atmega328p"]) {
      const { flash, ram, instructions } = await measureSize(code, {
        target,
        role: "encoder",
        optimize: "size",
        quick: true,
      });
      report({
        what: `${code} on ${target}: flash / RAM / instructions`,
        value: `${flash} / ${ram} / ${instructions}`,
      });
    }
  }
}

/** Each with its noise, near a frame error rate of 0.1, and its frames. */
const SEARCHED = [
  ["packet:code=ccsds-tc128", 0.79, 4000],
  [PACKET, 0.81, 3000],
  ["packet:code=ccsds-rs", 0.385, 1000],
  ["packet:code=(bch:n=255,k=131)", 0.61, 3000],
  ["packet:code=conv-k7", 0.79, 3000],
  ["packet:code=(turbo:bits=400)", 1.1, 300],
  ["ccsds-concatenated", 0.83, 400],
  ["ax100-golay", 0.4, 600],
  ["ax100-rs", 0.35, 600],
  ["fx25", 0.345, 600],
  ["ax25-g3ruh:payload=60", 0.285, 2000],
  ["cc11xx:payload=60", 0.285, 2000],
  ["horus-v2", 0.72, 1000],
];

/** The decibels by which the noise of frames that are told their place and scale must rise, for as many to be lost. */
async function searching(report, root, [text, sigma, count]) {
  const files = await codecFiles(designOf(text, { target: "wasm", role: "decoder" }));
  const loader = join(root, `${toHex(new Random(count, 1000 * sigma, text.length).bits(32))}.mjs`);
  writeFileSync(loader, files.get("index.js"));
  const server = await (await import(pathToFileURL(loader).href)).load(files.get("demo.wasm"));
  const { frame, isLink } = resolveCode(text);
  const frames = framesOf(text, new Random(1), count);
  const found = (channel) => {
    const heard = receiveAll(server.createReceiver(), streamOf(frames, new Random(2), { sigma, ...channel }));
    const sent = new Set(frames.map(({ payload }) => toHex(payload)));
    return count - heard.filter(({ payload }) => sent.has(toHex(payload))).length;
  };
  const framed = (decibels) => {
    const noise = sigma * 10 ** (decibels / 20);
    streamOf(frames, new Random(2), { sigma: noise });
    return frames.filter(({ payload, samples }) => {
      const { ok, message } = server.decode(
        server.quantise(samples.map((sample) => (2 * sample) / noise ** 2)),
      );
      return !ok || toHex(message) !== toHex(payload);
    }).length;
  };
  // Frames that vary, or run on, cannot be decoded alone. There the search is its own measure.
  const lost =
    !isLink || (frame.isFixed && !text.includes("25"))
      ? framed
      : (decibels) => found({ sigma: sigma * 10 ** (decibels / 20) });
  const [told, worse] = [lost(0), lost(0.2)];
  const cost = (losses) => (0.2 * Math.log(losses / told)) / Math.log(worse / told);
  const [loud, shifted] = [found({ gapNoise: 100, gain: -1e-3 }), found({ offset: 0.3 })];
  report({
    what: `${text}: search after loud noise`,
    value: cost(loud),
    unit: "dB",
    atMost: 0.1,
    note: `${loud} lost, against ${told}`,
  });
  report({
    what: `${text}: search with an offset of 0.3`,
    value: cost(shifted),
    unit: "dB",
    atMost: 0.2,
    note: `${shifted} lost`,
  });
}

export default async function (report) {
  const root = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  const only = process.env.ONLY ?? "";
  try {
    if (/w/.test(only)) await wrapping(report, root);
    if (/f/.test(only)) await finder(report);
    if (/s/.test(only))
      for (const entry of SEARCHED.slice(process.env.FROM)) await searching(report, root, entry);
    if (/r/.test(only)) await framers(report);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
