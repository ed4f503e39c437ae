import { InputError, UnmetError } from "../../src/input/errors.ts";

/** What went wrong, in the command line's words, and the setting to show it beside. */
export interface Problem {
  readonly message: string;
  readonly field?: string | undefined;
}

const FIELDS = new WeakMap<object, string>();

/** Marks any refusal as that of one setting, unless a call nearer the cause already has. */
export function blaming<T>(field: string | ((error: Error) => string), work: () => T): T {
  const blame = (error: unknown): never => {
    if ((error instanceof InputError || error instanceof UnmetError) && !FIELDS.has(error))
      FIELDS.set(error, typeof field === "string" ? field : field(error));
    throw error;
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(blame) as T) : result;
  } catch (error) {
    return blame(error);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError || error instanceof UnmetError)
    return { message: error.message, field: FIELDS.get(error) };
  console.error(error);
  return { message: `The playground could not finish this: ${String(error)}` };
}
