// The generator's one way to its templates and kernels. A browser bundle supplies this module in its own form.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) ? folder : findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A file that ships with the package, whether this runs from the source or from dist. */
export function packagePath(...parts: readonly string[]): string {
  return join(ROOT, ...parts);
}

/** The text of such a file, such as `templates/c/header.h.hbs`. */
export function readPackageFile(path: string): string {
  return readFileSync(packagePath(path), "utf8").replaceAll("\r\n", "\n");
}
