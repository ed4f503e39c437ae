import type { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import type { Decoder } from "../../../../src/core/code.ts";
import type { Cost } from "../../../plan/cost/estimate.ts";
import type { Part, Request } from "../../../plan/part.ts";
import { type CPlan, decoderParts } from "../../../plan/to-part.ts";

/** Words of 32 bits take an 8-bit core this much longer than its usual share. */
const BYTE_CORE_TIME = 3;

export function slicedPart(
  code: LdpcCode,
  request: Request,
  model: Decoder,
  summary: string,
  { cost, ...c }: CPlan & { readonly cost: Cost },
): Part[] {
  const { target } = request;
  // Columns are counted in a size_t, which may have only 16 bits.
  if (Math.max(code.layout.matrix.n, code.sentBits) > 2 * target.maxObjectBytes) return [];
  const slower = target.wordBits === 8 ? BYTE_CORE_TIME : 1;
  const { instructions, worstInstructions = instructions } = cost;
  const timed = {
    ...cost,
    instructions: slower * instructions,
    worstInstructions: slower * worstInstructions,
  };
  return decoderParts(code, request, model, { plan: "planes", summary, c, cost: timed });
}
