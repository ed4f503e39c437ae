import { basename, isAbsolute } from "pathe";
import type { CodeSource } from "../../src/registry/code-source.ts";

/** The same source with no absolute path in it, so that output does not depend on where it was made. */
export function portableSource({ text, files }: CodeSource): CodeSource {
  const renamed = new Map<string, Uint8Array>();
  let portable = text;
  for (const [path, bytes] of files) {
    const short = `./${basename(path)}`;
    const name = isAbsolute(path) && !files.has(short) && !renamed.has(short) ? short : path;
    portable = portable.replaceAll(path, () => name);
    renamed.set(name, bytes);
  }
  return { text: portable, files: renamed };
}
