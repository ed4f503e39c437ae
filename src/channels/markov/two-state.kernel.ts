import type { i32 } from "../../math/fixed/intrinsics.ts";
import { costOfLlr, eitherCost, llrOfCost } from "../costs.kernel.ts";
import type { TwoStateModel } from "../models.kernel.ts";

/** Both by bit. */
export interface TwoStateWork {
  /** The belief from all that came before the bit, and from the bit itself. */
  readonly forward: Int16Array;
  readonly evidence: Int16Array;
}

/** As `detectMarkov`, several times as fast. */
export function detectTwoStates(
  model: TwoStateModel,
  work: TwoStateWork,
  levels: Uint8Array,
  extrinsic: Int16Array,
  llr: Int8Array,
): void {
  const format = model.format;
  const table = format.corrections;
  const costs = model.costs;
  const forward = work.forward;
  const evidence = work.evidence;
  const stay0: i32 = model.stay0;
  const leave0: i32 = model.leave0;
  const leave1: i32 = model.leave1;
  const stay1: i32 = model.stay1;
  const bits: i32 = llr.length;
  let belief: i32 = model.initial;
  for (let bit: i32 = 0; bit < bits; bit++) {
    const at: i32 = (levels[bit] as i32) << 2;
    const one: i32 = costOfLlr(format, extrinsic[bit] as i32);
    const own: i32 =
      eitherCost(table, costs[at + 2] as i32, (costs[at + 3] as i32) + one) -
      eitherCost(table, costs[at] as i32, (costs[at + 1] as i32) + one);
    forward[bit] = belief;
    evidence[bit] = own;
    belief += own;
    belief = eitherCost(table, leave0, belief + stay1) - eitherCost(table, stay0, belief + leave1);
  }
  belief = 0;
  for (let bit: i32 = bits - 1; bit >= 0; bit--) {
    const at: i32 = (levels[bit] as i32) << 2;
    const others: i32 = (forward[bit] as i32) + belief;
    const asZero: i32 = eitherCost(table, costs[at] as i32, (costs[at + 2] as i32) + others);
    const asOne: i32 = eitherCost(table, costs[at + 1] as i32, (costs[at + 3] as i32) + others);
    llr[bit] = llrOfCost(format, asOne - asZero);
    belief += evidence[bit] as i32;
    belief = eitherCost(table, leave1, belief + stay1) - eitherCost(table, stay0, belief + leave0);
  }
}
