import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import type { Target } from "../../targets/target.ts";
import type { Memory } from "../../targets/toolchain.ts";
import { type Design, design, type GenerateOptions } from "../choose/choose.ts";
import { emittableChannel } from "../compiled/receiver/receiver.ts";
import { flagWords } from "../folder/command-line.ts";
import type { Part } from "../plan/part.ts";
import { estimateFigures, type Figures } from "./estimate.ts";
import { combine, measureDesign, type RoleSize, type Size, type SizeOptions } from "./measure.ts";
import { type DecoderChoice, decoderChoices, plansOf } from "./plans.ts";

export interface Fit {
  readonly design: Design;
  /** Flash and RAM as built; time from one frame. */
  readonly size: Size;
  /** How the decoder was weakened to fit. Empty where it was not. */
  readonly change: DecoderOptions;
}

/** The fit, or else by how much the nearest plan that was built passed its estimate. */
export interface Attempt {
  readonly fit?: Fit | undefined;
  readonly shortfall?: Memory | undefined;
}

interface Candidate {
  readonly parts: readonly Part[];
  readonly change: DecoderOptions;
  readonly guess: Figures;
}

/** Nothing fits. `nearest` is what comes closest. */
export class BudgetError extends UnmetError {
  override readonly name: string = "BudgetError";
  readonly nearest: Fit;

  constructor(message: string, nearest: Fit) {
    super(message);
    this.nearest = nearest;
  }
}

/** An estimate of flash is at least this share of the truth, and one of stack at least the second. */
const ESTIMATE_FLOOR = { flash: 0.85, stack: 0.6 };
/** Most estimates are not fitted to sdcc. */
const MCS51_FLASH_FLOOR = 0.55;
/** A plan is not built where its estimate is this many times what there is room or need for. */
const HOPELESS = 1.6;
const MOST_NEAREST_BUILDS = 4;
const SLOW_INSTRUCTIONS = 1e6;

/** One search: it builds as few plans as it can, and each only once. */
class Search {
  /** Of the candidates that were built, the one that came nearest to fitting. */
  closest: { readonly guess: Figures; readonly needs: Figures } | undefined;
  private readonly base: Design;
  private readonly tools: SizeOptions;
  private readonly sizes = new Map<Part, Size>();

  constructor(base: Design, tools: SizeOptions) {
    this.base = base;
    this.tools = tools;
  }

  /** The most by which a limit is passed, as a ratio. At most 1 is a fit. */
  excess({ flash, ram }: Pick<Figures, "flash" | "ram">): number {
    const { options, target } = this.base;
    const limit = (key: "flash" | "ram"): number =>
      Math.min(options[key] ?? Infinity, target.memory?.[key] ?? Infinity);
    return Math.max(flash / Math.max(0.5, limit("flash")), ram / Math.max(0.5, limit("ram")));
  }

  private async sizeOf(parts: readonly Part[]): Promise<Size> {
    const [only] = parts.length === 1 ? parts : [];
    const allFunctions = parts.some(({ features }) => features[0] === "encodeStream");
    const { target } = this.base;
    // The smallest chips cannot even run what is far too large, since their stack pointer has 8 bits.
    const room = target.tiny && target.memory ? HOPELESS * target.memory.ram : Infinity;
    const estimate = this.tools.estimate || candidateOf(target, parts).guess.stack > room;
    const size =
      (only && this.sizes.get(only)) ??
      (await measureDesign({ ...this.base, parts }, { ...this.tools, quick: true, allFunctions, estimate }));
    if (only) this.sizes.set(only, size);
    return size;
  }

  async fitOf({ parts, change }: Candidate): Promise<Fit> {
    return { design: { ...this.base, parts }, size: await this.sizeOf(parts), change };
  }

  /** The roles added up. With `wholeFrames`, an encoder is judged by its encode() even where it would rather stream. */
  async needs({ parts }: Candidate, wholeFrames: boolean): Promise<Figures> {
    const roles: Figures[] = [];
    const linked: RoleSize["symbols"][] = [];
    for (const part of parts) {
      const main = (await this.sizeOf([part]))[part.role] as RoleSize;
      linked.push(main.symbols);
      const whole = (wholeFrames && main.others.find((other) => other.function === "encode")) || main;
      const [flash, ram] = [Math.max(main.flash, whole.flash), Math.max(main.ram, whole.ram)];
      roles.push(
        withMargin(
          { ...main, flash, stack: main.stack + ram - main.ram },
          main.estimatedFields,
          this.base.target,
        ),
      );
    }
    const [first = [], second = []] = linked;
    // Such as memset(), which is linked once for both.
    const shared = first.filter(({ name }) => second.some((symbol) => symbol.name === name));
    const sum = combine(roles);
    return { ...sum, flash: shared.reduce((flash, { bytes }) => flash - bytes, sum.flash) };
  }

  /** The fastest candidate that fits, or the smallest where the user asked for that. */
  async best(candidates: readonly Candidate[], wholeFrames: boolean): Promise<Fit | undefined> {
    const key = this.base.options.optimize === "size" ? "flash" : "cycles";
    let best: { fit: Fit; guess: number; cost: number } | undefined;
    for (const candidate of candidates.toSorted((a, b) => a.guess[key] - b.guess[key])) {
      const { guess } = candidate;
      if (best !== undefined && guess[key] > HOPELESS * best.guess) break;
      if (this.excess({ flash: guess.flash / HOPELESS, ram: guess.workspace }) > 1) continue;
      const needs = await this.needs(candidate, wholeFrames);
      if (this.closest === undefined || this.excess(needs) < this.excess(this.closest.needs))
        this.closest = { guess, needs };
      if (this.excess(needs) > 1 || needs[key] >= (best?.cost ?? Infinity)) continue;
      // Linked together, the roles may need a little padding.
      const fit = await this.fitOf(candidate);
      if (this.excess(fit.size) <= 1) best = { fit, guess: guess[key], cost: needs[key] };
    }
    return best?.fit;
  }

  /** An encoder that fits only as a stream is the last resort, but on the smallest chips. */
  async fitting(candidates: readonly Candidate[]): Promise<Fit | undefined> {
    return (
      (this.base.target.tiny ? undefined : await this.best(candidates, true)) ?? this.best(candidates, false)
    );
  }

  async nearest(candidates: readonly Candidate[]): Promise<{ fit: Fit; needs: Figures }> {
    const likeliest = candidates.toSorted((a, b) => this.excess(a.guess) - this.excess(b.guess));
    const built: { candidate: Candidate; needs: Figures }[] = [];
    for (const candidate of likeliest.slice(0, MOST_NEAREST_BUILDS)) {
      built.push({ candidate, needs: await this.needs(candidate, false) });
    }
    const { candidate, needs } = built.reduce((a, b) =>
      this.excess(b.needs) < this.excess(a.needs) ? b : a,
    );
    return { fit: await this.fitOf(candidate), needs };
  }
}

/** What was not measured is taken at the worst that its estimate allows. */
function withMargin(figures: Figures, estimated: readonly (keyof Figures)[], { core }: Target): Figures {
  const floor = core === "mcs51" ? { ...ESTIMATE_FLOOR, flash: MCS51_FLASH_FLOOR } : ESTIMATE_FLOOR;
  const padded = (key: "flash" | "stack"): number =>
    estimated.includes(key) ? Math.ceil(figures[key] / floor[key]) : figures[key];
  return { ...figures, flash: padded("flash"), stack: padded("stack") };
}

function refusal({ code, options, target }: Design, fit: Fit, needs: Figures): BudgetError {
  const limits = [
    ...(options.flash === undefined ? [] : [`${options.flash} bytes of flash`]),
    ...(options.ram === undefined ? [] : [`${options.ram} bytes of RAM`]),
  ];
  const { parts } = fit.design;
  const plans = parts.map(({ role, plan }) => `the ${role} "${plan}"`).join(" and ");
  const weaker = flagWords(fit.change).join(" ");
  const doubt = fit.size.estimatedFields.includes("ram")
    ? ` That is an estimate with a margin (${fit.size.method}).`
    : "";
  const { memory } = target;
  const wholeChip = memory?.flash === options.flash && memory?.ram === options.ram;
  const chip = memory && !wholeChip ? ` The chip has ${memory.flash} and ${memory.ram}.` : "";
  const drifts =
    options.channel !== undefined && emittableChannel(options.channel, code).lengths !== undefined;
  const finds = parts.some(({ companions = [] }) => companions.length > 0)
    ? " That counts the finder and its buffer: where the radio finds packets itself, give --no-finder, or a link's `device.finder: no`."
    : "";
  const ways = `${drifts ? "a lower drift, " : ""}${parts.length > 1 ? "one --role, " : ""}a shorter code or a larger ${wholeChip ? "chip" : "budget"}`;
  return new BudgetError(
    `no plan for ${code.name} on ${target.name} fits in ${limits.join(" and ")}. ` +
      `The nearest is ${plans}${weaker && `, with ${weaker}`}: ${needs.flash} bytes of flash and ${needs.ram} of RAM.${chip}${doubt}${finds} ` +
      `Try ${ways}; \`parityforge design\` finds codes that fit.`,
    fit,
  );
}

function candidateOf(target: Target, parts: readonly Part[], change: DecoderOptions = {}): Candidate {
  return { parts, change, guess: combine(parts.map((part) => estimateFigures(part, target))) };
}

/** Each of the design's encoders with each of these decoders. */
function candidatesOf(
  base: Design,
  encoders: readonly Part[],
  { change, parts }: DecoderChoice,
): Candidate[] {
  const orNone = (some: readonly Part[]): Part[][] => (some.length === 0 ? [[]] : some.map((part) => [part]));
  return orNone(encoders).flatMap((encoder) =>
    orNone(parts).map((decoder) => candidateOf(base.target, [...encoder, ...decoder], change)),
  );
}

/** What `fitBudget` gives where the decoder need not be weakened. Where it would, this gives up at once. */
export async function fitAsAsked(sourced: SourcedCode, options: GenerateOptions): Promise<Attempt> {
  const base = design(sourced, options);
  const search = new Search(base, {});
  const asked = { change: {}, parts: plansOf(base, "decoder") };
  const fit = await search.fitting(candidatesOf(base, plansOf(base, "encoder"), asked));
  if (fit !== undefined || search.closest === undefined) return { fit };
  const { guess, needs } = search.closest;
  return { shortfall: { flash: needs.flash - guess.flash, ram: needs.ram - guess.ram } };
}

/** The design as it stands, where that fits its budget. */
export function fitAsPlanned(base: Design, tools: SizeOptions): Promise<Fit | undefined> {
  return new Search(base, tools).best([candidateOf(base.target, base.parts)], !base.target.tiny);
}

/**
 * The strongest decoder that fits `options.flash` and `options.ram`, and for it the fastest plans, each
 * built at -Os to be sure. Throws BudgetError where nothing fits.
 */
export async function fitBudget(
  sourced: SourcedCode,
  options: GenerateOptions,
  tools: SizeOptions = {},
): Promise<Fit> {
  const base = design(sourced, options);
  const search = new Search(base, tools);
  const encoders = plansOf(base, "encoder");
  const tried: Candidate[] = [];
  for (const choice of decoderChoices(base)) {
    const candidates = candidatesOf(base, encoders, choice);
    const fit = await search.fitting(candidates);
    if (fit !== undefined) return fit;
    tried.push(...candidates);
  }
  // Where the workspace alone is far too large, minutes of emulation would only confirm it.
  const futile =
    tried.some(({ guess }) => guess.instructions > SLOW_INSTRUCTIONS) &&
    tried.every(({ guess }) => search.excess({ flash: 0, ram: guess.workspace }) > HOPELESS);
  const { fit, needs } = await (futile ? new Search(base, { ...tools, estimate: true }) : search).nearest(
    tried,
  );
  // Its estimate may have ruled it out wrongly.
  if (Math.max(search.excess(needs), search.excess(fit.size)) <= 1) return fit;
  throw refusal(base, fit, needs);
}
