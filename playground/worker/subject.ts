import { flagOf } from "../../src/core/decoding/options.ts";
import { parseNumber } from "../../src/input/numbers.ts";
import { captureCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { type AnyDecoderOptions, checkDecoderOptions, DECODER_OPTIONS } from "../../src/registry/decoders.ts";
import { givenFiles } from "../../src/registry/resolve.ts";
import { blaming } from "./errors.ts";

/** A CODE and its decoder, as typed. An empty setting takes the code's own default. */
export interface Subject {
  readonly code: string;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly decoder?: string;
  readonly bits?: string;
  readonly iterations?: string;
}

let last: SourcedCode | undefined;

function isSame({ source }: SourcedCode, { code, files }: Subject): boolean {
  const held = ([name, bytes]: [string, Uint8Array]): boolean =>
    files[name]?.length === bytes.length && bytes.every((byte, at) => byte === files[name]?.[at]);
  return source.text === code && [...source.files].every(held);
}

/** A slider asks for the same code many times a second, and some take seconds to construct. */
export function codeOf(subject: Subject): SourcedCode {
  if (last === undefined || !isSame(last, subject))
    last = blaming("code", () => captureCode(subject.code, givenFiles(subject.files)));
  return last;
}

export function decoderOptionsOf(subject: Subject): AnyDecoderOptions {
  const number = (key: "bits" | "iterations"): number | undefined => {
    const [text, spec] = [subject[key], DECODER_OPTIONS[key]];
    if (!text || spec?.kind !== "number") return undefined;
    return blaming(key, () => parseNumber(flagOf(key), text, spec.range));
  };
  const options = {
    decoder: subject.decoder || undefined,
    bits: number("bits"),
    iterations: number("iterations"),
  };
  return checkDecoderOptions(options);
}
