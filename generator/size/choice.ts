import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { comparedAt } from "../../src/simulation/search.ts";
import { findTarget } from "../../targets/index.ts";
import {
  asksForDecoder,
  type Design,
  design,
  type GenerateOptions,
  hasBudget,
  partFor,
} from "../choose/choose.ts";
import { flagWords } from "../folder/command-line.ts";
import { BudgetError, type Fit, fitBudget } from "./budget.ts";
import { fitChip, fitsIn, isRoomy, nearestChip } from "./chip.ts";
import { functionLabel, type SizeOptions } from "./measure.ts";

/** What a weaker decoder costs, on the AWGN channel. */
export interface Loss {
  /** The flags that give it. */
  readonly flags: string;
  readonly fer: number;
  /** Null where it never reaches that rate. */
  readonly lossDb: number | null;
}

export interface Choice {
  readonly design: Design;
  /** Where there was a budget, or a chip with little to spare. */
  readonly fit?: Fit;
  readonly loss?: Loss | undefined;
}

const ERRORS = 60;

/** The Eb/N0 in dB at which a decoder reaches the rate of `comparedAt`. */
export async function decibelsNeeded(
  sourced: SourcedCode,
  decoder: DecoderOptions = {},
): Promise<number | undefined> {
  const { settingFor } = await import("../simulation/simulator.ts");
  const goal = { fer: comparedAt(sourced.code), errors: ERRORS };
  return settingFor(sourced, { decoder }, goal);
}

async function lossOf({ design: chosen, change }: Fit): Promise<Loss | undefined> {
  if (Object.keys(change).length === 0) return undefined;
  const full = await decibelsNeeded(chosen, chosen.options.decoder);
  const weaker = await decibelsNeeded(chosen, { ...chosen.options.decoder, ...change });
  return {
    flags: flagWords(change).join(" "),
    fer: comparedAt(chosen.code),
    lossDb: full === undefined || weaker === undefined ? null : Math.round(100 * (weaker - full)) / 100,
  };
}

async function fitted(sourced: SourcedCode, options: GenerateOptions, tools: SizeOptions): Promise<Choice> {
  const planned = hasBudget(options) ? undefined : design(sourced, options);
  if (planned !== undefined && isRoomy(planned)) return { design: planned };
  const fit = await (planned ? fitChip(planned, tools) : fitBudget(sourced, options, tools));
  return { design: fit.design, fit, loss: await lossOf(fit) };
}

/** The planner's choice, or what fits the budget and the chip, and what that cost in dB. */
export async function chooseDesign(
  sourced: SourcedCode,
  options: GenerateOptions,
  tools: SizeOptions = {},
): Promise<Choice> {
  const { memory } = findTarget(options.target);
  try {
    return await fitted(sourced, options, tools);
  } catch (error) {
    if (memory === undefined || !(error instanceof UnmetError)) throw error;
    const nearest = error instanceof BudgetError ? error.nearest : undefined;
    if (nearest !== undefined && hasBudget(options) && fitsIn(nearest.size, memory)) throw error;
    const role = options.role ?? (asksForDecoder(options) ? "both" : "encoder");
    error.message += ` ${nearestChip(sourced, { ...options, role })}`;
    throw error;
  }
}

/** What a user who gave no role would not expect of the folder. */
export function cautionsFor(chosen: Design): string[] {
  if (chosen.options.role !== undefined || partFor(chosen, "decoder") !== undefined) return [];
  return [`There is no decoder: ${chosen.whyNoDecoder ?? "none was chosen when this folder was made."}`];
}

export function describeChoice({ fit, loss }: Choice): string[] {
  if (fit === undefined) return [];
  const { size } = fit;
  const functions = [size.encoder, size.decoder]
    .flatMap((role) => (role ? functionLabel(role) : []))
    .join(" and ");
  const sure = size.estimatedFields.includes("ram") ? "By an estimate, with a margin, it" : "It";
  const lines = [
    `${sure} fits: ${size.flash} bytes of flash and ${size.ram} of RAM for ${functions} (${size.method}).`,
  ];
  if (loss === undefined) return lines;
  const cost = loss.lossDb === null ? "never reaches" : `has a loss of ${loss.lossDb.toFixed(2)} dB at`;
  return [
    ...lines,
    `To fit, the decoder was given ${loss.flags}, which ${cost} a frame error rate of ${loss.fer}.`,
  ];
}
