import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parityforge, parityforgeJson } from "../support/cli.ts";
import { measureSize } from "../support/emitted.ts";

/** The most flash and instructions on Cortex-M0, and what the best peer takes. */
const GOALS = [
  ["ccsds-tc128", "speed", 350, 200, "labrador-ldpc: 272 / 1,515"],
  ["ccsds-tc512", "speed", 1250, 650, "labrador-ldpc: 656 / 9,188"],
  ["ccsds-tc512", "size", 450, 4000, "labrador-ldpc: 584 / 22,499"],
  ["ccsds-tm2048", "size", 850, 17_500, "labrador-ldpc: 1,504 / 196,999"],
  ["ccsds-tm8192", "size", 2100, 80_000, "labrador-ldpc: 4,576 / 2.30 M"],
  ["ft8", "speed", 1300, 1200, "ft8_lib: 1,138 / 16,198"],
];

/** The most instructions within a budget of flash. */
const BUDGETS = [
  ["ccsds-tm2048", "cortex-m0", 1000, 8500],
  ["ccsds-tc512", "avr", 700, 6500],
];

function secondsToGenerate(...args) {
  const folder = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  const start = performance.now();
  const { status, stderr } = parityforge(["generate", ...args, "--name", "demo", "--out", folder]);
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  return seconds;
}

export default async function deviceEncoders(report) {
  for (const [code, target, flash, atMost] of BUDGETS) {
    const { encoder } = parityforgeJson([
      "size",
      code,
      "--target",
      target,
      "--role",
      "encoder",
      "--flash",
      flash,
    ]);
    const what = `${code} on ${target}, --flash ${flash}, ${encoder.plan}`;
    report({
      what: `${what}: flash`,
      value: encoder.flash,
      unit: "bytes",
      atMost: flash,
      note: `${encoder.ram} of RAM`,
    });
    report({ what: `${what}: instructions`, value: encoder.instructions, atMost });
  }
  for (const [code, optimize, flash, instructions, note] of GOALS) {
    const { encoder } = await measureSize(code, { target: "cortex-m0", role: "encoder", optimize });
    const what = `${code} for ${optimize}, ${encoder.plan}`;
    report({ what: `${what}: flash`, value: encoder.flash, unit: "bytes", atMost: flash, note });
    report({ what: `${what}: instructions`, value: encoder.instructions, atMost: instructions });
    report({ what: `${what}: RAM`, value: encoder.ram, unit: "bytes" });
    const value = secondsToGenerate(code, "--target", "cortex-m0", "--optimize", optimize);
    report({ what: `${what}: generate`, value, unit: "s", atMost: 2 });
  }
}
