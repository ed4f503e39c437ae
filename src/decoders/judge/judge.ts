import type { OuterCheck } from "../../core/code.ts";
import type { OptionSpecs } from "../../core/decoding/options.ts";
import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { portableExp, portableLog } from "../../math/numeric/portable.ts";
import type { MessageCheck } from "./check.kernel.ts";
import type { Evidence } from "./evidence.kernel.ts";

export interface RiskOptions {
  /** The largest share of frames that may be accepted wrongly. */
  readonly risk?: number;
}

export const RISK: OptionSpecs & { readonly risk: OptionSpecs[string] } = {
  risk: {
    kind: "number",
    range: { min: 1e-12, max: 1 },
    help: "osd, list: the largest share of frames that may be accepted wrongly",
  },
};

/** With no check after the code. */
export const BARE_RISK = 0.01;

/** 1e-5 before a check of 16 bits, which is a little less than the check alone would let through. */
export function usualRisk(checkBits: number): number {
  return clamp(1e-5 * 2 ** (16 - checkBits), 1e-6, BARE_RISK);
}

/** A natural logarithm, as the judges hold it. */
export function logOf(value: number): number {
  return Math.round(portableLog(value) * 2 ** LOG_SHIFT);
}

const SOFTPLUS = Uint16Array.from({ length: 256 }, (_, x) => logOf(1 + portableExp(-x / 32)));

export function messageCheck(outer: OuterCheck | undefined): MessageCheck {
  const { bits = 0, columns = new Int32Array(0), target = 0 } = outer ?? {};
  return { bits, columns, target: target | 0 };
}

/** `checks` is the code's bits, punctured ones too, less those that are free to carry a message. */
export function createEvidence(checks: number, largestLlr: number): Evidence {
  return {
    redundancy: Math.round(checks * Math.LN2 * 2 ** LOG_SHIFT),
    softplus: SOFTPLUS,
    counts: new Int32Array(largestLlr + 1),
    meanSize: 0,
    slope: 0,
  };
}

/** The evidence that noise gives some word with this chance at most. */
export function evidenceNeeded(checks: number, chance: number): number {
  // The saddle-point approximation puts the true count of patterns at least this far under Chernoff's bound.
  const slack = Math.max(1, 0.8 * Math.sqrt(checks));
  return -logOf(chance * slack);
}
