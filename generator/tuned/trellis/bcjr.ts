import { BCJR_METRIC_MAX, BCJR_NO_PATH, type Bcjr } from "../../../src/codes/trellis/bcjr.kernel.ts";
import { field } from "../../plan/struct.ts";
import { table } from "../../plan/table.ts";
import type { CPlan } from "../../plan/to-part.ts";
import { branchTables } from "./survivors.ts";

export interface BcjrView extends Pick<CPlan, "tables" | "fields" | "data"> {
  /** False for the max-log algorithm. */
  readonly exact: boolean;
}

/** Cortex-M0 instructions for one branch, in one direction or for its posteriors. */
const BRANCH_INSTRUCTIONS = 34;

/** Of one pass in one direction over `steps` steps. */
export function passInstructions({ trellis, width }: Bcjr, steps: number): number {
  return steps * (BRANCH_INSTRUCTIONS * trellis.labels.length + 10 * 2 ** width);
}

/** What templates/trellis/bcjr.c reads. Posteriors are found for a label's bits from `firstBit` on. */
export function bcjrView(
  pass: Bcjr,
  firstBit: number,
  posteriors: number = pass.posteriors.length,
): BcjrView {
  const { trellis, width, corrections } = pass;
  const { inputs, outputs, states } = trellis;
  const exact = corrections.length > 1;
  return {
    exact,
    tables: {
      ...branchTables(trellis),
      corrections: exact
        ? table(
            "corrections",
            "ln(1 + e^-d) for each difference d, in the steps of an LLR. The last entry serves all beyond.",
            corrections,
          )
        : undefined,
    },
    fields: [
      field("int16_t", "values", pass.values.length),
      field("int16_t", "posteriors", posteriors),
      field("int16_t", "metrics", pass.metrics.length),
      field("int16_t", "costs", 2 ** width),
      field("int16_t", "sums", 2 ** (width - firstBit)),
    ],
    data: {
      inputs,
      outputs,
      states,
      width,
      firstBit,
      branches: trellis.labels.length,
      sumCount: 2 ** (width - firstBit),
      correctionCount: corrections.length - 1,
      metricMax: BCJR_METRIC_MAX,
      noPath: BCJR_NO_PATH,
    },
  };
}
