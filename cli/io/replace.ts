import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { draftOf, removeAbandonedDrafts } from "./drafts.ts";
import { fileError } from "./files.ts";
import { refuseClaimed } from "./places.ts";
import { catchStopSignals } from "./signals.ts";

/** Paths are relative to the folder. */
export interface Replacement {
  readonly folder: string;
  readonly files: ReadonlyMap<string, string | Uint8Array>;
  /** In the order in which they take their names. */
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** Other files that a killed run may have begun. */
  readonly begun?: readonly string[];
}

function removeWithEmptyFolders(folder: string, path: string): void {
  fs.rmSync(join(folder, path));
  for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
    if (fs.readdirSync(join(folder, parent)).length > 0) return;
    fs.rmdirSync(join(folder, parent));
  }
}

/** The last file of a folder may list the others, so its draft is the first to appear and the last to go. */
function writeDrafts(changes: readonly Replacement[]): void {
  const made: string[] = [];
  for (const { folder, files, written } of changes) {
    for (const path of written.toReversed()) {
      const final = join(folder, path);
      try {
        made.push(fs.mkdirSync(dirname(final), { recursive: true }) ?? draftOf(final));
        fs.writeFileSync(draftOf(final), files.get(path) ?? "");
      } catch (error) {
        for (const leftover of made) fs.rmSync(leftover, { recursive: true, force: true });
        throw fileError("write", final, error);
      }
    }
  }
}

/** Writes every file under a draft name first, so that a full disk or a locked folder changes nothing. */
export function replaceFiles(changes: readonly Replacement[]): void {
  for (const { folder, files } of changes) for (const path of files.keys()) refuseClaimed(join(folder, path));
  // It takes a moment, and is better finished than interrupted.
  const release = catchStopSignals(() => undefined);
  try {
    writeDrafts(changes);
    for (const { folder, files, written, removed, begun = [] } of changes) {
      for (const path of removed) removeWithEmptyFolders(folder, path);
      for (const path of written) fs.renameSync(draftOf(join(folder, path)), join(folder, path));
      removeAbandonedDrafts([...files.keys(), ...begun].map((path) => join(folder, path)));
    }
  } finally {
    release();
  }
}
