import type { GenerateOptions } from "../../generator/choose/choose.ts";
import { type Choice, chooseDesign } from "../../generator/size/choice.ts";
import { InputError, oneOf } from "../../src/input/errors.ts";
import { findTarget } from "../../targets/index.ts";
import { blaming } from "./errors.ts";
import { codeOf, decoderOptionsOf, type Subject } from "./subject.ts";

export interface Build extends Subject {
  readonly chip: string;
  /** Empty for both, where they fit. */
  readonly role: string;
}

/** A browser has no compiler. */
export const ESTIMATED = { estimate: true } as const;

export function requestOf(build: Build, name: string): GenerateOptions {
  const target = blaming("chip", () => {
    const found = findTarget(build.chip);
    if (found.language === "c") return found.name;
    throw new InputError(`the playground writes C only. For ${found.name}, use \`parityforge generate\`.`);
  });
  const roles = ["encoder", "decoder", "both"] as const;
  const role = build.role === "" ? undefined : blaming("role", () => oneOf("--role", build.role, roles));
  return { name, target, role, decoder: decoderOptionsOf(build) };
}

export function choose(build: Build, request: GenerateOptions): Promise<Choice> {
  // Bad input here is a decoder that runs only in the model. Anything else is a chip that is too small.
  const field = (error: Error): string => (error instanceof InputError && build.decoder ? "decoder" : "chip");
  return blaming(field, () => chooseDesign(codeOf(build), request, ESTIMATED));
}
