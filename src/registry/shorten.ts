import type { Code } from "../core/code.ts";
import { Recipe, withKey } from "../core/recipe.ts";
import { unlessRefused } from "../input/errors.ts";
import { type FileReader, resolveCode } from "./resolve.ts";

/**
 * The CODE cut down towards `bits`, by whole symbols or by its own key for a length. A code that cannot be
 * shortened stays whole. The packet fills what is left with zeros.
 */
export function shortened(code: Code, bits: number, readFile: FileReader): string {
  if (bits >= code.messageBits) return code.name;
  const attempt = (key: string, value: number): Code | undefined =>
    unlessRefused(() => resolveCode(withKey(new Recipe(code.name).without(key), key, value), readFile));
  const exact = attempt("shorten", code.messageBits - bits);
  if (exact?.messageBits === bits) return exact.name;
  const [one, two] = [attempt("shorten", 1), attempt("shorten", 2)];
  const cut =
    one && two
      ? attempt("shorten", 1 + Math.floor((one.messageBits - bits) / (one.messageBits - two.messageBits)))
      : attempt("bits", bits);
  return cut && cut.messageBits >= bits && cut.messageBits < code.messageBits ? cut.name : code.name;
}
