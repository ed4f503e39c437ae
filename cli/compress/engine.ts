import type { EngineMaker } from "../../src/compression/compress/planes.ts";
import { cachedModule } from "../../targets/cache.ts";

/** The kernels as WebAssembly. They are compiled on first use, and then come from the cache. */
export async function webAssemblyEngine(): Promise<EngineMaker> {
  const { loadPlaneEngine, planeEngineSources } = await import("../../generator/simulation/plane-engine.ts");
  const { ENTRY } = await import("../../generator/folder/assemblyscript-files.ts");
  const engine = loadPlaneEngine(await cachedModule(planeEngineSources(), ENTRY, { simd: false }));
  return () => engine;
}
