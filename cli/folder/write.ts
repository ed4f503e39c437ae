import * as fs from "node:fs";
import { join } from "node:path";
import type { GenerateOptions } from "../../generator/choose/choose.ts";
import type { Files } from "../../generator/folder/files.ts";
import {
  contentHash,
  isUnedited,
  MANIFEST,
  parseManifest,
  recordedDesign,
} from "../../generator/folder/manifest.ts";
import { type Choice, chooseDesign } from "../../generator/size/choice.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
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
): Promise<Choice> {
  const earlier = earlierManifest(folder);
  const recorded = earlier && recordedDesign(earlier, sourced, request);
  return recorded ? { design: recorded } : chooseDesign(sourced, request);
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

/** What --check does. */
export function checkFolders(...changes: readonly FolderChange[]): void {
  const stale = changes.flatMap(({ folder, written, removed }) =>
    [...written, ...removed].map((path) => join(folder, path)),
  );
  if (stale.length > 0)
    throw new UnmetError(`out of date: ${stale.join(", ")}. Run the command without --check.`);
  for (const { folder } of changes) console.log(`${folder} is up to date.`);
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
