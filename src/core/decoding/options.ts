import { InputError, oneOf, suggestion } from "../../input/errors.ts";
import { checkNumber, type Range } from "../../input/numbers.ts";
import type { DecoderOptions } from "../code.ts";

export type { DecoderOptions };

export type OptionSpec = { readonly help: string } & (
  | { readonly kind: "number"; readonly range: Range }
  | { readonly kind: "numbers"; readonly range: Range }
  | { readonly kind: "word"; readonly choices?: readonly string[] }
  | { readonly kind: "on-by-default" | "off-by-default" }
);

export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

export function whole(min: number, max: number, help: string): OptionSpec {
  return { kind: "number", range: { min, max, integer: true }, help };
}

export function wholes(min: number, max: number, help: string): OptionSpec {
  return { kind: "numbers", range: { min, max, integer: true }, help };
}

/** No decoder refuses these. One that runs once stays within any limit on iterations. */
export const COMMON_OPTIONS: OptionSpecs = {
  decoder: { kind: "word", help: "decoding algorithm; `list` names them" },
  bits: whole(2, 16, "preset of the widths of inputs, messages and posteriors"),
  llrBits: whole(2, 8, "width of an input LLR"),
  iterations: whole(1, 10_000, "most iterations for a frame"),
  earlyStop: { kind: "on-by-default", help: "run every iteration, for a constant time" },
  llrScale: { kind: "number", range: { min: 0.01, max: 128 }, help: "input steps to one natural-log unit" },
  llrMax: whole(1, 127, "largest input LLR, in steps"),
};

export const SCHEDULE: OptionSpecs = {
  schedule: { kind: "word", choices: ["layered", "flooding"], help: "layered or flooding" },
};

export const PRIOR: OptionSpecs = {
  prior: {
    kind: "number",
    range: { min: 1e-6, max: 1 - 1e-6 },
    help: "chance that a message bit is 1, for a skewed source",
  },
};

/** `llrBits` as `--llr-bits`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function checkOption(flag: string, spec: OptionSpec, value: unknown): void {
  if (spec.kind === "number" && typeof value === "number") {
    checkNumber(flag, value, spec.range);
  } else if (spec.kind === "numbers" && Array.isArray(value)) {
    for (const item of value) checkOption(flag, { ...spec, kind: "number" }, item);
  } else if (spec.kind === "word" && typeof value === "string") {
    if (spec.choices !== undefined) oneOf(flag, value, spec.choices);
  } else if (!spec.kind.endsWith("-by-default") || typeof value !== "boolean") {
    const expected = {
      number: "a number",
      numbers: "a list",
      word: "a name",
      "on-by-default": "true or false",
      "off-by-default": "true or false",
    };
    throw new InputError(`${flag} takes ${expected[spec.kind]}, not ${JSON.stringify(value)}.`);
  }
}

/** Checks options that came from outside, and drops those that are undefined. */
export function checkOptions(specs: OptionSpecs, options: object): DecoderOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (!Object.hasOwn(specs, key))
      throw new InputError(`unknown decoder option ${key}.${suggestion(key, Object.keys(specs))}`);
    checkOption(flagOf(key), specs[key] as OptionSpec, value);
  }
  return Object.fromEntries(given);
}
