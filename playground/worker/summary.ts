import type { Code } from "../../src/core/code.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { summaryOf } from "./catalogue.ts";
import { blaming } from "./errors.ts";
import { codesWithin } from "./nested.ts";
import { codeOf, decoderOptionsOf, type Subject } from "./subject.ts";

export interface Summary {
  readonly about: string;
  readonly messageBits: number;
  readonly sentBits: number;
  /** What was assumed in reading a file. */
  readonly notes: readonly string[];
  /** The one in use, and those to choose from. */
  readonly decoder: string;
  readonly decoders: readonly string[];
  readonly iterations: number | undefined;
}

/** The linear-programming solver is too large to ship with the page. */
function decodersOf(code: Code): string[] {
  const families = codesWithin(code).map(({ family }) => family);
  const kinds = FAMILIES.filter(({ name }) => families.includes(name)).flatMap(({ decoders }) => decoders);
  return [...new Set(kinds.filter(({ needsSolver }) => !needsSolver).map(({ name }) => name))];
}

/** Checks a code and its decoder. The views start from a subject only once it has passed. */
export function run(subject: Subject): Summary {
  const { code, source } = codeOf(subject);
  const options = decoderOptionsOf(subject);
  const field = Object.keys(options)[0] ?? "code";
  const { settings } = blaming(field, () => code.createDecoder(options));
  return {
    // `list` goes on to name a recipe's keys.
    about: summaryOf(source.text).split(";")[0] || "from your file",
    messageBits: code.messageBits,
    sentBits: code.sentBits,
    notes: code.notes ?? [],
    decoder: settings.decoder,
    decoders: decodersOf(code),
    iterations: settings.iterations,
  };
}
