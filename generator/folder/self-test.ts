import { toHex } from "../../src/math/algebra/bits.ts";
import type { CProbe, Probe, ProbeCase } from "../../targets/probe.ts";
import type { Target } from "../../targets/target.ts";
import type { Memory } from "../../targets/toolchain.ts";
import { type Design, partFor } from "../choose/choose.ts";
import { readPointer, render } from "../plan/print/render.ts";
import { type Table, table } from "../plan/table.ts";
import { banner } from "./banner.ts";
import { printTables } from "./c-files.ts";

type RunnableProbe = Probe & { readonly c: CProbe };

interface Check {
  readonly probe: RunnableProbe;
  readonly known: ProbeCase;
}

/** At or below this size of object, a chip has room to test only its leanest function. */
const TINY_BYTES = 1024;

/** What the test's buffers may take of RAM, or its frames of flash. On a chip, the code needs the other half of that. */
function roomIn({ maxObjectBytes, memory, tiny }: Target, kind: keyof Memory): number {
  return memory === undefined || tiny
    ? maxObjectBytes
    : Math.min(maxObjectBytes, memory[kind] / (kind === "ram" ? 1 : 2));
}

function bufferBytes({ c }: RunnableProbe): number {
  return Object.values(c.buffers).reduce((sum, bytes) => sum + bytes, 0);
}

function fittingProbes(chosen: Design, probes: readonly Probe[]): RunnableProbe[] {
  const limit = roomIn(chosen.target, "ram");
  const fitting = probes
    .filter((probe): probe is RunnableProbe => probe.c !== undefined)
    .filter(
      (probe) => bufferBytes(probe) + (partFor(chosen, probe.role)?.estimate.workspaceBytes ?? 0) <= limit,
    );
  return limit > TINY_BYTES ? fitting : fitting.sort((a, b) => bufferBytes(a) - bufferBytes(b)).slice(0, 1);
}

/** Every probe's first case comes before any probe's second, so that a small chip still tests each function. */
function fittingChecks(chosen: Design, probes: readonly RunnableProbe[]): Check[] {
  let room = roomIn(chosen.target, "flash");
  return probes
    .flatMap((probe) => probe.cases("golden").map((known, rank) => ({ probe, known, rank })))
    .sort((a, b) => a.rank - b.rank)
    .filter(({ known }) => {
      const bytes = known.input.length + known.expected.length;
      if (bytes > room) return false;
      room -= bytes;
      return true;
    });
}

function indented(body: string): string {
  const lines = body.replace(/\bprobe_(start|stop)\(\);/g, "").split("\n");
  return lines.flatMap((line) => (line.trim() === "" ? [] : `    ${line}`)).join("\n");
}

/** A self-test for the user's own board, made of the probes' golden cases. Empty where none fits the target. */
export function selfTestFiles(chosen: Design, probes: readonly Probe[]): Map<string, string> {
  const checks = fittingChecks(chosen, fittingProbes(chosen, probes));
  if (checks.length === 0) return new Map();
  const tables = new Map<string, Table>();
  const stored = (bytes: Uint8Array, meaning: string): string => {
    const key = toHex(bytes);
    const entry =
      tables.get(key) ?? table(`known_${tables.size}`, meaning, bytes, { type: "uint8_t", hex: true });
    tables.set(key, entry);
    return `${chosen.name}_${entry.name}`;
  };
  const cases = checks.map(({ probe, known }, index) => ({
    number: index + 1,
    probe: probe.name,
    label: known.label,
    input: stored(known.input, `For ${probe.name}: ${known.label}.`),
    expected: stored(known.expected, "The model's answer."),
    length: known.expected.length,
  }));
  const used = [...new Set(checks.map(({ probe }) => probe))];
  const helpers = [...new Set(used.flatMap(({ c }) => c.helpers ?? []))];
  const code = [...helpers, ...used.map(({ c }) => c.body)].join("\n");
  const body = render("extras/selftest.c", chosen, {
    cases,
    helpers,
    probes: used.map(({ name, workspaceType, c }) => ({
      name,
      workspaceType,
      usesWork: workspaceType !== undefined && /\bwork\b/.test(c.body),
      buffers: Object.entries(c.buffers).map(([buffer, bytes]) => ({ buffer, bytes: Math.max(1, bytes) })),
      body: indented(c.body),
    })),
    reads: code.includes("probe_read("),
    writes: code.includes("probe_write("),
    getsNumbers: code.includes("probe_get_number("),
    gets: /probe_(get|get_number|read)\(/.test(code),
    nextInput: readPointer(chosen, "probe_input"),
    nextExpected: readPointer(chosen, "probe_expected"),
  });
  const usage = `Build this file with src/ and call ${chosen.name}_self_test() on the board. Unlike the codec, it keeps its buffers in static RAM.`;
  const source = `${banner(chosen, usage)}#include "${chosen.name}.h"\n\n${printTables(chosen, [...tables.values()], body)}${body}`;
  const onHost = "A main() for the self-test. It returns 0, or the number of the first case that failed.";
  return new Map([
    ["extras/selftest.c", source],
    ["extras/selftest_main.c", render("extras/selftest_main.c", chosen, { banner: banner(chosen, onHost) })],
  ]);
}
