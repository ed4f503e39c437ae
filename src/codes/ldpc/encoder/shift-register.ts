import { exponentsOf, Ring } from "../../../math/algebra/ring.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import type { ShiftRegisterPlan } from "./shift-register.kernel.ts";

const MOST_TAPS = 64;

/** For an H that is one circulant. Its first row has the checks of its common divisor with x^n + 1. */
export function planShiftRegister(layout: LdpcLayout): ShiftRegisterPlan | undefined {
  const { constraints, quasiCyclic, messageColumns, sentColumns } = layout;
  const { n, m } = constraints;
  if (quasiCyclic?.z !== n || m !== n || sentColumns.some((column, bit) => column !== bit)) return undefined;
  const ring = new Ring(n);
  const taps = exponentsOf(ring.divisor(ring.of(constraints.row(0))).common);
  const messageBits = taps.pop() as number;
  if (messageBits !== messageColumns.length || messageBits >= sentColumns.length || taps.length > MOST_TAPS)
    return undefined;
  return { messageBits, sentBits: sentColumns.length, taps: Int32Array.from(taps) };
}
