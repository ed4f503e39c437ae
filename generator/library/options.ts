import { z } from "zod";
import { InputError } from "../../src/input/errors.ts";
import { captureCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { type AnyDecoderOptions, checkDecoderOptions } from "../../src/registry/decoders.ts";
import { type FileReader, givenFiles } from "../../src/registry/resolve.ts";
import type { GenerateOptions } from "../choose/choose.ts";
import { readFromDisk } from "./disk.ts";

/** What `generate` and `size` share: the command line's flags in camel case, the decoder's among them. */
export interface TargetOptions extends AnyDecoderOptions {
  /** A target or a chip, such as `cortex-m0` or `atmega328p`. */
  readonly target: string;
  /** Both by default, or the encoder alone where the target cannot hold a decoder. */
  readonly role?: "encoder" | "decoder" | "both" | undefined;
  readonly optimize?: "speed" | "size" | undefined;
  /** A budget in bytes. */
  readonly flash?: number | undefined;
  /** A budget in bytes. */
  readonly ram?: number | undefined;
  /** False where the radio finds packets itself, so that sizes and budgets leave the finder out. */
  readonly finder?: boolean | undefined;
  /** A CHANNEL, for which the decoder gets a receiver. */
  readonly channel?: string | undefined;
  readonly encoderPlan?: string | undefined;
  readonly decoderPlan?: string | undefined;
  /** The contents of files that the CODE names. Any other is read from the disk. */
  readonly files?: Readonly<Record<string, Uint8Array | string>> | undefined;
}

export const TEXT = z.string().optional();
export const BYTES = z.int().min(0).optional();
export const ROLE = z.enum(["encoder", "decoder", "both"]);
export const FILES = z.record(z.string(), z.union([z.string(), z.instanceof(Uint8Array)])).optional();

const TARGET_OPTIONS = z.looseObject({
  name: z.string(),
  target: z.string(),
  role: ROLE.optional(),
  optimize: z.enum(["speed", "size"]).optional(),
  flash: BYTES,
  ram: BYTES,
  finder: z.boolean().optional(),
  channel: TEXT,
  encoderPlan: TEXT,
  decoderPlan: TEXT,
  files: FILES,
});

/** Callers in plain JavaScript have no compiler to check their options. */
export function parseOptions<T>(schema: z.ZodType<T>, options: unknown): T {
  const { data, error } = schema.safeParse(options);
  if (error === undefined) return data;
  const [issue] = error.issues;
  throw new InputError(`${["options", ...(issue?.path ?? [])].join(".")}: ${issue?.message}.`);
}

export function fileReader(files: TargetOptions["files"]): FileReader {
  const given = givenFiles(files);
  return (path) => given(path) ?? readFromDisk(path);
}

/** Any key that is not the target's must be the decoder's. */
export function readRequest(
  code: string,
  options: object,
): { sourced: SourcedCode; request: GenerateOptions } {
  if (typeof code !== "string") throw new InputError('a code is named by a string, such as "ccsds-tc512".');
  const {
    name,
    target,
    role,
    optimize,
    flash,
    ram,
    finder,
    channel,
    encoderPlan,
    decoderPlan,
    files,
    ...rest
  } = parseOptions(TARGET_OPTIONS, options);
  const decoder = checkDecoderOptions(rest);
  return {
    sourced: captureCode(code, fileReader(files)),
    request: { name, target, role, optimize, flash, ram, finder, channel, encoderPlan, decoderPlan, decoder },
  };
}
