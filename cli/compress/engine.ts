import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { EngineMaker } from "../../src/compression/compress/planes.ts";
import { cachedBuild, loadBuild } from "../../targets/cache.ts";
import { packagePath } from "../../targets/package-root.ts";

/** The kernels as WebAssembly. They are compiled on first use, and then come from the cache. */
export async function webAssemblyEngine(): Promise<EngineMaker> {
  const { loadPlaneEngine, planeEngineSources } = await import("../../generator/simulation/plane-engine.ts");
  const files = planeEngineSources();
  const path = await cachedBuild(files, ["wasm"], async (_folder, output) => {
    // In a thread, whose end gives back the compiler's memory.
    const worker = new Worker(packagePath("dist", "cli", "compress", "compile.js"), {
      workerData: { files, output },
      execArgv: [],
    });
    await once(worker, "exit");
  });
  const engine = loadPlaneEngine(await loadBuild(path));
  return () => engine;
}
