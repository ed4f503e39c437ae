import { packagePath } from "../package-root.ts";
import type { CProbe, Probe } from "../probe.ts";
import type { Cost, Job, Outcome, Program, Run } from "../toolchain.ts";

// The protocol is described in support/harness.c.
const ESCAPE = 0xa5;
const VERDICTS: Readonly<Record<number, string>> = {
  2: "wrote outside its buffers",
  3: "could not run: its buffers do not fit in this machine's memory",
};

export const HUNG = "did not return";

/** What a machine gave back, before it is cut into cases. */
export interface Transcript {
  readonly output: Uint8Array;
  readonly costs?: readonly Cost[];
  readonly fault?: string | undefined;
}

export function supportPath(file: string): string {
  return packagePath("targets", "support", file);
}

export function sourcesOf({ files }: Program): string[] {
  return [...files.keys()].filter((path) => /^src\/.*\.c$/.test(path)).sort();
}

export function entriesOf({ probes }: Program): string[] {
  return [...new Set(probes.flatMap((probe) => probe.entries))];
}

function probeFunction({ name, workspaceType }: Probe, { buffers, body }: CProbe): string {
  const declarations = Object.entries(buffers).map(
    ([buffer, bytes], index) =>
      `uint8_t *${buffer} = probe_buffer(${bytes}u, (probe_skew >> ${2 * (index % 2)}) & 3u);`,
  );
  if (workspaceType !== undefined) {
    // A skewed workspace has the alignment of its type, and no more.
    declarations.push(
      `struct probe_padded { char first; ${workspaceType} rest; };`,
      `size_t probe_alignment = sizeof(struct probe_padded) - sizeof(${workspaceType});`,
      `${workspaceType} *work = (${workspaceType} *)probe_buffer(sizeof *work, (probe_skew & 3u) * probe_alignment);`,
      "probe_workspace_bytes = sizeof *work;",
    );
  }
  const statements = [...declarations, `if (probe_verdict == VERDICT_DONE) {\n${body}\n}`];
  return `static void probe_case_${name}(void)\n{\n${statements.join("\n")}\n}\n`;
}

/** The probes.h that support/harness.c includes. */
export function probesHeader({ name, probes }: Program): string {
  return [
    `#include "${name}.h"`,
    ...new Set(probes.flatMap(({ c }) => c?.helpers ?? [])),
    ...probes.map((probe) => (probe.c === undefined ? "" : probeFunction(probe, probe.c))),
    "static void probe_dispatch(uint8_t number)\n{",
    ...probes.map((probe, index) => `if (number == ${index + 1}u) probe_case_${probe.name}();`),
    "}\n",
  ].join("\n");
}

export function harnessInput({ probes }: Program, jobs: readonly Job[]): Uint8Array {
  const cases = jobs.flatMap(({ probe, frame, skew }) => [
    Uint8Array.of(probes.indexOf(probe) + 1, skew),
    frame.input,
  ]);
  return Buffer.concat([...cases, Uint8Array.of(0)]);
}

/** The "cost INSTRUCTIONS CYCLES STACK" lines of a log, and the rest of it. */
export function readCosts(log: string): { costs: Required<Cost>[]; rest: string } {
  const line = /^cost (\d+) (\d+) (\d+)\n/gm;
  const costs = Array.from(log.matchAll(line), ([, instructions, cycles, stack]) => ({
    instructions: Number(instructions),
    cycles: Number(cycles),
    stack: Number(stack),
  }));
  return { costs, rest: log.replace(line, "").trim() };
}

export function readRun(how: string, jobs: readonly Job[], { output, costs, fault }: Transcript): Run {
  const outcomes: Outcome[] = [];
  const view = new DataView(output.buffer, output.byteOffset, output.length);
  let bytes: number[] = [];
  for (let at = 0; at < output.length && outcomes.length < jobs.length; at++) {
    const byte = view.getUint8(at);
    if (byte !== ESCAPE || output[++at] === 0) {
      bytes.push(byte);
      continue;
    }
    if (at + 4 >= output.length) break;
    const verdict = VERDICTS[view.getUint8(at)];
    if (verdict !== undefined) return { how, outcomes, fault: verdict };
    outcomes.push({
      output: Uint8Array.from(bytes),
      workspaceBytes: view.getUint32(at + 1, true),
      cost: costs?.[outcomes.length],
    });
    bytes = [];
    at += 4;
  }
  return { how, outcomes, fault: outcomes.length < jobs.length ? (fault ?? "ended the program") : undefined };
}
