import { type i32, within } from "../../math/fixed/intrinsics.ts";
import { costOfLlr, eitherCost, llrOfCost } from "../costs.kernel.ts";
import { sampleLevel } from "../levels.kernel.ts";
import type { TwoStateModel } from "../models.kernel.ts";

/** No belief is larger: it is the difference of two costs of moving, plus at most the evidence of one bit. */
const MOST_BELIEF: i32 = 8192;

/** Both by bit. */
export interface TwoStateWork {
  /** The belief from all that came before the bit. */
  readonly forward: Int16Array;
  /** That from the bit itself. Where this is empty, it is worked out twice. */
  readonly evidence: Int16Array;
}

/** How much more state 1 costs than state 0, from one sample's costs and what the code says of its bit. */
function evidenceOf(model: TwoStateModel, at: i32, extrinsic: i32): i32 {
  const table = model.format.corrections;
  const costs = model.costs;
  const one: i32 = costOfLlr(model.format, extrinsic);
  return (
    eitherCost(table, costs[at + 2] as i32, (costs[at + 3] as i32) + one) -
    eitherCost(table, costs[at] as i32, (costs[at + 1] as i32) + one)
  );
}

/** Forward-backward state estimation (Ratzer 2003, ch. 3). A belief is how much more state 1 costs. */
export function detectTwoStates(
  model: TwoStateModel,
  work: TwoStateWork,
  samples: Int8Array,
  extrinsic: Int16Array,
  llr: Int8Array,
): void {
  const table = model.format.corrections;
  const costs = model.costs;
  const forward = work.forward;
  const evidence = work.evidence;
  let belief: i32 = model.initial;
  for (let bit: i32 = 0; bit < llr.length; bit++) {
    const own: i32 = evidenceOf(
      model,
      sampleLevel(samples[bit] as i32, model.sampleLimit) << 2,
      extrinsic[bit] as i32,
    );
    forward[bit] = belief;
    if (evidence.length > 0) evidence[bit] = own;
    belief += own;
    belief = within(
      eitherCost(table, model.leave0, belief + model.stay1) -
        eitherCost(table, model.stay0, belief + model.leave1),
      -MOST_BELIEF,
      MOST_BELIEF,
    );
  }
  belief = 0;
  for (let bit: i32 = llr.length - 1; bit >= 0; bit--) {
    const at: i32 = sampleLevel(samples[bit] as i32, model.sampleLimit) << 2;
    const others: i32 = (forward[bit] as i32) + belief;
    const asZero: i32 = eitherCost(table, costs[at] as i32, (costs[at + 2] as i32) + others);
    const asOne: i32 = eitherCost(table, costs[at + 1] as i32, (costs[at + 3] as i32) + others);
    llr[bit] = llrOfCost(model.format, asOne - asZero);
    belief += evidence.length > 0 ? (evidence[bit] as i32) : evidenceOf(model, at, extrinsic[bit] as i32);
    belief = within(
      eitherCost(table, model.leave1, belief + model.stay1) -
        eitherCost(table, model.stay0, belief + model.leave0),
      -MOST_BELIEF,
      MOST_BELIEF,
    );
  }
}
