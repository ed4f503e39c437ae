import type { TriangularPlan } from "../../../../src/codes/ldpc/encoder/triangular.kernel.ts";
import { planTriangular } from "../../../../src/codes/ldpc/encoder/triangular.ts";
import { lastByteMask } from "../../../plan/print/literals.ts";
import { pointerBytes } from "../../../plan/struct.ts";
import { type Table, table } from "../../../plan/table.ts";
import { buffered } from "./buffered.ts";
import { counterType, type Method } from "./method.ts";
import { encoderPieces } from "./prices.ts";

/** The plan's tables, and what a template needs to walk them. */
export function triangularTables(
  plan: TriangularPlan,
  prefix: string = "",
): { tables: Table[]; view: object } {
  const { firstUnknown, trialLength, checks } = plan;
  const gapBits = plan.gapVariables.length;
  const sums = table(
    `${prefix}sums`,
    "Parity checks, each a count and then so many bits.",
    Int32Array.from([...checks, ...plan.rows]),
  );
  const gapVariables = table(
    `${prefix}gap_bits`,
    "The bits of the tail that no single check solves.",
    plan.gapVariables.map((variable) => variable - firstUnknown),
  );
  const corrections = table(
    `${prefix}corrections`,
    "For each spare check, the gap bits to flip where it fails.",
    plan.corrections,
    { type: "uint8_t", hex: true },
  );
  return {
    tables: gapBits > 0 ? [sums, gapVariables, corrections] : [sums],
    view: {
      sums,
      gapVariables,
      corrections,
      firstUnknown,
      firstRow: checks.length,
      trialEnd: trialLength > 0 && checks.length + trialLength,
      end: sums.values.length,
      correctionBytes: plan.corrections.length,
      gapBits,
      gapBytes: plan.gap.length,
      workBytes: plan.work.length,
      lastMask: lastByteMask(plan.shape.sentBits),
    },
  };
}

export const TRIANGULAR: Method = {
  name: "triangular",
  plan(layout, request) {
    const plan = planTriangular(layout);
    const { shape, work, gap, corrections } = plan;
    const { tables, view } = triangularTables(plan);
    const gapBits = plan.gapVariables.length;
    const entries = plan.checks.length + plan.rows.length;
    const unsent = work.length > shape.tailBytes;
    const longest = Math.max(entries, plan.firstUnknown + 8 * work.length, corrections.length);
    return {
      summary: `Encodes by back-substitution through H${gapBits > 0 ? `, with a dense remainder of ${gapBits} bits` : ""}.`,
      pieces: encoderPieces({
        triangular: 1,
        gap: Number(gapBits > 0),
        gapLoop: Number(gapBits > 2),
        trial: Number(plan.trialLength > 0),
        wideGap: Number(gap.length > 1),
        unsent: Number(unsent),
        head: Number(shape.headBytes > 0),
        longTable: Number(longest > 255),
      }),
      stackBytes: 17 * pointerBytes(request.target) + gap.length + (unsent ? work.length : 0),
      instructions: 20 * (entries + plan.trialLength) + 4 * corrections.length,
      kernel: {
        run: "encodeTriangular",
        type: "TriangularPlan",
        plan: { ...plan, work: work.map(() => 0), gap: gap.map(() => 0) },
      },
      tables,
      ...buffered("triangular", request, shape, () => ({
        ...view,
        index: counterType(request.target, longest),
        unsent,
        lastByte: shape.tailBytes - 1,
      })),
    };
  },
};
