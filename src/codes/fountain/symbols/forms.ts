import { FAILED } from "../../../core/code.ts";
import {
  cheapestValue,
  costsToChances,
  costsToFormLlrs,
  hadamardTransform,
} from "../../../math/algebra/symbol-transform.kernel.ts";
import { fixedLog, LOG_SHIFT, PROBABILITY_ONE } from "../../../math/fixed/logarithm.kernel.ts";
import { clamp } from "../../../math/numeric/arrays.ts";
import { BitPlanes } from "../soft/planes.ts";
import { type BitPlane, FINE_SHIFT, iterateBitPlane } from "../soft/sum-product.kernel.ts";
import { weightTables } from "../soft/tables.ts";
import { formSet } from "./form-sets.ts";
import { decideSymbols, inputOf, type SymbolMethod, type SymbolProblem } from "./method.ts";

/** The surest that a form's LLR can come out of the transform. */
const FORM_LLR_MAX = fixedLog(2 * PROBABILITY_ONE);

/** Algorithm 8 needs its likelihood step only to decide, so it tries one this often. */
const DECIDE_EVERY = 5;

/** A fainter joint belief, which is 1.5 in natural-log units, is mostly the echo of a form's own rows. */
const LEAST_JOINT_LLR = 3 << (LOG_SHIFT - 1);

/** The received symbols to which the forms' share is fitted. */
const FITTED_SYMBOLS = 256;

/** A binary decoder for each linear form of the symbols, on one graph (Ndzana 2009, section 2.2.2). */
class FormPlanes extends BitPlanes {
  private readonly problem: SymbolProblem;
  private readonly forms: readonly number[];
  /** By plane and column: the part of each posterior that came from the other forms. */
  private readonly priors: Int32Array;
  private readonly scratch: Int32Array;
  /** A fine step, with the fraction bits of a logarithm. */
  private readonly step: number;
  /** The share of each form's evidence that counts when they are joined, since they repeat each other. */
  private share: number;

  constructor(problem: SymbolProblem) {
    const { block, graph, settings, q } = problem;
    const forms = formSet(settings.forms ?? block.symbolBits, block.symbolBits);
    super(graph, block.shape.columns, forms.length);
    this.problem = problem;
    this.forms = forms;
    this.priors = new Int32Array(this.posteriors.length);
    this.scratch = new Int32Array(q);
    this.step = 2 ** (LOG_SHIFT - FINE_SHIFT) / settings.llrScale;
    this.share = this.usualShare;
  }

  /** Equation 2.1. */
  begin(heard: Int32Array): void {
    const { graph, q, settings } = this.problem;
    this.clear();
    this.priors.fill(0);
    for (let row = graph.checks; row < graph.rows; row++) {
      this.scratch.set(heard.subarray((row - graph.checks) * q, (row - graph.checks + 1) * q));
      costsToFormLlrs(this.scratch, q);
      this.forms.forEach((form, index) => {
        (this.planes[index] as BitPlane).channel[row] = inputOf(settings, this.scratch[form] as number);
      });
    }
  }

  /**
   * Takes the share at which joining the forms of a received symbol gives back its mean cost. They repeat each
   * other far more on PAM than on a symmetric channel, and a share that is too large feeds on itself.
   */
  fitShare(heard: Int32Array): void {
    const { q } = this.problem;
    const stride = q * Math.ceil(heard.length / q / FITTED_SYMBOLS);
    let [actual, joined] = [0, 0];
    for (let at = 0; at < heard.length; at += stride) {
      const costs = heard.subarray(at, at + q);
      const [chances, llrs] = [costs.slice(), costs.slice()];
      costsToChances(chances, 0, q);
      costsToFormLlrs(llrs, q);
      const sums = this.costsOfForms((index) => llrs[this.forms[index] as number] as number);
      const best = cheapestValue(costs, 0, q);
      for (const [value, chance] of chances.entries()) {
        actual += chance * ((costs[value] as number) - (costs[best] as number));
        joined += chance * ((sums[value] as number) - (sums[best] as number));
      }
    }
    this.share = actual > 0 && joined > 0 ? Math.min(1, actual / joined) : this.usualShare;
  }

  /** The likelihood step: the cost of each value of a column. */
  costs(column: number): Int32Array {
    return this.costsOfForms((index) => Math.round(this.share * this.ownLlr(index, column)));
  }

  /**
   * The thesis gives Algorithm 9 no feedback rule. In ours a form takes up the joint belief, where that is firm,
   * and surer than its own or contrary to it. Adding the two would count its own evidence twice, and diverges.
   */
  join(): void {
    const { columns } = this.problem.block.shape;
    for (let column = 0; column < columns; column++) {
      costsToFormLlrs(this.costs(column), this.scratch.length);
      for (let index = 0; index < this.forms.length; index++) {
        const place = index * columns + column;
        const own = clamp(this.ownLlr(index, column), -FORM_LLR_MAX, FORM_LLR_MAX);
        const joint = this.scratch[this.forms[index] as number] as number;
        const weaker = joint * own > 0 && Math.abs(joint) < Math.abs(own);
        const prior = weaker || Math.abs(joint) < LEAST_JOINT_LLR ? 0 : Math.round((joint - own) / this.step);
        this.posteriors[place] = (this.posteriors[place] as number) - (this.priors[place] as number) + prior;
        this.priors[place] = prior;
      }
    }
  }

  private get usualShare(): number {
    return this.problem.block.symbolBits / this.forms.length;
  }

  /** The cost of each value, were the forms independent, by one Hadamard transform (section 2.2.4). */
  private costsOfForms(llrOf: (plane: number) => number): Int32Array {
    const { scratch, forms } = this;
    scratch.fill(0);
    for (let index = 0; index < forms.length; index++) {
      const form = forms[index] as number;
      scratch[form] = (scratch[form] as number) - (llrOf(index) >> 1);
    }
    hadamardTransform(scratch, 0, scratch.length);
    return scratch;
  }

  /** What a form's own rows say, with the fraction bits of a logarithm. */
  private ownLlr(plane: number, column: number): number {
    const place = plane * this.problem.block.shape.columns + column;
    return ((this.posteriors[place] as number) - (this.priors[place] as number)) * this.step;
  }
}

/** Algorithm 8, or with `joinEvery` Algorithm 9. */
export function formsMethod(problem: SymbolProblem): SymbolMethod {
  const { iterations, earlyStop, joinEvery, llrScale } = problem.settings;
  const planes = new FormPlanes(problem);
  const tables = weightTables(llrScale);
  return (heard, accept) => {
    planes.begin(heard);
    if (joinEvery !== undefined) planes.fitShare(heard);
    for (let iteration = 1; iteration <= iterations; iteration++) {
      for (const plane of planes.planes) iterateBitPlane(problem.graph, tables, plane);
      const due = iteration === iterations || (earlyStop && iteration % DECIDE_EVERY === 0);
      if (due && accept(decideSymbols(problem, (column) => planes.costs(column)))) return iteration;
      if (joinEvery !== undefined && iteration % joinEvery === 0) planes.join();
    }
    return FAILED;
  };
}
