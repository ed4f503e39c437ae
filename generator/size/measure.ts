import { UnmetError } from "../../src/input/errors.ts";
import { BuildError, describeMissing, missingTools } from "../../targets/build/tools.ts";
import type { Probe } from "../../targets/probe.ts";
import type { BuildOptions, Footprint, Job, Measured, Outcome, Toolchain } from "../../targets/toolchain.ts";
import type { Design } from "../choose/choose.ts";
import { estimateCycles } from "../cost/estimate.ts";
import { codecFiles } from "../folder/files.ts";
import { tablesOf } from "../plan/nested.ts";
import type { Part, Role } from "../plan/part.ts";
import { totalBytes } from "../plan/table.ts";
import { probesOf } from "../probes/index.ts";
import { firstDifference } from "../verify/difference.ts";
import { programOf } from "../verify/program.ts";
import { estimateFigures, type Figures } from "./estimate.ts";

export interface SizeOptions extends BuildOptions {
  /** Whether to measure each role's other functions too, and not just its main one. */
  readonly allFunctions?: boolean | undefined;
  /** Runs only the frames that finding the stack needs. Flash and RAM are as exact; time is rougher. */
  readonly quick?: boolean | undefined;
  /** Leaves out the frames that give the worst case. */
  readonly typicalOnly?: boolean | undefined;
  /** Uses no compiler, even where there is one. */
  readonly estimate?: boolean | undefined;
}

export interface FunctionSize extends Figures {
  /** The probe's name, such as `encode_stream`. */
  readonly function: string;
  /** The figures that were not measured. */
  readonly estimatedFields: readonly (keyof Figures)[];
  readonly symbols: Footprint["symbols"];
}

/** The figures of a role's main function. */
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

interface Sample extends Outcome {
  readonly job: SizeJob;
}

interface SizeJob extends Job {
  readonly typical: boolean;
}

const UNALIGNED = 5;
/** A slow emulator gets fewer typical frames: about this many seconds of them. */
const SECONDS_A_FUNCTION = 3;

/** The function that stands for a role. A chip with no room for a codeword sends it a byte at a time. */
function mainProbe({ target }: Design, probes: readonly Probe[], role: Role): Probe | undefined {
  const own = probes.filter((probe) => probe.role === role);
  const preferred = target.memory ? "encode_stream" : target.vector ? "decode_batch" : undefined;
  const named = (name?: string): Probe | undefined => own.find((probe) => probe.name === name);
  return named("receive") ?? named(preferred) ?? own[0];
}

function jobsOf(
  probe: Probe,
  part: Part,
  { speed }: Toolchain,
  { quick, typicalOnly }: SizeOptions,
): SizeJob[] {
  const affordable = Math.ceil((SECONDS_A_FUNCTION * speed) / part.estimate.instructions);
  const typical = probe.cases("typical").slice(0, quick ? 1 : affordable);
  return [
    ...typical.map((frame) => ({ probe, frame, skew: 0, typical: true })),
    ...(quick || typicalOnly ? [] : probe.cases("worst")).map((frame) => ({
      probe,
      frame,
      skew: 0,
      typical: false,
    })),
    // Unaligned buffers may take a path with a deeper stack.
    ...typical.slice(0, 1).map((frame) => ({ probe, frame, skew: UNALIGNED, typical: false })),
  ];
}

/** Figures from code that does not work would mean nothing. */
function samplesOf(jobs: readonly SizeJob[], { run }: Measured): Sample[] {
  if (run === undefined) return [];
  return jobs.map((job, index) => {
    const outcome = run.outcomes[index];
    const wrong =
      outcome === undefined ? `it ${run.fault}` : firstDifference(job.frame, outcome.output)?.text;
    if (outcome !== undefined && wrong === undefined) return { ...outcome, job };
    throw new UnmetError(`cannot measure ${job.probe.name} (${job.frame.label}): ${wrong}.`);
  });
}

function timeOf(
  samples: readonly Sample[],
  key: "instructions" | "cycles",
): { mean: number; worst: number } | undefined {
  const perFrame = (chosen: readonly Sample[]): number[] =>
    chosen.map(({ cost, job }) => (cost?.[key] ?? Number.NaN) / (job.frame.frames ?? 1));
  const typical = perFrame(samples.filter(({ job }) => job.typical));
  const mean = Math.round(typical.reduce((sum, value) => sum + value, 0) / typical.length);
  const worst = Math.round(Math.max(...perFrame(samples.filter(({ job }) => job.skew === 0))));
  return Number.isNaN(mean) ? undefined : { mean, worst };
}

function functionSize(
  { target }: Design,
  part: Part,
  name: string,
  {
    footprint,
    samples,
    exactCycles,
  }: { footprint: Footprint | undefined; samples: readonly Sample[]; exactCycles: boolean },
): FunctionSize {
  const guess = estimateFigures(part, target);
  const [counted, timed] = [timeOf(samples, "instructions"), timeOf(samples, "cycles")];
  const { mean: instructions, worst: worstInstructions } = counted ?? {
    mean: guess.instructions,
    worst: guess.worstInstructions,
  };
  const ran = samples.length > 0;
  const stack = ran ? Math.max(...samples.map(({ cost }) => cost?.stack ?? 0)) : guess.stack;
  const workspace = samples[0]?.workspaceBytes ?? guess.workspace;
  const { statics = 0, symbols = [], flash = guess.flash } = footprint ?? {};
  const linkedTables = tablesOf(part).filter((table) => symbols.some((symbol) => symbol.name === table.name));
  const listsTables = target.language === "c" && symbols.length > 0;
  return {
    function: name,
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
      ...(timed && exactCycles ? [] : (["cycles", "worstCycles"] as const)),
    ],
    symbols,
  };
}

/** Roles run in turn, so they share one stack. `flash` is that of linking them together, where known. */
export function combine(roles: readonly Figures[], flash?: number): Figures {
  const sum = (key: keyof Figures): number => roles.reduce((total, role) => total + role[key], 0);
  const stack = Math.max(...roles.map((role) => role.stack));
  return {
    flash: flash ?? sum("flash"),
    ram: sum("workspace") + sum("statics") + stack,
    stack,
    instructions: sum("instructions"),
    cycles: sum("cycles"),
    worstInstructions: sum("worstInstructions"),
    worstCycles: sum("worstCycles"),
    tables: sum("tables"),
    workspace: sum("workspace"),
    statics: sum("statics"),
  };
}

async function build(
  chosen: Design,
  toolchain: Toolchain,
  probes: readonly Probe[],
  groups: readonly (readonly string[])[],
  jobs: readonly Job[],
): Promise<Measured> {
  try {
    return await toolchain.measure(programOf(chosen, await codecFiles(chosen), probes), groups, jobs);
  } catch (error) {
    throw error instanceof BuildError
      ? new UnmetError(`cannot build for ${chosen.target.name}: ${error.message}`)
      : error;
  }
}

/** Builds the design and measures it, as far as this machine's tools allow. The rest is estimated. */
export async function measureDesign(chosen: Design, options: SizeOptions = {}): Promise<Size> {
  const toolchain = chosen.target.toolchain(options);
  const noCompiler = missingTools(toolchain.compilers);
  const building = !options.estimate && noCompiler.length === 0;
  const all = probesOf(chosen);
  const mains = chosen.parts.flatMap((part) => mainProbe(chosen, all, part.role) ?? []);
  const countable =
    building && chosen.target.language === "c" && missingTools(toolchain.counters).length === 0;
  const probes = [...new Set([...mains, ...(options.allFunctions && countable ? all : [])])];
  const jobs = (building && chosen.target.language === "c" ? chosen.parts : []).flatMap((part) =>
    probes
      .filter(({ role }) => role === part.role)
      .flatMap((probe) => jobsOf(probe, part, toolchain, options)),
  );
  const together = mains.length > 1 ? [mains.flatMap((probe) => probe.entries)] : [];
  const groups = [...probes.map((probe) => probe.entries), ...together];
  const measured = building
    ? await build(chosen, toolchain, probes, groups, jobs)
    : { how: "estimated by the planner, with no build", footprints: [] };
  const samples = samplesOf(jobs, measured);

  const roles = chosen.parts.map((part): [Role, RoleSize] => {
    const sizeOf = (probe: Probe | undefined): FunctionSize =>
      functionSize(chosen, part, probe?.name ?? part.role, {
        footprint: probe && measured.footprints[probes.indexOf(probe)],
        samples: samples.filter(({ job }) => job.probe === probe),
        exactCycles: toolchain.exactCycles,
      });
    const [main, ...others] = probes.filter(({ role }) => role === part.role);
    return [part.role, { plan: part.plan, ...sizeOf(main), others: others.map(sizeOf) }];
  });
  const missing = options.estimate
    ? []
    : building
      ? missingTools(toolchain.counters)
      : missingTools([...noCompiler, ...toolchain.counters]);
  return {
    ...combine(
      roles.map(([, role]) => role),
      measured.footprints[probes.length]?.flash,
    ),
    estimated: measured.footprints.length === 0,
    estimatedFields: [...new Set(roles.flatMap(([, role]) => role.estimatedFields))],
    method: missing.length === 0 ? measured.how : `${measured.how}; ${describeMissing(missing)}`,
    ...Object.fromEntries(roles),
  };
}
