import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { CHIPS } from "../../targets/chips.ts";
import { findTarget } from "../../targets/index.ts";
import type { Memory } from "../../targets/toolchain.ts";
import {
  asksForDecoder,
  type Design,
  design,
  type GenerateOptions,
  withChipLimits,
} from "../choose/choose.ts";
import { flagWords } from "../folder/command-line.ts";
import { type Fit, fitAsPlanned, fitBudget } from "./budget.ts";
import { estimateFigures, type Figures } from "./estimate.ts";
import { combine, type SizeOptions } from "./measure.ts";

/** Estimates are for -Os. At -O2, code and stack stay within twice that. */
const AMPLE = 2;
/** Estimates at -Os are good to 15%. */
const LIKELY = 1.15;

export function fitsIn(needs: Memory, memory: Memory): boolean {
  return needs.flash <= memory.flash && needs.ram <= memory.ram;
}

export function estimateDesign({ parts, target }: Design): Figures {
  return combine(parts.map((part) => estimateFigures(part, target)));
}

/** The estimate, with `margin` on what it does not know exactly: code and stack. */
function padded(chosen: Design, margin: number): Memory {
  const { flash, tables, ram, stack } = estimateDesign(chosen);
  return { flash: flash + (margin - 1) * (flash - tables), ram: ram + (margin - 1) * stack };
}

/** Whether the chip holds the design however it is built, so that no compiler need say. */
export function isRoomy(chosen: Design): boolean {
  const { memory } = chosen.target;
  return memory === undefined || fitsIn(padded(chosen, AMPLE), memory);
}

/** A sentence that names the smallest chip to hold the code, of the same core if there is one. */
export function nearestChip(sourced: SourcedCode, options: GenerateOptions): string {
  const { core } = findTarget(options.target);
  const byCore = new Map<string, Memory | undefined>();
  const needsOn = (target: string): Memory | undefined => {
    try {
      return padded(design(sourced, { ...options, target, optimize: "size" }), LIKELY);
    } catch (error) {
      if (error instanceof UnmetError || error instanceof InputError) return undefined;
      throw error;
    }
  };
  const nearest = CHIPS.filter(({ name, tiny }) => name !== findTarget(options.target).name && !tiny)
    .sort((a, b) => Number(b.core === core) - Number(a.core === core) || a.memory.ram - b.memory.ram)
    .find((chip) => {
      if (!byCore.has(chip.core)) byCore.set(chip.core, needsOn(chip.name));
      const needs = byCore.get(chip.core);
      return needs !== undefined && fitsIn(needs, chip.memory);
    });
  return nearest === undefined
    ? "No chip that parityforge knows by name would hold it."
    : `The nearest chip that would hold it is the ${nearest.name}, with ${nearest.memory.flash} bytes of flash and ${nearest.memory.ram} of RAM.`;
}

/** A user who named only a chip did not ask for a weaker decoder, so one that fits is offered and not taken. */
function offerOf(planned: Design, { change, size }: Fit): UnmetError {
  const { flash, ram } = estimateDesign(planned);
  const { name, memory } = planned.target;
  return new UnmetError(
    `${planned.code.name} needs about ${flash} bytes of flash and ${ram} of RAM, and the ${name} has ${memory?.flash} and ${memory?.ram}. ` +
      `The nearest that fits is a weaker decoder, ${flagWords(change).join(" ")}, in ${size.flash} and ${size.ram}: give that, or a --ram budget.`,
  );
}

/** Takes the chip's memory as the budget. The planner's own choice stands where it fits, to leave room for the rest. */
export async function fitChip(planned: Design, tools: SizeOptions): Promise<Fit> {
  const options = withChipLimits(planned.options);
  try {
    const fit =
      (await fitAsPlanned({ ...planned, options }, tools)) ?? (await fitBudget(planned, options, tools));
    if (Object.keys(fit.change).length > 0) throw offerOf(planned, fit);
    return fit;
  } catch (error) {
    if (!(error instanceof UnmetError) || asksForDecoder(options) || planned.parts.length === 1) throw error;
    const fit = await fitBudget(planned, { ...options, role: "encoder" }, tools);
    const whyNoDecoder = `it does not fit the ${planned.target.name} beside the encoder.`;
    return { ...fit, design: { ...fit.design, options, whyNoDecoder } };
  }
}
