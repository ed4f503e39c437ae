import { InputError, oneOf, suggestion } from "../../input/errors.ts";
import { checkNumber, type Range } from "../../input/numbers.ts";

/** Choices for a decoder. What is left out takes a default that suits the code. */
export interface DecoderOptions {
  readonly decoder?: string;
  /** A preset of `llrBits`, `checkBits` and `posteriorBits`. */
  readonly bits?: number;
  readonly llrBits?: number;
  readonly checkBits?: number;
  readonly posteriorBits?: number;
  readonly iterations?: number;
  readonly earlyStop?: boolean;
  readonly schedule?: "layered" | "flooding";
  /** Input steps to one natural-log unit. */
  readonly llrScale?: number;
  readonly llrMax?: number;
  readonly checkMax?: number;
  /** Min-sum multiplies a check's message by `normalise`, then takes `offset` steps from its size. */
  readonly offset?: number;
  readonly normalise?: number;
  /** Min-sum: `offset` for each iteration. The last repeats. */
  readonly offsets?: readonly number[];
  /** Min-sum: the sizes that a check's message may have, rising from 0. It is stored as an index into them. */
  readonly levels?: readonly number[];
  /** The chance that a message bit is 1, for a skewed source. */
  readonly prior?: number;
  /** Gallager B: for each iteration, the lead in votes that overturns a received bit. The last repeats. */
  readonly margins?: readonly number[];
  /** Viterbi: the message bits that a path is followed back before a bit is decided. */
  readonly traceback?: number;
  /** BCJR: each bit is decided from what has arrived this many message bits later. */
  readonly delay?: number;
  /** Decoding on linear forms: how many, and the iterations between the steps that join them. */
  readonly forms?: number;
  readonly joinEvery?: number;
}

export type OptionSpec = { readonly help: string } & (
  | { readonly kind: "number"; readonly range: Range }
  | { readonly kind: "numbers"; readonly range: Range }
  | { readonly kind: "word"; readonly choices?: readonly string[] }
  | { readonly kind: "on-by-default" }
);

function whole(min: number, max: number, help: string): OptionSpec {
  return { kind: "number", range: { min, max, integer: true }, help };
}

function wholes(min: number, max: number, help: string): OptionSpec {
  return { kind: "numbers", range: { min, max, integer: true }, help };
}

/** Flags, manifests and library calls are all checked against this table. */
export const DECODER_OPTIONS: Readonly<Record<keyof DecoderOptions, OptionSpec>> = {
  decoder: { kind: "word", help: "decoding algorithm; `list` names them" },
  bits: whole(2, 16, "preset of the three widths below"),
  llrBits: whole(2, 8, "width of an input LLR"),
  checkBits: whole(2, 16, "width of a check's message"),
  posteriorBits: whole(2, 16, "width of a posterior"),
  iterations: whole(1, 10_000, "most iterations for a frame"),
  earlyStop: { kind: "on-by-default", help: "run every iteration, for a constant time" },
  schedule: { kind: "word", choices: ["layered", "flooding"], help: "layered or flooding" },
  llrScale: { kind: "number", range: { min: 0.01, max: 128 }, help: "input steps to one natural-log unit" },
  llrMax: whole(1, 127, "largest input LLR, in steps"),
  checkMax: whole(1, 1023, "largest message of a check, in steps"),
  offset: whole(0, 127, "min-sum: steps taken from each message"),
  offsets: wholes(0, 127, "min-sum: the offset of each iteration; the last repeats"),
  levels: wholes(0, 1023, "min-sum: the sizes that a check's message is rounded to, rising from 0"),
  prior: {
    kind: "number",
    range: { min: 1e-6, max: 1 - 1e-6 },
    help: "chance that a message bit is 1, for a skewed source",
  },
  margins: wholes(1, 255, "gallager-b: lead in votes that overturns a bit, by iteration"),
  forms: whole(1, 255, "linear forms of a symbol that are decoded"),
  joinEvery: whole(1, 10_000, "iterations between the steps that join linear forms"),
  normalise: {
    kind: "number",
    range: { min: 0.5, max: 1 },
    help: "min-sum: factor on each message, to 1/16",
  },
  traceback: whole(1, 16_000, "Viterbi: message bits that a path is followed back"),
  delay: whole(0, 16_000, "BCJR: message bits that pass before a bit is decided"),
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
  } else if (spec.kind !== "on-by-default" || typeof value !== "boolean") {
    const expected = {
      number: "a number",
      numbers: "a list",
      word: "a name",
      "on-by-default": "true or false",
    };
    throw new InputError(`${flag} takes ${expected[spec.kind]}, not ${JSON.stringify(value)}.`);
  }
}

/** Checks options that came from outside, and drops those that are undefined. */
export function checkDecoderOptions(options: object): DecoderOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (!Object.hasOwn(DECODER_OPTIONS, key)) {
      throw new InputError(`unknown decoder option ${key}.${suggestion(key, Object.keys(DECODER_OPTIONS))}`);
    }
    checkOption(flagOf(key), DECODER_OPTIONS[key as keyof DecoderOptions], value);
  }
  return Object.fromEntries(given);
}
