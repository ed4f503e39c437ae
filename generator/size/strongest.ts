import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { findTarget } from "../../targets/index.ts";
import { design, type GenerateOptions, hasBudget } from "../choose/choose.ts";
import { estimateDesign } from "./chip.ts";
import { type Choice, chooseDesign } from "./choice.ts";

/** A search is too slow for a microcontroller, and gives a channel's detector no soft output. */
function maySearch({ target, role, channel, decoder }: GenerateOptions): boolean {
  const { core } = findTarget(target);
  const hosted = core === "host" || core === "wasm";
  return hosted && role !== "encoder" && channel === undefined && decoder?.decoder === undefined;
}

/** Undefined where the user's other options, or the budget, leave no room for it. */
async function chooseWhole(sourced: SourcedCode, options: GenerateOptions): Promise<Choice | undefined> {
  try {
    if (hasBudget(options) && estimateDesign(design(sourced, options)).workspace > (options.ram ?? Infinity))
      return undefined;
    const choice = await chooseDesign(sourced, options);
    return choice.loss === undefined ? choice : undefined;
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError) return undefined;
    throw error;
  }
}

/** For a server: the code's strongest decoder, unless the user chose. The design keeps the request as it was given. */
export async function chooseStrongest(sourced: SourcedCode, request: GenerateOptions): Promise<Choice> {
  const strongest = (maySearch(request) && sourced.code.strongest?.(0)) || {};
  const choice =
    Object.keys(strongest).length > 0 &&
    (await chooseWhole(sourced, { ...request, decoder: { ...strongest, ...request.decoder } }));
  return choice
    ? { ...choice, design: { ...choice.design, options: request } }
    : chooseDesign(sourced, request);
}
