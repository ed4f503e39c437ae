import { InputError, UnmetError, unlessRefused } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { findTarget } from "../../targets/index.ts";
import { design, type GenerateOptions, hasBudget, listParts } from "../choose/choose.ts";
import { estimateDesign } from "./chip.ts";
import { type Choice, chooseDesign } from "./choice.ts";
import { mayChangeFormat, quickerDecoders } from "./plans.ts";

function isHosted(target: string): boolean {
  return ["host", "wasm"].includes(findTarget(target).core);
}

/** A search is too slow for a microcontroller, and gives a channel's detector no soft output. */
function maySearch({ target, role, channel, decoder }: GenerateOptions): boolean {
  return isHosted(target) && role !== "encoder" && channel === undefined && decoder?.decoder === undefined;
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

function instructionsOf({ code }: SourcedCode, options: GenerateOptions): number {
  return unlessRefused(() => listParts(code, options, "decoder"))?.[0]?.estimate.instructions ?? Infinity;
}

/** For a chip: a decoder that spares its battery, where the code has one, it fits, and the user chose none. */
export async function chooseQuickest(sourced: SourcedCode, request: GenerateOptions): Promise<Choice> {
  const { target, role, optimize, channel, decoder } = request;
  const isOpen =
    optimize !== "size" &&
    channel === undefined &&
    decoder?.decoder === undefined &&
    mayChangeFormat(decoder);
  for (const quicker of !isHosted(target) && role !== "encoder" && isOpen ? quickerDecoders() : []) {
    const options = { ...request, decoder: { ...decoder, ...quicker } };
    const instructions = instructionsOf(sourced, options);
    const pays = instructions < Infinity && instructions < instructionsOf(sourced, request);
    const choice = pays && (await chooseWhole(sourced, options));
    if (choice) return { ...choice, design: { ...choice.design, options: request } };
  }
  return chooseDesign(sourced, request);
}
