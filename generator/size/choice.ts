import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { comparedAt } from "../../src/simulation/search.ts";
import { type Design, design, type GenerateOptions, hasBudget, partFor } from "../choose/choose.ts";
import { flagWords } from "../folder/command-line.ts";
import { type Fit, fitBudget } from "./budget.ts";
import { estimateFigures } from "./estimate.ts";
import { combine, functionLabel, type SizeOptions } from "./measure.ts";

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
  /** Where there was a budget. */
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

/** The planner's choice, or with a budget what fits it, and what that cost in dB. */
export async function chooseDesign(
  sourced: SourcedCode,
  options: GenerateOptions,
  tools: SizeOptions = {},
): Promise<Choice> {
  if (!hasBudget(options)) return { design: design(sourced, options) };
  const fit = await fitBudget(sourced, options, tools);
  return { design: fit.design, fit, loss: await lossOf(fit) };
}

/** What a user who gave no budget or role would not expect of the folder. */
export function cautionsFor(chosen: Design): string[] {
  const { options, target, parts } = chosen;
  const { flash, ram } = combine(parts.map((part) => estimateFigures(part, target)));
  const { memory = { flash, ram } } = target;
  const cautions: string[] = [];
  if (options.role === undefined && partFor(chosen, "decoder") === undefined)
    cautions.push(
      `There is no decoder: ${chosen.whyNoDecoder ?? "none was chosen when this folder was made."}`,
    );
  if (!hasBudget(options) && (flash > memory.flash || ram > memory.ram)) {
    cautions.push(
      `This takes about ${flash} bytes of flash and ${ram} of RAM, and the ${target.name} has only ${memory.flash} and ` +
        `${memory.ram}. \`parityforge design\` finds codes that fit.`,
    );
  }
  return cautions;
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
