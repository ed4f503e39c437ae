// Every path decodes the same noisy frames. Times are the best of many runs on one core, with reordering
// and packing included. Instructions are counted by callgrind.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadCode } from "../../cli/options/code.ts";
import { withSimulator } from "../../generator/simulation/simulator.ts";
import { AVX512_PROCESSOR } from "../../targets/machines/processors.ts";
import { hasTool } from "../support/needs.ts";
import { bestSeconds, HARNESS, native, prepare, SECONDS, webAssembly } from "./server/folders.ts";

const WIFI = "wifi-1944-1/2";
const COMPILERS = ["gcc", "clang"];
const FIXED = { iterations: 10, earlyStop: false };

function modelSeconds({ code, model, llrs }) {
  const message = new Uint8Array(Math.ceil(code.messageBits / 8));
  const frame = (index) => llrs.subarray(index * code.sentBits, (index + 1) * code.sentBits);
  // Several frames, so that the processor cannot learn the branches of one.
  return bestSeconds(4, () => [0, 1, 2, 3].map((index) => model.decode(frame(index), message)));
}

/** Gives a function that times it. */
function buildPeer({ code, model, folder, run }) {
  const { matrix } = code.layout;
  const rows = Array.from({ length: matrix.m }, (_, row) =>
    [matrix.row(row).length, ...matrix.row(row)].join(" "),
  );
  writeFileSync(join(folder, "rows"), [matrix.n, matrix.m, ...rows].join("\n"));
  run("g++", "-O2", join(HARNESS, "itpp.cpp"), "-litpp", "-o", "itpp");
  return () => Number(run("./itpp", "rows", "llrs", model.settings.llrScale, FIXED.iterations, SECONDS));
}

function rate(what, { code }, seconds, note) {
  return { what, value: code.messageBits / seconds / 1e6, unit: "Mbit/s", note };
}

function latency(what, built) {
  return { what: `${what}, one frame`, value: 1e6 * built.seconds("single"), unit: "us" };
}

/** Messages, encoding, noise, decoding and counting, as a share of the decoder's own speed. */
async function simulatorShare(report, engine, decoderSeconds) {
  const frames = 50_000;
  const seconds = await withSimulator(
    loadCode(WIFI),
    { engine, decoder: FIXED, workers: 1 },
    async (simulator) => {
      const times = [];
      for (let run = 0; run < 6; run++) {
        const start = performance.now();
        await simulator.measure({ at: 2, frames });
        times.push((performance.now() - start) / 1000 / frames);
      }
      return Math.min(...times);
    },
  );
  report({
    what: `${WIFI}, simulate on ${engine}, share of the decoder's speed`,
    value: decoderSeconds / seconds,
    timed: true,
    atLeast: 0.5,
    note: `${Math.round(1 / seconds)} frames a second`,
  });
}

async function besideThePeer(report, root) {
  const avx2 = await prepare(root, WIFI, "avx2", FIXED);
  // In turn, so that both meet the machine at its best. The model goes before any WebAssembly: once a memory has
  // grown, V8 checks every access to a typed array for a detached buffer.
  const peerSeconds = buildPeer(avx2);
  const turns = Array.from({ length: 8 }, () => [peerSeconds(), modelSeconds(avx2)]);
  const [peer, model] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
  const wasm = await webAssembly(await prepare(root, WIFI, "wasm-simd", FIXED));
  const compare = (path, seconds, atLeast) => {
    const note = `${rate("", avx2, seconds).value.toFixed(1)} Mbit/s`;
    report({
      what: `${WIFI}, ${path}`,
      value: peer / seconds,
      unit: "times IT++",
      timed: true,
      atLeast,
      note,
    });
  };
  report(rate(`${WIFI}, IT++`, avx2, peer, "10 fixed iterations, unless a line says otherwise"));
  for (const compiler of COMPILERS) {
    const built = native(avx2, compiler);
    const what = `${WIFI}, avx2, ${compiler}`;
    report({
      what: `${what}, a frame and iteration`,
      value: built.instructions() / 10,
      unit: "instructions",
      atMost: 3500,
    });
    const seconds = built.seconds();
    compare(`avx2, ${compiler}`, seconds, 1000);
    report(latency(what, built));
    if (compiler === "clang") await simulatorShare(report, "native", seconds);
  }
  const wasmSeconds = wasm.seconds();
  compare("wasm-simd", wasmSeconds, 450);
  await simulatorShare(report, "wasm", wasmSeconds);
  report(latency(`${WIFI}, wasm-simd`, wasm));
  compare("the TypeScript model", model, 10);
}

async function otherOptions(report, root) {
  const cases = [
    ["16 bits", { ...FIXED, bits: 16 }, 2],
    ["early stop at 2 dB", {}, 2],
    ["early stop at 1.25 dB", {}, 1.25],
    ["gallager-b", { ...FIXED, decoder: "gallager-b" }, 7],
    ["bit-flip", { ...FIXED, decoder: "bit-flip" }, 7],
  ];
  for (const [label, decoder, ebn0] of cases) {
    const prepared = await prepare(root, WIFI, "avx2", decoder, ebn0);
    const built = native(prepared, "gcc");
    report(
      rate(
        `${WIFI}, avx2, ${label}`,
        prepared,
        built.seconds(),
        `${built.iterations().toFixed(1)} iterations`,
      ),
    );
  }
}

async function instructionCounts(report, root) {
  const early = await prepare(root, WIFI, "avx2", {});
  const long = await prepare(root, "nr-bg1-z384", "avx2", FIXED);
  const unit = "instructions";
  for (const compiler of COMPILERS) {
    const built = native(early, compiler);
    const what = `${WIFI}, avx2, ${compiler}, early stop, a frame and iteration`;
    report({ what, value: built.instructions() / built.iterations(), unit, atMost: 4400 });
    const value = native(long, compiler).instructions();
    report({ what: `nr-bg1-z384, avx2, ${compiler}, a frame`, value, unit, atMost: 720_000 });
  }
}

async function widerVectors(report, root) {
  if (!AVX512_PROCESSOR.present()) return report({ what: "avx512", value: "not on this processor" });
  for (const [name, label, decoder, atLeast] of [
    [WIFI, "10 iterations", FIXED, 1.4],
    [WIFI, "early stop", {}, 1.4],
    ["nr-bg1-z384", "10 iterations", FIXED],
  ]) {
    const folders = [
      await prepare(root, name, "avx2", decoder),
      await prepare(root, name, "avx512", decoder),
    ];
    for (const compiler of COMPILERS) {
      const builds = folders.map((folder) => native(folder, compiler));
      const turns = Array.from({ length: 10 }, () =>
        builds.map((built) => built.seconds("batch", SECONDS / 10)),
      );
      const [narrow, wide] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
      const note = `${rate("", folders[1], wide).value.toFixed(0)} Mbit/s`;
      const what = `${name}, avx512, ${compiler}, ${label}`;
      report({ what, value: narrow / wide, unit: "times avx2", timed: true, atLeast, note });
    }
  }
}

async function longCodes(report, root) {
  for (const name of ["nr-bg1-z384", "dvbs2-64800-1/2"]) {
    for (const target of ["avx2", "wasm-simd"]) {
      const prepared = await prepare(root, name, target, FIXED);
      const built = target === "avx2" ? native(prepared, "gcc") : await webAssembly(prepared);
      report(rate(`${name}, ${target}`, prepared, built.seconds()));
      report(latency(`${name}, ${target}`, built));
    }
  }
}

export default async function (report) {
  if (!["gcc", "g++", "clang", "valgrind", "/usr/include/itpp/itcomm.h"].every(hasTool)) {
    throw new Error("a tool is missing. To install them: apt-get install gcc g++ clang valgrind libitpp-dev");
  }
  const root = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    for (const figures of [besideThePeer, otherOptions, instructionCounts, widerVectors, longCodes])
      await figures(report, root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
