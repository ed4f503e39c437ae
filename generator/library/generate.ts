import { z } from "zod";
import { hexId } from "../../src/core/code.ts";
import { InputError } from "../../src/input/errors.ts";
import { findTarget } from "../../targets/index.ts";
import type { PackageOptions } from "../choose/choose.ts";
import { nameClash, versionClash } from "../folder/clashes.ts";
import { printFiles } from "../folder/files.ts";
import { type Choice, cautionsFor, chooseDesign, type Loss } from "../size/choice.ts";
import { parseOptions, readRequest, type TargetOptions, TEXT } from "./options.ts";

export interface GenerateOptions extends TargetOptions, PackageOptions {
  /** The prefix of every symbol and file. */
  readonly name: string;
}

/** What was chosen for a folder. */
export interface FolderReport {
  readonly name: string;
  readonly code: string;
  /** NAME_CODE_ID, in hex. */
  readonly codeId: string;
  readonly target: string;
  readonly messageBits: number;
  readonly sentBits: number;
  readonly parts: readonly {
    readonly role: "encoder" | "decoder";
    readonly plan: string;
    readonly summary: string;
  }[];
  /** In bytes. Null where no budget or chip called for a measurement. */
  readonly fit: { readonly flash: number; readonly ram: number; readonly estimated: boolean } | null;
  /** Null unless the decoder was weakened to fit. */
  readonly decoderLoss: Loss | null;
  /** What the command line would print as notes. */
  readonly notes: readonly string[];
}

export interface Generated extends FolderReport {
  /** From each path in the folder, such as `src/uplink.h`, to its text or bytes. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
}

const PACKAGE_OPTIONS = z.looseObject({ author: TEXT, url: TEXT, license: TEXT, libraryVersion: TEXT });

export function folderReport({ design: chosen, fit, loss }: Choice): FolderReport {
  const { name, code, source, target, parts } = chosen;
  const { size } = fit ?? {};
  return {
    name,
    code: source.text,
    codeId: hexId(code),
    target: target.name,
    messageBits: code.messageBits,
    sentBits: code.sentBits,
    parts: parts.map(({ role, plan, summary }) => ({ role, plan, summary })),
    fit: size ? { flash: size.flash, ram: size.ram, estimated: size.estimatedFields.includes("ram") } : null,
    decoderLoss: loss ?? null,
    notes: [...(code.notes ?? []), ...cautionsFor(chosen)],
  };
}

/** The folder that `parityforge generate` would write for a CODE. It writes nothing. */
export async function generate(code: string, options: GenerateOptions): Promise<Generated> {
  const { author, url, license, libraryVersion, ...rest } = parseOptions(PACKAGE_OPTIONS, options);
  const { sourced, request } = readRequest(code, rest);
  const clash = nameClash(request.name, findTarget(request.target)) ?? versionClash(libraryVersion);
  if (clash !== undefined) throw new InputError(clash);
  const choice = await chooseDesign(sourced, { ...request, author, url, license, libraryVersion });
  return { ...folderReport(choice), files: Object.fromEntries(await printFiles(choice.design)) };
}
