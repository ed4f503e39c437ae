import type { i32 } from "../../math/fixed/intrinsics.ts";
import { type CostFormat, costOfLlr, eitherCost, llrOfCost } from "../costs.kernel.ts";

/** With two states, a belief is one number: how much more state 1 costs than state 0. */
export interface TwoStateModel {
  readonly format: CostFormat;
  readonly initial: i32;
  /** The costs of staying in state 0, of leaving it, of leaving state 1 and of staying in that. */
  readonly stay0: i32;
  readonly leave0: i32;
  readonly leave1: i32;
  readonly stay1: i32;
  /** At `4 level + 2 state + bit`: the cost of what arrived. */
  readonly costs: Int16Array;
}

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
