import { migrateMatrixFile } from "../../src/codes/ldpc/formats/migrate.ts";
import { readMatrixFile } from "../../src/codes/ldpc/formats/read.ts";
import { isStored, labelOf, writeStored } from "../../src/codes/ldpc/formats/stored.ts";
import { RenamedRecipe } from "../../src/links/packet.ts";
import type { CodeDefinition, MatrixReader } from "../../src/math/matrix/definition.ts";
import { type CodeSource, rebuildCode } from "../../src/registry/code-source.ts";
import { createResolver } from "../../src/registry/resolve.ts";

/** The same source, with the matrices that were read from each file in place of the file. */
export function storedSource({ text, files }: CodeSource, read: MatrixReader = readMatrixFile): CodeSource {
  if ([...files.values()].every(isStored)) return { text, files };
  const readings = new Map<string, Map<string, CodeDefinition>>();
  const record: MatrixReader = (name, bytes, keys) => {
    const definition = read(name, bytes, keys);
    readings.set(name, (readings.get(name) ?? new Map()).set(labelOf(keys), definition));
    return definition;
  };
  createResolver((path) => files.get(path), record).code(text);
  const stored = new Map(files);
  for (const [name, matrices] of readings) stored.set(name, writeStored(matrices));
  return { text, files: stored };
}

/** For a folder that holds the matrix files themselves, or a recipe that now has another spelling. */
export function migratedSource(source: CodeSource): CodeSource {
  try {
    const migrated = storedSource(source, migrateMatrixFile);
    if (source.text.includes("preset")) rebuildCode(migrated);
    return migrated;
  } catch (error) {
    if (!(error instanceof RenamedRecipe && source.text.includes(error.from))) throw error;
    return migratedSource({ ...source, text: source.text.replace(error.from, () => error.to) });
  }
}
