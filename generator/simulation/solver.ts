import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { isLpName } from "../../src/decoders/lp/names.ts";

/** Loads HiGHS where the decoder may need it. */
export async function loadSolverFor({ decoder }: DecoderOptions): Promise<void> {
  if (isLpName(decoder)) await (await import("../../src/decoders/lp/highs.ts")).loadLpSolver();
}
