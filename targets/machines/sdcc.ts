import { compilerCommand, refuseMcu } from "../build/compiler.ts";
import { harnessInput, probesHeader, readRun, sourcesOf, supportPath } from "../build/harness.ts";
import { Scratch } from "../build/scratch.ts";
import { programTool, splitWords } from "../build/tools.ts";
import type { BuildOptions, Footprint, Job, Program, Run, Toolchain } from "../toolchain.ts";
import { simulate, UCSIM } from "./ucsim.ts";

/** Reentrant functions, with buffers in external RAM. A --model flag in --cflags replaces both. */
export const MEMORY_MODEL = ["--model-large", "--stack-auto"];

/** The value of a symbol in the linker's map. */
function mapValue(map: string, symbol: string): number {
  return Number.parseInt(new RegExp(`([\\dA-F]{8})  ${symbol}\\s`).exec(map)?.[1] ?? "0", 16);
}

/** The 8051, by sdcc. Its linker takes or leaves whole source files. */
export function sdcc(options: BuildOptions): Toolchain {
  refuseMcu(options);
  const { words, tool } = compilerCommand(programTool("sdcc", "sdcc"), options);
  const userFlags = splitWords("--cflags", options.cflags ?? "");
  const flags = [...(userFlags.some((flag) => flag.startsWith("--model")) ? [] : MEMORY_MODEL), ...userFlags];
  const command = [...words, "-mmcs51", "--std-c99", ...flags];
  const how = `${[...words, ...flags].join(" ")}, on an emulated 8051`;

  function compile(scratch: Scratch, source: string, name: string, ...more: readonly string[]): string {
    const object = scratch.path(`${name}.rel`);
    scratch.build([...command, ...more, `-I${scratch.path("src")}`, "-c", source, "-o", object]);
    return object;
  }

  function library(scratch: Scratch, program: Program): string {
    const objects = sourcesOf(program).map((source, index) =>
      compile(scratch, scratch.path(source), `unit${index}`, `--opt-code-${program.optimize}`),
    );
    scratch.build(["sdar", "-rc", scratch.path("codec.lib"), ...objects]);
    return scratch.path("codec.lib");
  }

  /** Returns the map. */
  function link(scratch: Scratch, inputs: readonly string[]): string {
    scratch.build([...command, ...inputs, "-o", scratch.path("program.ihx")]);
    return scratch.read("program.map").toString();
  }

  function weigh(scratch: Scratch, codec: string, roots: readonly string[]): Footprint {
    const references = roots.map((root) => `.dw _${root}\n.globl _${root}\n`).join("");
    const stub = scratch.write(
      "stub.c",
      `void main(void) __naked {\n__asm\n${references}nop\n__endasm;\n}\n`,
    );
    const map = link(scratch, [compile(scratch, stub, "stub"), codec]);
    const sum = (...areas: readonly string[]): number =>
      areas.reduce((all, area) => all + mapValue(map, `l_${area}`), 0);
    // The stub, and the four bytes of start-up code that share its segment.
    const notCodec = 2 * roots.length + 1 + 4;
    return { flash: sum("CSEG", "CONST", "XINIT") - notCodec, statics: sum("XSEG", "XISEG"), symbols: [] };
  }

  async function run(
    scratch: Scratch,
    program: Program,
    codec: string,
    jobs: readonly Job[],
    counted: boolean,
  ): Promise<Run> {
    scratch.write("harness/probes.h", probesHeader(program));
    const runtime = compile(
      scratch,
      supportPath("mcs51.c"),
      "runtime",
      ...(counted ? ["-DPROBE_COUNTED"] : []),
    );
    const harness = compile(scratch, supportPath("harness.c"), "harness", `-I${scratch.path("harness")}`);
    const map = link(scratch, [runtime, harness, codec]);
    // A probe makes at most one call for each byte that it reads or writes.
    const calls = jobs.reduce((sum, { frame }) => sum + frame.input.length + frame.expected.length + 2, 0);
    const transcript = await simulate(scratch, {
      image: "program.ihx",
      input: harnessInput(program, jobs),
      mark: mapValue(map, "_probe_mark"),
      mostMarks: jobs.length + 1 + (counted ? 3 * calls : 0),
      instructionLimit: program.instructionLimit,
    });
    return readRun(how, jobs, transcript);
  }

  return {
    compilers: [tool, programTool("sdar", "sdcc")],
    runners: [UCSIM],
    counters: [UCSIM],
    exactCycles: true,
    speed: 2e6,
    check: (program, jobs) =>
      Scratch.with(program.files, async (scratch) => [
        await run(scratch, program, library(scratch, program), jobs, false),
      ]),
    measure: (program, groups, jobs) =>
      Scratch.with(program.files, async (scratch) => {
        const codec = library(scratch, program);
        return {
          how,
          footprints: groups.map((roots) => weigh(scratch, codec, roots)),
          run:
            jobs.length > 0 && UCSIM.present() ? await run(scratch, program, codec, jobs, true) : undefined,
        };
      }),
  };
}
