import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { DECODERS } from "../../src/registry/decoders.ts";

/** Loads HiGHS where the decoder may need it. */
export async function loadSolverFor({ decoder }: DecoderOptions): Promise<void> {
  if (DECODERS.some(({ name, needsSolver }) => needsSolver && name === decoder))
    await (await import("../../src/decoders/lp/highs.ts")).loadLpSolver();
}
