import type { Encoder } from "../../../core/code.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import { encodeColumns } from "./columns.kernel.ts";
import { planColumns } from "./columns.ts";
import { planRotate } from "./rotate/plan.ts";
import { encodeRotate } from "./rotate/rotate.kernel.ts";
import { findSchedule } from "./rotate/schedule.ts";
import { encodeTriangular } from "./triangular.kernel.ts";
import { planTriangular } from "./triangular.ts";

/** Back-substitution. It shares nothing with the other plans, so `verify` holds them against it. */
export function createPlainEncoder(layout: LdpcLayout): Encoder {
  const plan = planTriangular(layout);
  return { encode: (message, codeword) => encodeTriangular(plan, message, codeword) };
}

/** The plan that takes the fewest word operations. Back-substitution takes one for each one of H. */
export function createLdpcEncoder(layout: LdpcLayout): Encoder {
  const rotate = planRotate(layout, findSchedule(layout, 1));
  if (
    rotate !== undefined &&
    rotate.steps.length * (rotate.words + 2) + rotate.stores.length < layout.matrix.ones
  )
    return { encode: (message, codeword) => encodeRotate(rotate, message, codeword) };
  const columns = planColumns(layout);
  if (columns !== undefined && columns.columns.length / 2 < layout.matrix.ones)
    return { encode: (message, codeword) => encodeColumns(columns, message, codeword) };
  return createPlainEncoder(layout);
}
