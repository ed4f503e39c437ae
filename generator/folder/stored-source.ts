import { migrateMatrixFile } from "../../src/codes/ldpc/formats/migrate.ts";
import { readMatrixFile } from "../../src/codes/ldpc/formats/read.ts";
import { isStored, labelOf, writeStored } from "../../src/codes/ldpc/formats/stored.ts";
import type { CodeDefinition, MatrixReader } from "../../src/math/matrix/definition.ts";
import type { CodeSource } from "../../src/registry/code-source.ts";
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

/** For a folder that holds the matrix files themselves. */
export function migratedSource(source: CodeSource): CodeSource {
  return storedSource(source, migrateMatrixFile);
}
