import { fromBase64, toBase64 } from "@exodus/bytes/base64.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { deflateSync, Inflate } from "fflate";
import { z } from "zod";
import { hexId } from "../../src/core/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { formatJson } from "../../src/input/json.ts";
import { type CodeSource, rebuildCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { checkDecoderOptions } from "../../src/registry/decoders.ts";
import { VERSION } from "../../targets/version.ts";
import {
  type Design,
  design,
  type GenerateOptions,
  settledOptions,
  withChipLimits,
} from "../choose/choose.ts";
import { joinBytes } from "../plan/probes/bytes.ts";
import { portableSource } from "./portable.ts";
import { migratedSource, storedSource } from "./stored-source.ts";

export const MANIFEST = "parityforge.json";

const FORMAT = "parityforge-folder";
const FORMAT_VERSION = 1;
const MAX_INPUT_BYTES = 256 * 2 ** 20;
const INFLATE_STEP = 2 ** 16;

const OPTIONS = z.object({
  name: z.string(),
  target: z.string(),
  role: z.enum(["encoder", "decoder", "both"]).optional(),
  optimize: z.enum(["speed", "size"]).optional(),
  channel: z.string().optional(),
  encoderPlan: z.string().optional(),
  decoderPlan: z.string().optional(),
  flash: z.number().optional(),
  ram: z.number().optional(),
  finder: z.boolean().optional(),
  author: z.string().optional(),
  url: z.string().optional(),
  license: z.string().optional(),
  libraryVersion: z.string().optional(),
  decoder: z.record(z.string(), z.unknown()).transform(checkDecoderOptions).optional(),
});

/** Stale files are deleted by these paths, so none may lead out of the folder. */
const INSIDE_PATH = z.string().regex(/^\w[\w.-]*(\/\w[\w.-]*)*$/);

const SCHEMA = z.object({
  code: z.string(),
  codeId: z.string(),
  command: z.string().optional(),
  /** What the user asked for, and what that was settled to. */
  request: OPTIONS,
  options: OPTIONS,
  inputs: z.record(z.string(), z.base64()),
  files: z.record(INSIDE_PATH, z.string()),
});

export type Manifest = z.infer<typeof SCHEMA>;

/** Line endings do not count, since a checkout on Windows changes them. */
export function contentHash(content: string | Uint8Array): string {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const isCrOfCrLf = (byte: number, at: number): boolean => byte === 0x0d && bytes[at + 1] === 0x0a;
  return bytesToHex(sha256(bytes.includes(0x0d) ? bytes.filter((byte, at) => !isCrOfCrLf(byte, at)) : bytes));
}

function sealed(fields: object): string {
  return formatJson({ ...fields, checksum: contentHash(JSON.stringify(fields)) });
}

export function printManifest(chosen: Design, files: ReadonlyMap<string, string | Uint8Array>): string {
  const source = portableSource(storedSource(chosen.source));
  const packed = (bytes: Uint8Array): string => toBase64(deflateSync(bytes, { level: 1 }));
  return sealed({
    format: FORMAT,
    version: FORMAT_VERSION,
    generator: VERSION,
    code: source.text,
    codeId: hexId(chosen.code),
    command: chosen.command,
    request: OPTIONS.parse(chosen.options),
    options: OPTIONS.parse(settledOptions(chosen)),
    files: Object.fromEntries(
      [...files.keys()].sort().map((path) => [path, contentHash(files.get(path) ?? "")]),
    ),
    inputs: Object.fromEntries([...source.files].map(([path, bytes]) => [path, packed(bytes)])),
  });
}

function parseJson(text: string, path: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch (error) {
    throw new InputError(`${path} is not JSON: ${(error as Error).message}.`);
  }
}

export function parseManifest(text: string, path: string = MANIFEST): Manifest {
  const fields = parseJson(text, path);
  if (fields["format"] !== FORMAT)
    throw new InputError(`${path} was not written by \`parityforge generate\`.`);
  if (fields["version"] !== FORMAT_VERSION) {
    throw new InputError(
      `${path} has format version ${JSON.stringify(fields["version"])}, and this release reads ${FORMAT_VERSION}. Upgrade parityforge.`,
    );
  }
  const { data, error } = SCHEMA.safeParse(fields);
  if (data !== undefined) return data;
  const [issue] = error.issues;
  throw new InputError(
    `${path}: ${issue?.path.join(".")}: ${issue?.message}. Restore the file, or generate again.`,
  );
}

export function isUnedited(text: string): boolean {
  const { checksum: _, ...fields } = parseJson(text, MANIFEST);
  return contentHash(text) === contentHash(sealed(fields));
}

/** In steps, so that a damaged copy is refused before it fills the memory. */
function inflateInput(packed: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Inflate((piece) => {
    size += piece.length;
    if (size > MAX_INPUT_BYTES) throw new RangeError("too long");
    pieces.push(piece);
  });
  for (let at = 0; at < packed.length; at += INFLATE_STEP)
    stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
  return joinBytes(...pieces);
}

function sourceOf({ code, inputs }: Manifest, path: string): CodeSource {
  const unpack = ([name, packed]: [string, string]): [string, Uint8Array] => {
    try {
      return [name, inflateInput(fromBase64(packed))];
    } catch {
      throw new InputError(`${path}: its copy of ${name} is damaged. Restore the file, or generate again.`);
    }
  };
  return { text: code, files: new Map(Object.entries(inputs).map(unpack)) };
}

/** The design that a folder holds, with every choice as it was recorded. */
export function designOfManifest(manifest: Manifest, path: string = MANIFEST): Design {
  const source = migratedSource(sourceOf(manifest, path));
  const code = rebuildCode(source);
  if (hexId(code) !== manifest.codeId) {
    throw new InputError(
      `${path}: ${manifest.code} has the id ${hexId(code)}, not ${manifest.codeId}. Generate again.`,
    );
  }
  const { request, options, command } = manifest;
  return {
    ...design({ code, source }, options),
    options: request,
    ...(command !== undefined && { command }),
  };
}

/** Where the same was asked before, the recorded choices stand, so that later tuning changes no one's folder. */
export function recordedDesign(
  manifest: Manifest,
  sourced: SourcedCode,
  request: GenerateOptions,
): Design | undefined {
  const canonical = (options: GenerateOptions): string =>
    JSON.stringify({ ...OPTIONS.parse(options), decoder: Object.entries(options.decoder ?? {}).sort() });
  if (manifest.codeId !== hexId(sourced.code)) return undefined;
  // A chip that had little to spare was taken as a budget.
  const options = [request, withChipLimits(request)].find(
    (one) => canonical(one) === canonical(manifest.request),
  );
  return options && { ...design(sourced, manifest.options), options };
}
