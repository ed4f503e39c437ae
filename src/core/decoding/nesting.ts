// The rules for a code that goes inside another.

import { InputError } from "../../input/errors.ts";
import type { Code } from "../code.ts";
import type { Recipe } from "../recipe.ts";
import type { DecoderOptions } from "./options.ts";

/** Refuses a code whose receiver must see the channel itself, as one that follows lost bits must. */
export function checkWrappable(recipe: Recipe, inner: Code): Code {
  const { packing } = inner;
  if (packing === undefined) return inner;
  throw recipe.error(
    "packetRefusal" in packing
      ? packing.packetRefusal
      : `this would hide the markers from the receiver. Put them on last, as in marker:code=(${recipe.name}:...).`,
  );
}

/** The user's options, over the defaults of a code that gets one LLR a bit from the code around it. */
export function nestedOptions(inner: Code, options: DecoderOptions): DecoderOptions {
  return { ...inner.nestedDefaults, ...options };
}

/** For a code that adds `what` to the message, where a skew of the source does not hold. */
export function refusePrior(name: string, { prior = 0.5 }: DecoderOptions, what: string): void {
  if (prior !== 0.5) throw new InputError(`${name} takes no --prior, which would mislead it about ${what}.`);
}
