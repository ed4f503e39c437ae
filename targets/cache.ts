import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { xdgCache } from "xdg-basedir";
import { packagePath } from "./package-root.ts";
import { VERSION } from "./version.ts";

/** Entries that a folder keeps; those used longest ago go first. */
const MAX_ENTRIES = 200;

let temporary: string | undefined;

function prune(folder: string): void {
  const names = fs.readdirSync(folder);
  if (names.length <= MAX_ENTRIES) return;
  const entries = names.map((name) => {
    const path = join(folder, name);
    return { path, used: fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 };
  });
  entries.sort((a, b) => b.used - a.used);
  for (const { path } of entries.slice(MAX_ENTRIES)) fs.rmSync(path, { recursive: true, force: true });
}

/** Where the user's cache has, or would have, a folder of this name. */
export function cachePath(name: string): string {
  return resolve(process.env["PARITYFORGE_CACHE"] || join(xdgCache ?? tmpdir(), "parityforge"), name);
}

/** Makes the folder, or returns undefined where it cannot be written. */
export function openCache(name: string): string | undefined {
  try {
    const folder = cachePath(name);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    prune(folder);
    return folder;
  } catch {
    return undefined;
  }
}

/** Stands in for a cache that cannot be written, until the process ends. */
export function temporaryCache(): string {
  if (temporary === undefined) {
    const folder = fs.mkdtempSync(join(tmpdir(), "parityforge-"));
    process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
    temporary = folder;
  }
  return temporary;
}

/**
 * The path of the file that `make` builds from these sources, made now unless the cache has it. `make` is
 * given an empty folder and the path to write. A build appears in one step, so runs can share the cache.
 */
export async function cachedBuild(
  files: ReadonlyMap<string, string>,
  tool: readonly string[],
  make: (folder: string, output: string) => Promise<void>,
): Promise<string> {
  const cache = openCache("kernels") ?? temporaryCache();
  const hash = createHash("sha256").update(JSON.stringify([VERSION, tool, ...files]));
  const path = join(cache, hash.digest("hex").slice(0, 32));
  if (fs.existsSync(path)) {
    fs.utimesSync(path, new Date(), new Date());
    return path;
  }
  const folder = fs.mkdtempSync(`${path}-`);
  try {
    await make(folder, join(folder, "kernel"));
    fs.renameSync(join(folder, "kernel"), path);
    return path;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** AssemblyScript as a module. It compiles in a thread, so the caller goes on, and the compiler's memory comes back. */
export async function cachedModule(
  files: ReadonlyMap<string, string>,
  entry: string,
  { simd, signal }: { readonly simd: boolean; readonly signal?: AbortSignal },
): Promise<WebAssembly.Module> {
  const path = await cachedBuild(files, ["wasm"], async (_folder, output) => {
    const workerData = { files, entry, simd, output };
    const worker = new Worker(packagePath("dist", "targets", "asc-worker.js"), { workerData, execArgv: [] });
    await once(worker, "exit", { signal }).finally(() => worker.terminate());
  });
  // A module that does not load is dropped, so that the next run builds it again.
  return WebAssembly.compile(fs.readFileSync(path)).catch((error: unknown) => {
    fs.rmSync(path, { force: true });
    throw error;
  });
}
