// What wrapping a code costs, what a search costs, and the size of each framer.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { probesOf } from "../../generator/choose/probes.ts";
import { codecFiles } from "../../generator/folder/files.ts";
import { int16Bytes, joinBytes, numberBytes } from "../../generator/plan/probes/bytes.ts";
import { programOf } from "../../generator/verify/program.ts";
import { LINK_FAMILY } from "../../src/links/catalogue.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { designOf, measureSize } from "../support/emitted.ts";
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

export default async function (report) {
  const root = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    await wrapping(report, root);
    await finder(report);
    await framers(report);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
