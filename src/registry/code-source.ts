import type { Code } from "../core/code.ts";
import { type FileReader, resolveCode } from "./resolve.ts";

/** A CODE with the files that it names: all that a worker or a manifest needs to rebuild it. */
export interface CodeSource {
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export interface SourcedCode {
  readonly code: Code;
  readonly source: CodeSource;
}

/** A reader that reads each file once, and keeps it in `files`. */
export function recordFiles(readFile: FileReader, files: Map<string, Uint8Array>): FileReader {
  return (path) => {
    const bytes = files.get(path) ?? readFile(path);
    if (bytes !== undefined) files.set(path, bytes);
    return bytes;
  };
}

/** Resolves a CODE, and keeps each file that it reads. */
export function captureCode(text: string, readFile: FileReader): SourcedCode {
  const files = new Map<string, Uint8Array>();
  const code = resolveCode(text, recordFiles(readFile, files));
  return { code, source: { text, files } };
}

export function rebuildCode({ text, files }: CodeSource): Code {
  return resolveCode(text, (path) => files.get(path));
}
