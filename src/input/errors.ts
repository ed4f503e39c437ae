import damerauLevenshtein from "damerau-levenshtein";

/** Bad input. The message names the place, the cause and the way out. The command line exits 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A sound request that cannot be met, such as a budget that nothing fits. The command line exits 1. */
export class UnmetError extends Error {
  override readonly name: string = "UnmetError";
}

/** What `attempt` gives, or undefined where it refuses its input. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** ` Did you mean "x"?` where one of `known` is close to `typed`, else nothing. */
export function suggestion(typed: string, known: Iterable<string>): string {
  let best = "";
  let bestDistance = Math.min(4, Math.ceil(typed.length / 2));
  for (const candidate of known) {
    const distance = damerauLevenshtein(typed.slice(0, 64).toLowerCase(), candidate).steps;
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === "" ? "" : ` Did you mean "${best}"?`;
}

/** Narrows `value` to one of `choices`, or says what they are. */
export function oneOf<T extends string>(what: string, value: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === value);
  if (found !== undefined) return found;
  throw new InputError(
    `unknown ${what} ${JSON.stringify(value)}: choose from ${choices.join(", ")}.${suggestion(value, choices)}`,
  );
}
