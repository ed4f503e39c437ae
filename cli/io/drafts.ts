// A file is written under a draft's name, and takes its own only when it is whole.

import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { catchStopSignals } from "./signals.ts";

const drafts = new Map<string, string>();
let release: (() => void) | undefined;

export function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.part`);
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** The drafts of these files that a killed process left. */
export function abandonedDrafts(paths: readonly string[]): string[] {
  const wanted = new Set(paths.map((path) => join(path)));
  return [...new Set(paths.map(dirname))].flatMap((folder) =>
    namesIn(folder).flatMap((name) => {
      const [, dot, stem = "", pid] = /^(\.?)(.+)\.(\d+)\.part$/.exec(name) ?? [];
      const ours =
        pid !== undefined && (wanted.has(join(folder, stem)) || wanted.has(join(folder, dot + stem)));
      return ours && !isRunning(Number(pid)) ? [join(folder, name)] : [];
    }),
  );
}

export function removeAbandonedDrafts(paths: readonly string[]): void {
  for (const draft of abandonedDrafts(paths)) {
    try {
      fs.rmSync(draft);
    } catch {
      // It is someone else's, and does no harm.
    }
  }
}

/** The files that would be lost if the process ended now. */
export function unfinishedFiles(): string[] {
  return [...drafts.values()];
}

function removeDrafts(): void {
  for (const draft of drafts.keys()) fs.rmSync(draft, { force: true });
}

function removeDraftsOnSignal(signal: NodeJS.Signals): void {
  // A command with a handler of its own decides how to stop.
  if (process.listenerCount(signal) > 1) return;
  removeDrafts();
  release?.();
  process.kill(process.pid, signal);
}

/** Sees that the draft of `path` is removed, however the process ends, or when the result is called. */
export function trackDraft(path: string): () => void {
  const draft = draftOf(path);
  if (drafts.size === 0) {
    release = catchStopSignals(removeDraftsOnSignal);
    process.on("exit", removeDrafts);
  }
  drafts.set(draft, path);
  return () => {
    fs.rmSync(draft, { force: true });
    drafts.delete(draft);
    if (drafts.size > 0) return;
    release?.();
    process.off("exit", removeDrafts);
  };
}
