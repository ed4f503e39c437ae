import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import type { Design } from "../../generator/choose/choose.ts";
import type { Files } from "../../generator/folder/files.ts";
import { designOfManifest, MANIFEST, type Manifest, parseManifest } from "../../generator/folder/manifest.ts";
import { InputError } from "../../src/input/errors.ts";
import { readFileIfPresent, readWholeFile } from "../io/files.ts";

/** The manifest of an emitted folder, and the design that it records. */
export function readFolder(folder: string): { manifest: Manifest; chosen: Design } {
  const manifest = earlierManifest(folder);
  if (manifest === undefined) {
    const cause = existsSync(folder) ? `has no ${MANIFEST}` : "does not exist";
    throw new InputError(`${folder} ${cause}. Name a folder that \`parityforge generate\` wrote.`);
  }
  return { manifest, chosen: designOfManifest(manifest, join(folder, MANIFEST)) };
}

/** The codec's files as they now are, with any that were edited or added. */
export function readCodecFiles(folder: string, { name }: Design): Files {
  const below = (root: string): string[] =>
    existsSync(join(folder, root))
      ? readdirSync(join(folder, root), { recursive: true }).map((path) =>
          `${root}/${path}`.replaceAll("\\", "/"),
        )
      : [];
  const paths = [...below("src"), ...below("assembly"), "index.js", `${name}.wasm`];
  const isFile = (path: string): boolean =>
    statSync(join(folder, path), { throwIfNoEntry: false })?.isFile() ?? false;
  return new Map(paths.filter(isFile).map((path) => [path, readWholeFile(join(folder, path))]));
}

export function manifestText(folder: string): string | undefined {
  const bytes = readFileIfPresent(join(folder, MANIFEST));
  return bytes && legacyHookDecode(bytes);
}

/** The manifest of an earlier run, where the folder has one. */
export function earlierManifest(folder: string): Manifest | undefined {
  const text = manifestText(folder);
  return text === undefined ? undefined : parseManifest(text, join(folder, MANIFEST));
}
