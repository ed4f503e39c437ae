import * as fs from "node:fs";
import { join } from "node:path";
import { type GenerateOptions, withChipLimits } from "../../generator/choose/choose.ts";
import { nameClash, versionClash } from "../../generator/folder/clashes.ts";
import type { Files } from "../../generator/folder/files.ts";
import {
  contentHash,
  isUnedited,
  MANIFEST,
  parseManifest,
  recordedDesign,
} from "../../generator/folder/manifest.ts";
import { folderReport } from "../../generator/library/generate.ts";
import { estimateDesign } from "../../generator/size/chip.ts";
import { type Choice, chooseDesign } from "../../generator/size/choice.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { findTarget } from "../../targets/index.ts";
import { abandonedDrafts } from "../io/drafts.ts";
import { fileError } from "../io/files.ts";
import { type Replacement, replaceFiles } from "../io/replace.ts";
import { earlierManifest, manifestText } from "./read.ts";

/** What writing `files` to a folder would do. */
export interface FolderChange extends Replacement {
  /** Files in the way, each with the reason. */
  readonly conflicts: readonly string[];
}

/** What the folder recorded, where it was made by the same request; else a new choice. */
export async function chooseForFolder(
  folder: string,
  sourced: SourcedCode,
  request: GenerateOptions,
  choose: typeof chooseDesign = chooseDesign,
): Promise<Choice> {
  const earlier = earlierManifest(folder);
  const recorded = earlier && recordedDesign(earlier, sourced, request);
  // What it is sure to need may be more than an earlier release counted.
  const { flash = Infinity, ram = Infinity } = withChipLimits(request);
  const least = recorded && estimateDesign(recorded);
  return least && least.tables <= flash && least.workspace <= ram
    ? { design: recorded }
    : choose(sourced, request);
}

/** Why the folder would not build. One that already has that name or version keeps it. */
export function clashIn(
  folder: string,
  { name, target, libraryVersion }: GenerateOptions,
): string | undefined {
  const earlier = earlierManifest(folder)?.request;
  return (
    (earlier?.name === name ? undefined : nameClash(name, findTarget(target))) ??
    (earlier?.libraryVersion === libraryVersion ? undefined : versionClash(libraryVersion))
  );
}

/** Undefined where nothing is there. A link or a folder matches no content. */
function presentHash(path: string): string | undefined {
  try {
    const stats = fs.lstatSync(path);
    return stats.isFile() ? contentHash(fs.readFileSync(path)) : "not a file";
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError("write", path, error);
  }
}

/** The files and hashes of runs that were killed before their manifest took its name. */
function begunFiles(folder: string): [string, string][] {
  return abandonedDrafts([join(folder, MANIFEST)]).flatMap((draft) => {
    try {
      return Object.entries(parseManifest(fs.readFileSync(draft, "utf8"), draft).files);
    } catch {
      // It was cut short, so that run wrote nothing else.
      return [];
    }
  });
}

export function planFolder(folder: string, files: Files): FolderChange {
  if (folder === "") throw new InputError("the output folder has an empty name.");
  const own = new Map(Object.entries(earlierManifest(folder)?.files ?? {}));
  const text = manifestText(folder);
  if (text !== undefined) own.set(MANIFEST, isUnedited(text) ? contentHash(text) : "edited");
  const begun = begunFiles(folder);
  for (const [path, hash] of begun) if (presentHash(join(folder, path)) === hash) own.set(path, hash);
  const change = {
    folder,
    begun: begun.map(([path]) => path),
    files,
    written: [] as string[],
    removed: [] as string[],
    conflicts: [] as string[],
  };
  for (const path of new Set([...files.keys(), ...own.keys()])) {
    const content = files.get(path);
    const present = presentHash(join(folder, path));
    if (present === (content === undefined ? undefined : contentHash(content))) continue;
    change[content === undefined ? "removed" : "written"].push(path);
    if (present === undefined || present === own.get(path)) continue;
    const reason = own.has(path) ? "was edited since it was generated" : "was not written by parityforge";
    change.conflicts.push(`${join(folder, path)} ${reason}`);
  }
  return change;
}

/** What --json says of a folder. `changed` is what was written or removed, or with --check what would be. */
export function folderJson(choice: Choice, { folder, files, written, removed }: FolderChange): object {
  return {
    folder,
    ...folderReport(choice),
    files: [...files.keys()].sort(),
    changed: [...written, ...removed].sort(),
  };
}

/** What --check does. It throws where a folder is out of date. */
export function checkFolders(...changes: readonly FolderChange[]): void {
  const stale = changes.flatMap(({ folder, written, removed }) =>
    [...written, ...removed].map((path) => join(folder, path)),
  );
  if (stale.length > 0)
    throw new UnmetError(`out of date: ${stale.join(", ")}. Run the command without --check.`);
}

export function applyFolders(...changes: readonly FolderChange[]): void {
  const conflicts = changes.flatMap((change) => change.conflicts);
  if (conflicts.length > 0) {
    const them = conflicts.length === 1 ? "it" : "them";
    throw new InputError(
      `${conflicts.join(";\n")}.\nNothing was written. Move or delete ${them}, or choose another folder.`,
    );
  }
  // The manifest is the last of `files`: until it is in place, the old one still vouches for the old files.
  replaceFiles(changes);
}
