import type { Code } from "../../src/core/code.ts";

/** The code itself, and each code that is a stage of it. */
export function codesWithin(code: Code): Code[] {
  return [code];
}
