import { SweptParameter } from "../../channels/swept-parameter.ts";
import { requireSolver } from "../../decoders/lp/solver.ts";
import type { Degrees } from "../../math/matrix/degrees.ts";
import { sum } from "../../math/numeric/arrays.ts";
import { ensembleOfDegrees, evenRows } from "../ensemble/ensemble.ts";
import { type Subject, subjectOfEnsemble } from "../ensemble/subject.ts";
import { Evolution, NodeInputs } from "./evolve.ts";
import type { Study } from "./study.ts";
import { evolvedOf } from "./study.ts";
import { findThreshold, type Threshold } from "./threshold.ts";

export interface DegreeProblem extends Omit<Study, keyof Subject> {
  readonly rate: number;
  /** A CHANNEL without its main key. */
  readonly channel: string;
  readonly maxDegree: number;
}

/** Shares of edges, one for each allowed degree. */
type Shares = readonly number[];

interface Entry extends Threshold {
  readonly shares: Shares;
}

/** Of the rows. More columns of weight 2 than rows would form a loop, which is a light codeword. */
const MOST_TWOS = 0.99;
/** The iterations of one evolution that a linear program holds. */
const MOST_CONSTRAINTS = 80;
const MOST_STEPS = 12;
const FIRST_REACH = 0.25;

function isHard({ decoder }: DegreeProblem): boolean {
  return evolvedOf(decoder).messages === "bits";
}

/** Improves the shares of the columns' degrees, for rows that are as even as can be. */
class Optimiser {
  private readonly problem: DegreeProblem;
  private readonly degrees: readonly number[];
  private readonly swept: SweptParameter;

  constructor(problem: DegreeProblem) {
    // A bit in two checks never outvotes what arrived.
    const least = isHard(problem) ? 3 : 2;
    this.problem = problem;
    this.degrees = Array.from({ length: problem.maxDegree - least + 1 }, (_, index) => least + index);
    this.swept = new SweptParameter(problem.channel, studyOf(problem, [[3, 1]]).size, problem.file);
  }

  columnsOf(shares: Shares): Degrees {
    const weights = this.degrees.map((degree, index) => (shares[index] as number) / degree);
    return this.degrees
      .map((degree, index) => [degree, (weights[index] as number) / sum(weights)] as const)
      .filter(([, share]) => share > 1e-6);
  }

  /** The best that it finds with columns of this mean degree. */
  bestAt(mean: number, start: number | undefined): Entry | undefined {
    const { rate } = this.problem;
    if (
      mean < (this.degrees[0] as number) ||
      mean > this.problem.maxDegree ||
      3 - mean > MOST_TWOS * (1 - rate)
    )
      return undefined;
    const even = this.degrees.map((degree) => (degree * Math.max(0, 1 - Math.abs(degree - mean))) / mean);
    let best = this.enter(even, start);
    for (let step = 0, reach = FIRST_REACH; best !== undefined && step < MOST_STEPS && reach > 0.02; step++) {
      const next = this.enter(this.widen(best, mean, reach), best.place);
      if (next === undefined || next.place > best.place - best.run.plan.effort.tolerance) reach /= 3;
      if (next !== undefined && next.place < best.place) best = next;
    }
    return best;
  }

  private studyAt(shares: Shares): Study {
    return { ...studyOf(this.problem, this.columnsOf(shares)), coarse: true };
  }

  private enter(shares: Shares, start: number | undefined): Entry | undefined {
    const found = findThreshold(this.studyAt(shares), this.swept, start);
    return found && { ...found, shares };
  }

  /**
   * Holds the checks' messages as they were at the threshold, so that the doubt of the bits' answer is linear in
   * the shares. A linear program then moves each by at most `reach`, to speed up the slowest iteration.
   */
  private widen({ shares, run: { plan, rates } }: Entry, mean: number, reach: number): Shares {
    const { degrees } = this;
    const { rules } = plan;
    const evolution = new Evolution(this.studyAt(shares).ensemble, rules, false);
    const doubts = (iteration: number): number[] => {
      const inputs = new NodeInputs(rules.bits, evolution.toBits);
      return degrees.map((degree) => {
        const combined = inputs.join(rules.input, inputs.power(0, degree - 1));
        return rules.doubt?.(combined, iteration) ?? rules.error(combined);
      });
    };
    const columns = [...degrees.keys()];
    const solver = requireSolver();
    // The last variable is half the greatest ratio of one iteration's doubt to that before.
    solver.begin(new Float64Array(degrees.length + 1).fill(1, -1));
    const ratios: number[][] = [];
    for (let done = 0, before = doubts(0), kept = Infinity; done < 2 * rates.length; ) {
      const doubt = sum(before.map((each, index) => each * (shares[index] as number)));
      if (evolution.step() <= plan.effort.ber || doubt <= 0) break;
      before = doubts(++done);
      if (doubt > kept * (doubt > 0.01 ? 1 - 1 / MOST_CONSTRAINTS : 0.7)) continue;
      kept = doubt;
      ratios.push(before.map((each) => each / doubt));
    }
    const twos = (2 * MOST_TWOS * (1 - this.problem.rate)) / mean;
    solver.constrain([
      { columns, weights: degrees.map(() => 1), low: 1, high: 1 },
      { columns, weights: degrees.map((degree) => 1 / degree), low: 1 / mean, high: 1 / mean },
      ...ratios.map((row) => ({ columns: [...columns, degrees.length], weights: [...row, -2], high: 0 })),
    ]);
    for (const [index, share] of shares.entries()) {
      const most = degrees[index] === 2 ? Math.max(share, twos) : 1;
      solver.bound(index, Math.max(0, share - reach), Math.min(most, share + reach));
    }
    const point = solver.solve()?.point;
    return point === undefined ? shares : [...point.subarray(0, -1)].map((share) => Math.max(0, share));
  }
}

export function studyOf(problem: DegreeProblem, columns: Degrees): Study {
  return { ...problem, ...subjectOfEnsemble(ensembleOfDegrees(columns, evenRows(columns, problem.rate))) };
}

/** Shares of the columns, to four places. Undefined where no degrees give a threshold. Needs the LP solver. */
export function optimiseDegrees(
  problem: DegreeProblem,
  report: (detail: string) => void,
): Degrees | undefined {
  const optimiser = new Optimiser(problem);
  const tried = new Set<number>();
  let best: { readonly mean: number; readonly entry: Entry } | undefined;
  const improves = (mean: number): boolean => {
    if (tried.has(mean)) return false;
    tried.add(mean);
    report(`columns of mean weight ${mean}`);
    const entry = optimiser.bestAt(mean, best?.entry.place);
    if (entry === undefined || entry.place >= (best?.entry.place ?? Infinity)) return false;
    best = { mean, entry };
    return true;
  };
  // The votes of a hard decoder make its threshold uneven in the mean, so one step that gains nothing ends nothing.
  for (let mean = 3, misses = 0; mean <= problem.maxDegree && misses < (isHard(problem) ? 4 : 1); mean += 0.5)
    misses = improves(mean) ? 0 : misses + 1;
  for (const step of [-0.25, 0.25, -0.125, 0.125]) while (improves((best?.mean ?? 3) + step));
  if (best === undefined) return undefined;
  const rounded = optimiser
    .columnsOf(best.entry.shares)
    .map(([degree, share]) => [degree, Number(share.toFixed(4))] as const);
  return rounded.filter(([, share]) => share > 0);
}
