import { Compiler, type CompilerSpec, levelOf } from "../build/compiler.ts";
import { addressesOf, type Elf } from "../build/elf.ts";
import { entriesOf, harnessInput, readRun, type Transcript } from "../build/harness.ts";
import { Scratch } from "../build/scratch.ts";
import { missingTools } from "../build/tools.ts";
import type { BuildOptions, Job, Program, Run, Tool, Toolchain } from "../toolchain.ts";

export interface Emulation {
  readonly scratch: Scratch;
  readonly elf: Elf;
  readonly input: Uint8Array;
  /** The stack lies above this. */
  readonly memoryEnd: number;
  readonly instructionLimit: number;
  /** The addresses of the functions to count. With none, nothing is counted. */
  readonly entries: readonly number[];
}

/** Runs a program that was linked with support/bare.c. */
export interface Emulator {
  readonly tools: readonly Tool[];
  /** The addresses of the two ports, and of the end of the room for buffers. */
  readonly ports: number;
  memoryEnd(stackBytes: number): number;
  readonly exactCycles: boolean;
  readonly speed: number;
  run(emulation: Emulation): Promise<Transcript>;
}

/** A chip with no operating system, a cross compiler of gcc's kind, and an emulator. */
export function emulatedToolchain(
  chip: string,
  spec: CompilerSpec,
  emulator: Emulator,
  options: BuildOptions,
): Toolchain {
  const compiler = new Compiler(spec, options);
  const how = (program: Program): string => `${compiler.describe(levelOf(program))}, on an emulated ${chip}`;

  async function run(
    scratch: Scratch,
    program: Program,
    objects: readonly string[],
    jobs: readonly Job[],
    counted: readonly string[],
  ): Promise<Run> {
    const memoryEnd = emulator.memoryEnd(program.stackBytes ?? 0);
    const layout = [`-DPROBE_PORTS=${emulator.ports}u`, `-DPROBE_MEMORY_END=${memoryEnd}u`];
    const harness = compiler.harness(scratch, program, "bare.c", ["-Os", ...layout]);
    const elf = compiler.linkBare(scratch, [...harness, ...objects], ["probe_main"]);
    const transcript = await emulator.run({
      scratch,
      elf,
      input: harnessInput(program, jobs),
      memoryEnd,
      instructionLimit: program.instructionLimit,
      entries: addressesOf(elf, counted),
    });
    return readRun(how(program), jobs, transcript);
  }

  return {
    compilers: compiler.tools,
    runners: emulator.tools,
    counters: emulator.tools,
    exactCycles: emulator.exactCycles,
    speed: emulator.speed,
    check: (program, jobs) =>
      Scratch.with(program.files, async (scratch) => {
        const objects = compiler.compile(scratch, program, [levelOf(program)]);
        return [await run(scratch, program, objects, jobs, [])];
      }),
    measure: (program, groups, jobs) =>
      Scratch.with(program.files, async (scratch) => {
        const objects = compiler.compile(scratch, program, [levelOf(program)]);
        const runnable = jobs.length > 0 && missingTools(emulator.tools).length === 0;
        return {
          how: runnable ? how(program) : `${compiler.describe(levelOf(program))}, for ${chip}`,
          footprints: compiler.weigh(scratch, objects, groups),
          run: runnable ? await run(scratch, program, objects, jobs, entriesOf(program)) : undefined,
        };
      }),
  };
}
