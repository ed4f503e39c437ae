import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { HUNG, type Transcript } from "../build/harness.ts";
import type { Scratch } from "../build/scratch.ts";
import { programTool } from "../build/tools.ts";
import type { Cost, Tool } from "../toolchain.ts";

export const UCSIM: Tool = programTool("s51", "sdcc-ucsim");

/** As in support/mcs51.c. */
const MARK = { start: 1, stop: 2, stack: 3, end: 4 };
const CLOCKS_A_CYCLE = 12;
const STOP = { breakpoint: "104", steps: "109", finished: "110" };

export interface UcsimRun {
  /** An Intel hex file in the scratch folder. */
  readonly image: string;
  readonly input: Uint8Array;
  /** The address of probe_mark(), and a bound on how often it is called. */
  readonly mark: number;
  readonly mostMarks: number;
  readonly instructionLimit: number;
}

/** Steps from mark to mark, and reads the counters at each. */
export async function simulate(scratch: Scratch, run: UcsimRun): Promise<Transcript> {
  scratch.write("input", run.input);
  scratch.write("output", "");
  // Commands come from a file, since anything on standard input, even its end, interrupts a run.
  scratch.write(
    "commands",
    `break ${run.mark}\n${`step ${run.instructionLimit}\nstate\n`.repeat(run.mostMarks)}quit\n`,
  );
  const options = ["-b", "-t", "52", "-I", "if=xram[0xffff],in=input,out=output", run.image];
  const child = spawn(UCSIM.name, options, { cwd: scratch.path("."), stdio: ["pipe", "pipe", "ignore"] });
  child.stdin.write('exec "commands"\n');
  const closed = once(child, "close");

  const costs: Cost[] = [];
  let cost = { instructions: 0, cycles: 0, stack: 0 };
  let [mark, instructions] = [0, 0];
  let fault: string | undefined;
  for await (const line of createInterface(child.stdout)) {
    const [, reason, cause] = /^Stop at \w+: \((\d+)\) (.*)/.exec(line) ?? [];
    if (reason !== undefined && reason !== STOP.breakpoint) {
      if (reason !== STOP.finished) fault = reason === STOP.steps ? HUNG : `crashed: ${cause}`;
      break;
    }
    mark = Number(/DPTR= (0x\w+)/.exec(line)?.[1] ?? mark);
    instructions = Number(/^Inst= (\d+)/.exec(line)?.[1] ?? instructions);
    const clocks = /^Total time.*\((\d+) clks/.exec(line)?.[1];
    if (clocks === undefined) continue;
    const sign = Number(mark >> 8 === MARK.stop) - Number(mark >> 8 === MARK.start);
    cost.instructions += sign * instructions;
    cost.cycles += (sign * Number(clocks)) / CLOCKS_A_CYCLE;
    if (mark >> 8 === MARK.stack) cost.stack = Math.max(cost.stack, mark & 0xff);
    if (mark >> 8 !== MARK.end) continue;
    costs.push(cost);
    cost = { instructions: 0, cycles: 0, stack: 0 };
  }
  child.kill("SIGKILL");
  child.stdout.resume();
  await closed;
  return { output: scratch.read("output"), costs, fault };
}
