import { platform } from "node:process";
import { Compiler, levelOf, refuseMcu, WITHOUT_LIBC } from "../build/compiler.ts";
import { HUNG, harnessInput, readCosts, readRun, type Transcript } from "../build/harness.ts";
import { Scratch } from "../build/scratch.ts";
import { BuildError, execute, isOnPath, missingTools, programTool } from "../build/tools.ts";
import type { BuildOptions, Job, Program, Run, Tool, Toolchain } from "../toolchain.ts";
import { countInstructions, VALGRIND } from "./callgrind.ts";

const SANITIZERS = ["-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
const LINUX = platform === "linux";
/** Under sanitizers, or an emulator. */
const SLOW_INSTRUCTIONS_A_SECOND = 2e7;

export function hostCompiler(): Tool {
  return programTool(["gcc", "cc", "clang"].find(isOnPath) ?? "gcc", "gcc", "libc6-dev");
}

export function secondsAllowed({ instructionLimit }: Program): number {
  return Math.ceil(2 + instructionLimit / SLOW_INSTRUCTIONS_A_SECOND);
}

/** Runs a program that takes its cases on standard input. */
export function runProcess(
  scratch: Scratch,
  command: readonly string[],
  input: Uint8Array,
  seconds: number,
): Transcript {
  const { status, signal, timedOut, stdout, stderr } = execute(command, {
    input,
    cwd: scratch.path("."),
    timeout: 1000 * seconds,
    env: { ...process.env, ASAN_OPTIONS: "detect_leaks=0" },
  });
  const { costs, rest } = readCosts(stderr);
  const finding = /^SUMMARY: (.*)|^(.*runtime error.*)/m.exec(rest);
  const cause = scratch.tidy(finding?.[1] ?? finding?.[2] ?? `${signal ?? `exit status ${status}`} ${rest}`);
  return { output: stdout, costs, fault: timedOut || signal === "SIGVTALRM" ? HUNG : `crashed: ${cause}` };
}

/** Runs a program that was linked with support/hosted.c, which times each case itself. */
export function runHosted(
  scratch: Scratch,
  command: readonly string[],
  program: Program,
  jobs: readonly Job[],
  ...more: readonly string[]
): Transcript {
  const seconds = secondsAllowed(program);
  return runProcess(
    scratch,
    [...command, `${seconds}`, ...more],
    harnessInput(program, jobs),
    60 + seconds * jobs.length,
  );
}

/** How a build for this machine departs from the usual. */
interface HostVariant {
  readonly flags?: readonly string[];
  /** How it runs, for people. */
  readonly where?: string;
  /** Whether callgrind knows its instructions. */
  readonly countable?: boolean;
}

/** This machine. `processor` is what it must have beyond a compiler. */
export function host(
  options: BuildOptions,
  processor: readonly Tool[] = [],
  { flags: more = [], where = "natively", countable = true }: HostVariant = {},
): Toolchain {
  refuseMcu(options);
  // The address sanitizer can fail to start in a position-independent program, where addresses are very random.
  const flags = [...(LINUX ? ["-fno-pie", "-fno-stack-protector"] : []), ...more];
  const compiler = new Compiler(
    { gcc: hostCompiler(), flags, bareLink: ["-no-pie", ...WITHOUT_LIBC] },
    options,
  );
  const linkFlags = LINUX ? ["-no-pie", "-Wl,-z,now"] : [];

  function check(scratch: Scratch, program: Program, jobs: readonly Job[], sanitized: boolean): Run {
    const level = sanitized ? "-O1" : levelOf(program);
    const sanitizers = sanitized ? SANITIZERS : [];
    const objects = compiler.compile(scratch, program, [level, ...sanitizers]);
    const harness = compiler.harness(scratch, program, "hosted.c", sanitized ? ["-DPROBE_SANITIZED"] : []);
    const linked = compiler.link(scratch, [...harness, ...objects], [...linkFlags, ...sanitizers]);
    const how = `${compiler.describe(level)}, ${where}, ${sanitized ? "with sanitizers" : "where the compiler has no sanitizers"}`;
    return readRun(how, jobs, runHosted(scratch, [linked], program, jobs));
  }

  function count(scratch: Scratch, program: Program, objects: readonly string[], jobs: readonly Job[]): Run {
    const harness = compiler.harness(scratch, program, "hosted.c", ["-O1"]);
    const linked = compiler.link(scratch, [...harness, ...objects], linkFlags);
    const native = runHosted(scratch, [linked], program, jobs, "stack");
    const finished = native.costs?.length === jobs.length;
    const counts =
      finished && countable && VALGRIND.present()
        ? countInstructions(scratch, linked, harnessInput(program, jobs))
        : [];
    const costs = (native.costs ?? []).map(({ stack }, index) => {
      const instructions = counts[index];
      return instructions === undefined ? { stack } : { stack, instructions };
    });
    return readRun("", jobs, { ...native, costs });
  }

  return {
    compilers: compiler.tools,
    runners: processor,
    counters: countable ? [...processor, VALGRIND] : processor,
    exactCycles: false,
    speed: 5e8,
    check: (program, jobs) =>
      Scratch.with(program.files, (scratch) => {
        try {
          return [check(scratch, program, jobs, true)];
        } catch (error) {
          if (!(error instanceof BuildError && /asan|ubsan|sanitize/.test(error.message))) throw error;
          return [check(scratch, program, jobs, false)];
        }
      }),
    measure: (program, groups, jobs) =>
      Scratch.with(program.files, (scratch) => {
        const objects = compiler.compile(scratch, program, [levelOf(program)]);
        const runnable = jobs.length > 0 && missingTools(processor).length === 0;
        return {
          how: `${compiler.describe(levelOf(program))}, on this ${process.arch} machine`,
          // Other systems' linkers do not write ELF.
          footprints: LINUX ? compiler.weigh(scratch, objects, groups) : [],
          run: runnable ? count(scratch, program, objects, jobs) : undefined,
        };
      }),
  };
}
