import { InputError, UnmetError } from "../../src/input/errors.ts";
import { captureCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { design, type GenerateOptions, listParts } from "../choose/choose.ts";
import { BudgetError, type Fit, fitBudget } from "../size/budget.ts";
import { estimateFigures } from "../size/estimate.ts";

export interface Offer {
  readonly sourced: SourcedCode;
  /** By the planner's estimates: the most by which its leanest plan passes a budget, as a ratio. */
  readonly excess: number;
  /** Instructions to decode a typical frame on a server, by the planner's estimate. */
  readonly effort: number;
  /** As a setting of the channel, where it has one. */
  readonly threshold?: number | undefined;
}

/** A user who writes 0.667 means 2/3. */
const RATE_ROUNDING = 0.995;

/** A code that a family offers may still be impossible to build, or to emit for this target. */
function unlessImpossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError) return undefined;
    throw error;
  }
}

function effortOf({ code }: SourcedCode): number {
  const [part] = listParts(code, { name: "codec", target: "wasm-simd" }, "decoder");
  return part?.estimate.instructions ?? Infinity;
}

export function offeredCodes(messageBits: number, rate: number): string[] {
  return [...new Set(FAMILIES.flatMap((family) => family.candidates?.(messageBits, rate) ?? []))];
}

export function offerOfCode(text: string, rate: number, options: GenerateOptions): Offer | undefined {
  return unlessImpossible(() => {
    const sourced = captureCode(text, () => undefined);
    if (sourced.code.messageBits / sourced.code.sentBits < RATE_ROUNDING * rate) return undefined;
    const { parts, target } = design(sourced, options);
    const leanest = parts.map(({ role }) => {
      const plans = listParts(sourced.code, options, role).map((part) => estimateFigures(part, target));
      // A budget may yet narrow a decoder, so only its flash is held against it here.
      const ram = role === "encoder" ? (options.ram ?? Infinity) : Infinity;
      return Math.min(
        ...plans.map((plan) => Math.max(plan.flash / (options.flash ?? Infinity), plan.ram / ram)),
      );
    });
    return { sourced, excess: Math.max(...leanest), effort: effortOf(sourced) };
  });
}

/** Builds the code for the target. A refusal is returned, since it holds what came nearest. */
export async function tryFit({ sourced }: Offer, options: GenerateOptions): Promise<Fit | BudgetError> {
  try {
    return await fitBudget(sourced, options);
  } catch (error) {
    if (error instanceof BudgetError) return error;
    throw error;
  }
}
