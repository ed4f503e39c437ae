import { cheapestValue } from "../../../math/algebra/symbol-transform.kernel.ts";
import { fixedExp, LOG_SHIFT, PROBABILITY_SHIFT } from "../../../math/fixed/logarithm.kernel.ts";
import type { FountainBlock } from "../block.ts";
import type { FountainSettings } from "../settings.ts";
import type { FountainGraph } from "../soft/graph.kernel.ts";

export interface SymbolProblem {
  readonly block: FountainBlock;
  readonly graph: FountainGraph;
  readonly settings: FountainSettings;
  /** The values that a symbol can take. */
  readonly q: number;
}

export interface Decisions {
  /** By column. */
  readonly values: Int32Array;
  /** The expected number of wrong columns. */
  readonly doubt: number;
}

/** Decodes q costs a symbol. `accept` takes each attempt and judges it. Returns the iterations, or FAILED. */
export type SymbolMethod = (heard: Int32Array, accept: (decisions: Decisions) => boolean) => number;

/** `costsOf` gives the q costs of a column. Where two values tie, the doubt is infinite. */
export function decideSymbols(
  { block, q }: SymbolProblem,
  costsOf: (column: number) => Int32Array,
): Decisions {
  const values = new Int32Array(block.shape.columns);
  let doubt = 0;
  for (let column = 0; column < values.length; column++) {
    const costs = costsOf(column);
    const best = cheapestValue(costs, 0, q);
    values[column] = best;
    for (let value = 0; value < q; value++) {
      const excess = (costs[value] as number) - (costs[best] as number);
      if (value !== best) doubt += excess === 0 ? Infinity : fixedExp(excess) / 2 ** PROBABILITY_SHIFT;
    }
  }
  return { values, doubt };
}

/** From the fraction bits of a logarithm to a binary decoder's input. */
export function inputOf({ llrScale, llrMax }: FountainSettings, llr: number): number {
  return Math.sign(llr) * Math.min(llrMax, Math.round((Math.abs(llr) * llrScale) / 2 ** LOG_SHIFT));
}
