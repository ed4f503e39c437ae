import { flagOf } from "../../src/core/decoding/options.ts";
import { DECODER_OPTIONS } from "../../src/registry/decoders.ts";
import type { Design } from "../choose/choose.ts";
import { hexDigits } from "../plan/print/literals.ts";
import { portableSource } from "./portable.ts";

/** One shell word, which also cannot end a comment, open one, or form a trigraph. */
export function quoteWord(word: string): string {
  if (/^[\w+,./:=@-]+$/.test(word)) return word;
  const escaped = Array.from(new TextEncoder().encode(word), (byte) => {
    const character = String.fromCharCode(byte);
    return /[ -~]/.test(character) && !"'\\*?`".includes(character) ? character : `\\x${hexDigits(byte, 8)}`;
  }).join("");
  return escaped === word ? `'${word}'` : `$'${escaped}'`;
}

/** Options as the flags that set them. */
export function flagWords(options: object): string[] {
  return Object.entries(options).flatMap(([key, value]: [string, unknown]) => {
    if (DECODER_OPTIONS[key]?.kind === "off-by-default") return value === true ? [flagOf(key)] : [];
    if (value === undefined || value === true) return [];
    return value === false ? [flagOf(key).replace("--", "--no-")] : [flagOf(key), String(value)];
  });
}

/** The command that gives this design. */
export function commandLine({ source, options }: Design, out: string = "."): string {
  const { decoder, target, name, ...rest } = options;
  const words = flagWords({
    target,
    name,
    ...Object.fromEntries(Object.entries({ ...rest, ...decoder }).sort()),
  });
  return ["parityforge", "generate", portableSource(source).text, ...words, "--out", out]
    .map(quoteWord)
    .join(" ");
}
