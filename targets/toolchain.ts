import type { Probe, ProbeCase } from "./probe.ts";

/** The user's --cc, --cflags and --mcu. */
export interface BuildOptions {
  readonly cc?: string | undefined;
  readonly cflags?: string | undefined;
  readonly mcu?: string | undefined;
}

/** In bytes. */
export interface Memory {
  readonly flash: number;
  readonly ram: number;
}

/** An emitted folder, and the ways to call it. */
export interface Program {
  readonly name: string;
  /** By path within the folder, such as `src/demo.h`. */
  readonly files: ReadonlyMap<string, string | Uint8Array>;
  readonly probes: readonly Probe[];
  readonly optimize: "speed" | "size";
  /** A case that runs longer has hung. */
  readonly instructionLimit: number;
  /** As estimated. */
  readonly stackBytes?: number;
}

export interface Job {
  readonly probe: Probe;
  readonly frame: ProbeCase;
  /** How far past a word boundary the buffers lie: two bits for the first, third... and two for the rest. */
  readonly skew: number;
}

export interface Cost {
  readonly instructions?: number;
  readonly cycles?: number;
  readonly stack: number;
}

export interface Outcome {
  readonly output: Uint8Array;
  readonly workspaceBytes?: number;
  readonly cost?: Cost | undefined;
}

export interface Run {
  /** Such as "arm-none-eabi-gcc -O2, on an emulated cortex-m0". */
  readonly how: string;
  /** One for each job that finished. */
  readonly outcomes: readonly Outcome[];
  /** What became of the next job, such as "crashed: ...". */
  readonly fault?: string | undefined;
}

/** What linking some functions alone takes. */
export interface Footprint {
  readonly flash: number;
  readonly statics: number;
  readonly symbols: readonly { readonly name: string; readonly bytes: number; readonly code: boolean }[];
}

export interface Measured {
  readonly how: string;
  readonly footprints: readonly Footprint[];
  /** Absent where the jobs cannot be run here. */
  readonly run?: Run | undefined;
}

/** Builds and runs programs for one machine. Each method throws BuildError where the compiler refuses. */
export interface Toolchain {
  /** What compiling needs. */
  readonly compilers: readonly Tool[];
  /** What else `check` needs. */
  readonly runners: readonly Tool[];
  /** What else `measure` needs to count instructions. */
  readonly counters: readonly Tool[];
  /** Whether cycles follow the maker's timings exactly. */
  readonly exactCycles: boolean;
  /** Roughly how many instructions a second `check` runs, so that slow machines get fewer frames. */
  readonly speed: number;
  /** What the real chip has, where its compiler knows. */
  memory?(): Memory | undefined;
  /** Runs the jobs on each build that the target has. */
  check(program: Program, jobs: readonly Job[]): Promise<Run[]>;
  /** Links each group of functions alone, and runs the jobs with their costs counted. */
  measure(program: Program, groups: readonly (readonly string[])[], jobs: readonly Job[]): Promise<Measured>;
}

/** Something that must be on this machine. */
export interface Tool {
  readonly name: string;
  /** The Debian packages that supply it, where any do. */
  readonly packages: readonly string[];
  present(): boolean;
}
