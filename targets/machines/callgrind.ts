import type { Scratch } from "../build/scratch.ts";
import { execute, programTool } from "../build/tools.ts";
import type { Tool } from "../toolchain.ts";

export const VALGRIND: Tool = programTool("valgrind", "valgrind");

/** The instructions in one dump, apart from the harness's own. */
function instructionsIn(dump: string): number {
  let total = 0;
  let inHarness = false;
  // The line after "calls=" repeats the cost of the function called.
  for (const line of dump.replace(/^calls=.*\n.*/gm, "").split("\n")) {
    if (line.startsWith("fn=")) inHarness = line.startsWith("fn=probe_");
    else if (!inHarness) total += Number(/^\d+ (\d+)$/.exec(line)?.[1] ?? 0);
  }
  return total;
}

/** The instructions of each case, or none where callgrind cannot run the program. */
export function countInstructions(scratch: Scratch, program: string, input: Uint8Array): number[] {
  const { status } = execute(
    [
      "valgrind",
      "--tool=callgrind",
      `--callgrind-out-file=${scratch.path("counts")}`,
      "--combine-dumps=yes",
      "--compress-strings=no",
      "--compress-pos=no",
      "--zero-before=probe_start",
      "--dump-before=probe_stop",
      "--dump-before=probe_end",
      program,
    ],
    { input },
  );
  if (status !== 0) return [];
  const counts: number[] = [];
  let instructions = 0;
  for (const dump of scratch.read("counts").toString().split("desc: Trigger: ")) {
    if (dump.startsWith("--dump-before=probe_stop")) instructions += instructionsIn(dump);
    if (!dump.startsWith("--dump-before=probe_end")) continue;
    counts.push(instructions);
    instructions = 0;
  }
  return counts;
}
