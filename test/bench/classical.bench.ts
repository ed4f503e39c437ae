// Convolutional and Reed-Solomon codes. libfec runs in the same process as our C, in turn, on the same frames.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measureSize } from "../support/emitted.ts";
import { hasTool } from "../support/needs.ts";
import { awgn, measureOnFrames } from "../support/on-frames.ts";
import { measure } from "../support/simulation.ts";
import { HARNESS, native, prepare, SECONDS, webAssembly } from "./server/folders.ts";

const COMPILERS = ["gcc", "clang"];
const EBN0 = 2.5;

/** For each job in libfec.c: seconds a frame and wrong bits, ours and theirs. */
function besideLibfec({ run, sources }, compiler, ...flags) {
  run(compiler, "-O2", "-Isrc", ...sources, join(HARNESS, "libfec.c"), ...flags, "-lfec", "-o", compiler);
  const lines = run(`./${compiler}`, SECONDS).trim().split("\n");
  return lines.map((line) => {
    const [ours, ourErrors, theirs, theirErrors] = line.split(" ").map(Number);
    return { ours, ourErrors, theirs, theirErrors };
  });
}

function speedUp(what, { code }, { ours, theirs }, atLeast, peer = "libfec") {
  const rate = (seconds) => (code.messageBits / seconds / 1e6).toFixed(1);
  const note = `${rate(ours)} beside ${rate(theirs)} Mbit/s`;
  return { what, value: theirs / ours, unit: `times ${peer}`, timed: true, atLeast, note };
}

async function deviceEncoder(report) {
  for (const optimize of ["speed", "size"]) {
    const options = { target: "cortex-m0", role: "encoder", optimize };
    const { flash, instructions } = await measureSize("conv-k7:bits=256", options);
    const what = `conv-k7 encoder, 32 bytes, Cortex-M0, ${optimize}`;
    report({ what: `${what}: flash`, value: flash, unit: "bytes", atMost: 150 });
    report({ what: `${what}: time`, value: instructions, unit: "instructions", atMost: 1600 });
  }
}

async function deviceDecoder(report) {
  const decoder = { decoder: "viterbi-narrow" };
  for (const [target, atMost] of [["cortex-m0", 155_000], ["cortex-m4", 70_000], ["rv32"], ["avr"]]) {
    const cost = (options) =>
      measureOnFrames("conv-k7", { target, decoder: options, channel: awgn(3), frames: 8 });
    const [{ flash, ram, instructions }, wide] = [await cost(decoder), await cost({})];
    const what = `conv-k7, viterbi-narrow, ${target}`;
    report({
      what: `${what}: RAM`,
      value: ram,
      unit: "bytes",
      atMost: 1900,
      note: `${flash} of flash; viterbi: ${wide.ram} and ${wide.flash}`,
    });
    report({
      what: `${what}: at 3 dB`,
      value: instructions,
      unit: "instructions",
      atMost,
      note: `viterbi: ${wide.instructions}`,
    });
  }
  const point = { at: 3, errors: 2000 };
  const [narrow, wide] = [await measure("conv-k7", { ...point, decoder }), await measure("conv-k7", point)];
  report({
    what: "conv-k7, viterbi-narrow: frame error rate at 3 dB",
    value: narrow.fer,
    atMost: 2.5e-2,
    note: `viterbi: ${wide.fer.toPrecision(3)}`,
  });
}

async function viterbi(report, root) {
  for (const name of ["conv-k7:bits=256", "conv-k7:bits=2048"]) {
    const avx2 = await prepare(root, name, "avx2", {}, EBN0);
    const results = COMPILERS.map((compiler) => besideLibfec(avx2, compiler)[0]);
    for (const [index, compiler] of COMPILERS.entries())
      report(speedUp(`${name}, Viterbi, avx2, ${compiler}`, avx2, results[index], 5));
    const [{ ourErrors, theirErrors, theirs }] = results;
    const wasm = await webAssembly(await prepare(root, name, "wasm-simd", {}, EBN0));
    report(speedUp(`${name}, Viterbi, wasm-simd`, avx2, { ours: wasm.seconds(), theirs }, 2));
    const c99 = await prepare(root, name, "c99", {}, EBN0);
    report(speedUp(`${name}, Viterbi, c99, gcc`, c99, besideLibfec(c99, "gcc")[0]));
    const narrow = await prepare(root, name, "c99", { decoder: "viterbi-narrow" }, EBN0);
    const [beside] = besideLibfec(narrow, "gcc");
    const figure = speedUp(`${name}, viterbi-narrow, c99, gcc`, narrow, beside, 1);
    report({
      ...figure,
      note: `${figure.note}; ${beside.ourErrors} wrong bits beside ${beside.theirErrors}`,
    });
    report({
      what: `${name}, wrong bits at ${EBN0} dB`,
      value: ourErrors / theirErrors,
      unit: "times libfec",
      atMost: 1.05,
      note: `${ourErrors} beside ${theirErrors}, in ${avx2.frames * avx2.code.messageBits}`,
    });
  }
}

/** VOLK keeps the whole frame's choices, so ours does too. */
async function besideVolk(report, root) {
  const name = "conv-k7:bits=2048";
  const avx2 = await prepare(root, name, "avx2", { traceback: 2048 }, EBN0);
  for (const compiler of COMPILERS) {
    const what = `${name}, one traceback, avx2, ${compiler}`;
    const value = native(avx2, compiler).instructions() / avx2.code.messageBits;
    report({ what: `${what}, a bit`, value, unit: "instructions", atMost: 55 });
    const [, volk] = besideLibfec(avx2, compiler, "-DVOLK", "-lvolk");
    const figure = speedUp(what, avx2, volk, 1.5, "VOLK");
    report({ ...figure, note: `${figure.note}; ${volk.ourErrors} wrong bits beside ${volk.theirErrors}` });
  }
}

/** libfec's fastest Reed-Solomon code is the one that it has fixed tables for. */
async function reedSolomon(report, root) {
  const prepared = await prepare(root, "ccsds-rs:basis=conventional", "c99", {}, EBN0, "both");
  const jobs = ["encode", "decode, no errors", "decode, 8 errors", "decode, 16 errors"];
  for (const compiler of COMPILERS) {
    for (const [index, result] of besideLibfec(prepared, compiler, "-DREED_SOLOMON").entries()) {
      if (result.ourErrors + result.theirErrors > 0) throw new Error(`${jobs[index]} gave wrong bits`);
      report(speedUp(`RS(255,223), c99, ${compiler}, ${jobs[index]}`, prepared, result, 1));
    }
  }
}

export default async function (report) {
  await deviceEncoder(report);
  await deviceDecoder(report);
  if (![...COMPILERS, "valgrind", "/usr/include/fec.h", "/usr/include/volk/volk.h"].every(hasTool))
    throw new Error(
      "a tool is missing. To install them: apt-get install gcc clang valgrind libfec-dev libvolk2-dev",
    );
  const root = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    for (const figures of [viterbi, besideVolk, reedSolomon]) await figures(report, root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
