import { UnmetError } from "../../src/input/errors.ts";
import { sum } from "../../src/math/numeric/arrays.ts";
import { BuildError, describeMissing, missingTools } from "../../targets/build/tools.ts";
import { forCompiler } from "../../targets/chips.ts";
import type { Probe } from "../../targets/probe.ts";
import type { BuildOptions, Footprint, Job, Measured, Program, Toolchain } from "../../targets/toolchain.ts";
import type { Design } from "../choose/choose.ts";
import { probesIn, probesOf } from "../choose/probes.ts";
import { codecFiles } from "../folder/files.ts";
import { estimateCycles } from "../plan/cost/estimate.ts";
import { complete, tablesOf } from "../plan/nested.ts";
import type { Part, Role } from "../plan/part.ts";
import { totalBytes } from "../plan/table.ts";
import { programOf } from "../verify/program.ts";
import { bufferBytes, estimateFigures, type Figures } from "./estimate.ts";
import { jobsOf, type Sample, type SampleOptions, samplesOf, timeOf } from "./samples.ts";

export interface SizeOptions extends BuildOptions, SampleOptions {
  /** Whether to measure each role's other functions too, and not just its main one. */
  readonly allFunctions?: boolean | undefined;
  /** Uses no compiler, even where there is one. */
  readonly estimate?: boolean | undefined;
  /** A folder's files as they now are, in place of those that the design prints. */
  readonly files?: Program["files"] | undefined;
}

export interface FunctionSize extends Figures {
  /** The probe's name, such as `encode_stream`. */
  readonly function: string;
  /** Functions that it needs beside it, such as `find`. Flash and RAM count them; time does not. */
  readonly beside: readonly string[];
  /** The figures that were not measured. */
  readonly estimatedFields: readonly (keyof Figures)[];
  readonly symbols: Footprint["symbols"];
}

/** The figures of a role's main function, with all that it needs at once. */
export interface RoleSize extends FunctionSize {
  readonly plan: string;
  readonly others: readonly FunctionSize[];
}

/** Both roles in one firmware, one after the other. */
export interface Size extends Figures, Partial<Record<Role, RoleSize>> {
  /** True where nothing was built. */
  readonly estimated: boolean;
  readonly estimatedFields: readonly (keyof Figures)[];
  readonly method: string;
}

/** The function that stands for a role. A chip with no room for a codeword sends it a byte at a time. */
function mainProbe({ target }: Design, part: Part, own: readonly Probe[]): Probe | undefined {
  const preferred = target.tiny ? "encode_stream" : target.batches ? "decode_batch" : undefined;
  const named = (name?: string): Probe | undefined => own.find((probe) => probe.name === name);
  return named("receive") ?? named(part.mainProbe) ?? named(preferred) ?? own[0];
}

/** Functions that are linked and held in memory together. The first is the one that is timed. */
interface Use {
  readonly part: Part;
  readonly probes: readonly Probe[];
}

/** All that a role needs at once, and then each function alone that has not been given so. */
function usesOf(chosen: Design, part: Part, all: readonly Probe[], eachFunction: boolean): Use[] {
  const own = all.filter(({ role }) => role === part.role);
  const main = mainProbe(chosen, part, own);
  const beside = own.filter(({ name }) => part.companions?.some(({ probe }) => probe === name));
  const bare = { ...part, companions: [], sampleBytes: 0 };
  const others = eachFunction ? own.filter((probe) => probe !== main || beside.length > 0) : [];
  return [
    { part, probes: main === undefined ? [] : [main, ...beside] },
    ...others.map((probe) => ({ part: bare, probes: [probe] })),
  ];
}

function functionSize(
  { target }: Design,
  { part, probes }: Use,
  footprint: Footprint | undefined,
  run: { samples: readonly Sample[]; exactCycles: boolean },
): FunctionSize {
  const guess = estimateFigures(part, target);
  const byProbe = probes.map((probe) => run.samples.filter(({ job }) => job.probe === probe));
  const [main = []] = byProbe;
  const samples = byProbe.flat();
  const [counted, timed] = [timeOf(main, "instructions"), timeOf(main, "cycles")];
  const { mean: instructions, worst: worstInstructions } = counted ?? {
    mean: guess.instructions,
    worst: guess.worstInstructions,
  };
  const ran = samples.length > 0;
  const stack = ran ? Math.max(...samples.map(({ cost }) => cost?.stack ?? 0)) : guess.stack;
  const workspace = ran
    ? sum(byProbe.map(([first]) => first?.workspaceBytes ?? 0)) + bufferBytes(part)
    : guess.workspace;
  const { statics = 0, symbols = [], flash = guess.flash } = footprint ?? {};
  const linkedTables = tablesOf(complete(part)).filter((table) =>
    symbols.some((symbol) => symbol.name === table.name),
  );
  const listsTables = target.language === "c" && symbols.length > 0;
  return {
    function: probes[0]?.name ?? part.role,
    beside: (part.companions ?? []).map(({ probe }) => probe),
    flash,
    ram: workspace + statics + stack,
    stack,
    instructions,
    cycles: timed?.mean ?? estimateCycles(target, instructions),
    worstInstructions,
    worstCycles: timed?.worst ?? estimateCycles(target, worstInstructions),
    tables: listsTables ? totalBytes(linkedTables) : guess.tables,
    workspace,
    statics,
    estimatedFields: [
      ...(footprint ? [] : (["flash"] as const)),
      ...(ran ? [] : (["ram", "stack"] as const)),
      ...(counted ? [] : (["instructions", "worstInstructions"] as const)),
      ...(timed && run.exactCycles ? [] : (["cycles", "worstCycles"] as const)),
    ],
    symbols,
  };
}

/** Such as "decode with find". */
export function functionLabel(size: FunctionSize): string {
  return [size.function, ...size.beside].join(" with ");
}

/** Roles run in turn, so they share one stack. `flash` is that of linking them together, where known. */
export function combine(roles: readonly Figures[], flash?: number): Figures {
  const total = (key: keyof Figures): number => sum(roles.map((role) => role[key]));
  const stack = Math.max(...roles.map((role) => role.stack));
  return {
    flash: flash ?? total("flash"),
    ram: total("workspace") + total("statics") + stack,
    stack,
    instructions: total("instructions"),
    cycles: total("cycles"),
    worstInstructions: total("worstInstructions"),
    worstCycles: total("worstCycles"),
    tables: total("tables"),
    workspace: total("workspace"),
    statics: total("statics"),
  };
}

async function build(
  chosen: Design,
  toolchain: Toolchain,
  files: Program["files"],
  probes: readonly Probe[],
  groups: readonly (readonly string[])[],
  jobs: readonly Job[],
): Promise<Measured> {
  try {
    return await toolchain.measure(programOf(chosen, files, probes), groups, jobs);
  } catch (error) {
    throw error instanceof BuildError
      ? new UnmetError(`cannot build for ${chosen.target.name}: ${error.message}`)
      : error;
  }
}

/** Builds the design and measures it, as far as this machine's tools allow. The rest is estimated. */
export async function measureDesign(chosen: Design, options: SizeOptions = {}): Promise<Size> {
  // An estimate looks for no tool, so it also works in a browser.
  const toolchain = options.estimate ? undefined : chosen.target.toolchain(forCompiler(options));
  const noCompiler = missingTools(toolchain?.compilers ?? []);
  const building = toolchain !== undefined && noCompiler.length === 0;
  const all = options.files === undefined ? probesOf(chosen) : probesIn(chosen, options.files);
  const running = building && chosen.target.language === "c";
  const eachFunction =
    options.allFunctions === true && running && missingTools(toolchain.counters).length === 0;
  const byRole = chosen.parts.map((part) => usesOf(chosen, part, all, eachFunction));
  const uses = byRole.flat().filter((use) => use.probes.length > 0);
  const probes = [...new Set(uses.flatMap((use) => use.probes))];
  const jobs = !running
    ? []
    : chosen.parts.flatMap((part) =>
        probes
          .filter(({ role }) => role === part.role)
          .flatMap((probe) => jobsOf(probe, part, toolchain, options)),
      );
  const entries = (use: Use): string[] => use.probes.flatMap((probe) => probe.entries);
  const mains = byRole.flatMap(([main]) => (main && uses.includes(main) ? [entries(main)] : []));
  const groups = [...uses.map(entries), ...(mains.length > 1 ? [mains.flat()] : [])];
  const measured = building
    ? await build(chosen, toolchain, options.files ?? (await codecFiles(chosen)), probes, groups, jobs)
    : { how: "estimated by the planner, with no build", footprints: [] };
  const run = { samples: samplesOf(jobs, measured), exactCycles: toolchain?.exactCycles ?? false };

  const roles = chosen.parts.map(({ role, plan }, index): [Role, RoleSize] => {
    const [main, ...others] = (byRole[index] ?? []).map((use) =>
      functionSize(chosen, use, measured.footprints[uses.indexOf(use)], run),
    );
    return [role, { plan, ...(main as FunctionSize), others }];
  });
  const missing =
    toolchain === undefined
      ? []
      : building
        ? missingTools(toolchain.counters)
        : missingTools([...noCompiler, ...toolchain.counters]);
  return {
    ...combine(
      roles.map(([, role]) => role),
      measured.footprints[uses.length]?.flash,
    ),
    estimated: measured.footprints.length === 0,
    estimatedFields: [...new Set(roles.flatMap(([, role]) => role.estimatedFields))],
    method: missing.length === 0 ? measured.how : `${measured.how}; ${describeMissing(missing)}`,
    ...Object.fromEntries(roles),
  };
}
