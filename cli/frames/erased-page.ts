import { AlgebraicCode } from "../../src/codes/block/algebraic/code.ts";
import type { Code } from "../../src/core/code.ts";

/** Flash wears by a few bits in a thousand. Data has far more zeros than this. */
const MOST_ZEROS = 0.03;

/** Why a frame failed, where it is a page of flash that was never written. */
export function erasedPageFault(code: Code, values: Float64Array): string | undefined {
  if (!(code instanceof AlgebraicCode) || code.shape.inverted || values.length === 0) return undefined;
  if (values.filter((value) => value >= 0).length > MOST_ZEROS * values.length) return undefined;
  return "it is nearly all ones, like an erased page of flash. Pages that are written with erased=ff in the CODE can be told from erased ones.";
}
