// The library's one way to the user's files. A browser bundle has no disk, and leaves this module out.
import { existsSync, readFileSync, statSync } from "node:fs";

export function readFromDisk(path: string): Uint8Array | undefined {
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path) : undefined;
}
