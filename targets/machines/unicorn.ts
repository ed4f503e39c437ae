import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { loadSections, placeOf } from "../build/elf.ts";
import { HUNG, readCosts, supportPath } from "../build/harness.ts";
import type { Scratch } from "../build/scratch.ts";
import { execute } from "../build/tools.ts";
import { openCache, temporaryCache } from "../cache.ts";
import type { Tool } from "../toolchain.ts";
import type { Emulator } from "./emulated.ts";
import { hostCompiler } from "./host.ts";

// As in support/emulate.c.
const IMAGE_START = 0x10000;
const STATUS_HUNG = 3;

let headerFound: boolean | undefined;

const UNICORN: Tool = {
  name: "the Unicorn emulator",
  packages: ["libunicorn-dev"],
  present() {
    const compiler = hostCompiler();
    if (!compiler.present()) return false;
    headerFound ??=
      execute([compiler.name, "-fsyntax-only", "-xc", "-"], {
        input: "#include <unicorn/unicorn.h>\nint model = UC_CPU_ARM_CORTEX_M0;\n",
      }).status === 0;
    return headerFound;
  },
};

/** Builds support/emulate.c, once. */
function emulatorProgram(scratch: Scratch): string {
  const hash = createHash("sha256").update(process.arch);
  for (const file of ["emulate.c", "cycles.h"]) hash.update(readFileSync(supportPath(file)));
  const program = join(openCache("emulators") ?? temporaryCache(), hash.digest("hex").slice(0, 16));
  if (existsSync(program)) return program;
  const draft = `${program}.${process.pid}`;
  scratch.build([hostCompiler().name, "-O2", supportPath("emulate.c"), "-lunicorn", "-o", draft]);
  renameSync(draft, program);
  return program;
}

export function unicorn(core: "armv6-m" | "armv7e-m" | "rv32" | "aarch64"): Emulator {
  return {
    tools: [hostCompiler(), UNICORN],
    ports: 0x4000_0000,
    memoryEnd: () => 0x0f00_0000,
    exactCycles: core === "armv6-m",
    speed: 3e7,
    async run({ scratch, elf, input, instructionLimit, entries }) {
      const end = Math.max(...elf.sections.map((section) => section.address + section.size));
      const image = scratch.write("image", loadSections(elf, IMAGE_START, new Uint8Array(end - IMAGE_START)));
      const numbers = [elf.start, instructionLimit, ...entries].map(String);
      const { status, stdout, stderr } = execute([emulatorProgram(scratch), core, image, ...numbers], {
        input,
      });
      const { costs, rest } = readCosts(stderr);
      const cause = rest.replace(/ at (0x\w+)$/, (text, address) => placeOf(elf, Number(address)) || text);
      return {
        output: stdout,
        costs,
        fault: status === STATUS_HUNG ? `${HUNG}: ${cause}` : `crashed: ${cause}`,
      };
    },
  };
}
