import { basename } from "node:path";
import { InputError } from "../../src/input/errors.ts";
import type { BuildOptions, Footprint, Program, Tool } from "../toolchain.ts";
import { type Elf, footprintOf, readElf } from "./elf.ts";
import { probesHeader, sourcesOf, supportPath } from "./harness.ts";
import type { Scratch } from "./scratch.ts";
import { programTool, splitWords } from "./tools.ts";

/** How a machine's programs are compiled, by gcc or anything that takes its flags. */
export interface CompilerSpec {
  readonly gcc: Tool;
  /** For every step. */
  readonly flags: readonly string[];
  /** For a cross compiler: what tells clang the machine. The link is then left to `gcc`, for its libraries. */
  readonly clangFlags?: readonly string[];
  /** For a link with no start-up code. They follow the objects, and may name support files. */
  readonly bareLink: readonly string[];
}

/** A link with only libgcc and support/memory.c. */
export const WITHOUT_LIBC: readonly string[] = [
  "-nostdlib",
  "-static",
  "-ffreestanding",
  `-T${supportPath("flat.ld")}`,
  supportPath("memory.c"),
  "-lgcc",
];

const SECTION_FLAGS = ["-ffunction-sections", "-fdata-sections", "-fno-asynchronous-unwind-tables"];

/** A runtime's object is the same for every program, and a search for a fit builds dozens of those. */
const RUNTIMES = new Map<string, Uint8Array>();

export function levelOf({ optimize }: Program): string {
  return optimize === "size" ? "-Os" : "-O2";
}

export function refuseMcu({ mcu }: BuildOptions): void {
  if (mcu !== undefined)
    throw new InputError(
      `this target has no chips for --mcu ${mcu} to choose from. Pass flags with --cflags.`,
    );
}

/** The user's --cc as words, or the machine's own compiler. */
export function compilerCommand(standard: Tool, { cc }: BuildOptions): { words: string[]; tool: Tool } {
  const words = cc === undefined ? [standard.name] : splitWords("--cc", cc);
  if (!words[0]) throw new InputError("--cc is empty: name a C compiler, such as clang.");
  if (words[0] === standard.name) return { words, tool: standard };
  const known = /^(gcc|g\+\+|clang)$/.test(words[0]) ? [words[0]] : [];
  return { words, tool: programTool(words[0], ...known) };
}

/** A machine's compiler, with the user's choices applied. */
export class Compiler {
  readonly tools: readonly Tool[];
  private readonly spec: CompilerSpec;
  private readonly name: string;
  private readonly compiler: readonly string[];
  private readonly linker: readonly string[];
  private readonly userFlags: readonly string[];

  constructor(spec: CompilerSpec, options: BuildOptions) {
    const { words, tool } = compilerCommand(spec.gcc, options);
    const clangFlags = words.some((word) => basename(word).startsWith("clang")) ? spec.clangFlags : undefined;
    const standard = tool.name.includes("++") ? [] : ["-std=c99"];
    this.spec = spec;
    this.name = words.join(" ");
    this.tools = clangFlags === undefined ? [tool] : [tool, spec.gcc];
    this.userFlags = splitWords("--cflags", options.cflags ?? "");
    this.compiler = [...words, ...standard, ...spec.flags, ...(clangFlags ?? []), ...SECTION_FLAGS];
    this.linker = [
      ...(clangFlags ? [spec.gcc.name] : [...words, ...this.userFlags]),
      ...spec.flags,
      ...SECTION_FLAGS,
    ];
  }

  describe(level: string): string {
    return [this.name, level, ...this.userFlags].join(" ");
  }

  private object(
    scratch: Scratch,
    source: string,
    name: string,
    before: readonly string[],
    after: readonly string[] = [],
  ): string {
    const object = scratch.path(`${name.replaceAll("/", "-")}.o`);
    const flags = [...before, ...this.userFlags, ...after, `-I${scratch.path("src")}`];
    scratch.build([...this.compiler, ...flags, "-c", source, "-o", object]);
    return object;
  }

  /** The objects of the folder's own sources. */
  compile(scratch: Scratch, program: Program, flags: readonly string[]): string[] {
    return sourcesOf(program).map((source) => this.object(scratch, scratch.path(source), source, flags));
  }

  /** The objects of the harness and a runtime. They are never merged with the code under test. */
  harness(scratch: Scratch, program: Program, runtime: string, flags: readonly string[]): string[] {
    scratch.write("harness/probes.h", probesHeader(program));
    const own = ["-w", "-fno-lto", "-fno-optimize-sibling-calls"];
    const headers = `-I${scratch.path("harness")}`;
    return [
      this.object(scratch, supportPath("harness.c"), "harness", [], [...flags, ...own, headers]),
      this.runtime(scratch, supportPath(runtime), [...flags, ...own, "-O2", "-foptimize-sibling-calls"]),
    ];
  }

  private runtime(scratch: Scratch, source: string, flags: readonly string[]): string {
    const key = JSON.stringify([this.compiler, this.userFlags, flags, source]);
    const built = RUNTIMES.get(key);
    if (built === undefined) {
      this.object(scratch, source, "runtime", [], flags);
      RUNTIMES.set(key, scratch.read("runtime.o"));
    } else scratch.write("runtime.o", built);
    return scratch.path("runtime.o");
  }

  link(scratch: Scratch, objects: readonly string[], flags: readonly string[]): string {
    scratch.build([...this.linker, "-w", "-Os", ...objects, ...flags, "-o", scratch.path("program")]);
    return scratch.path("program");
  }

  /** Keeps only what `roots` reach, and starts at the first. */
  linkBare(scratch: Scratch, objects: readonly string[], roots: readonly string[]): Elf {
    const keep = roots.map((root) => `-Wl,-u,${root}`);
    this.link(scratch, objects, ["-Wl,--gc-sections", `-Wl,-e,${roots[0]}`, ...keep, ...this.spec.bareLink]);
    return readElf(scratch.read("program"));
  }

  weigh(scratch: Scratch, objects: readonly string[], groups: readonly (readonly string[])[]): Footprint[] {
    return groups.map((roots) => footprintOf(this.linkBare(scratch, objects, roots)));
  }
}
