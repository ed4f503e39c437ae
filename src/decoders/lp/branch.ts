import { echelonAt, nearbyCodeword } from "./echelon.ts";
import { type Check, findCuts, isIntegral, TOLERANCE } from "./polytope.ts";
import { hardDecision, type Outcome, type Search } from "./relax.ts";
import { requireSolver, type Solver } from "./solver.ts";

/** Cuts from sums of checks are dense, so only deep ones repay their cost, and only for a few rounds a branch. */
const DEEP_CUT = 0.2;
const SUM_ROUNDS = { root: 12, branch: 2 };

/** Depth-first branch and cut, with cuts from sums of checks (Zhang and Siegel 2012). */
class Tree {
  private readonly solver: Solver = requireSolver();
  private readonly checks: readonly Check[];
  private readonly costs: Float64Array;
  private readonly mostPrograms: number;
  /** Where every cost is a multiple of this, a better codeword is cheaper by at least as much. */
  private readonly grain: number;
  private best: Float64Array;
  private least = 0;
  private programs = 1;
  private exhausted = false;

  constructor(checks: readonly Check[], costs: Float64Array, mostPrograms: number) {
    this.checks = checks;
    this.costs = costs;
    this.mostPrograms = mostPrograms;
    const sizes = new Set(costs.map(Math.abs).filter((size) => size > 0));
    this.grain = sizes.size === 1 ? Math.max(...sizes) : 0;
    this.best = new Float64Array(costs.length);
  }

  search(): Outcome {
    const first = hardDecision(this.costs);
    const cuts = findCuts(this.checks, first.point);
    if (cuts.length === 0) return { point: first.point, bound: first.cost, certain: true, programs: 1 };
    this.solver.begin(this.costs);
    this.solver.constrain(cuts);
    this.explore(SUM_ROUNDS.root);
    const { best: point, least, exhausted, programs } = this;
    return { point, bound: exhausted ? first.cost : least, certain: !exhausted, programs };
  }

  private offer(word: Float64Array): void {
    const cost = word.reduce((sum, bit, column) => sum + bit * (this.costs[column] as number), 0);
    if (cost < this.least) [this.best, this.least] = [word, cost];
  }

  private isHopeless(bound: number): boolean {
    return bound > this.least - Math.max(TOLERANCE, 0.999 * this.grain);
  }

  /** Tightens the present branch. Gives its fractional optimum, or nothing where the branch is settled. */
  private tighten(sumRounds: number): Float64Array | undefined {
    const { solver, checks, costs } = this;
    for (let rounds = sumRounds; ; ) {
      this.exhausted = this.programs >= this.mostPrograms;
      if (this.exhausted) return undefined;
      this.programs++;
      const vertex = solver.solve();
      if (vertex === undefined || this.isHopeless(vertex.cost)) return undefined;
      const { point } = vertex;
      let cuts = findCuts(checks, point);
      if (cuts.length === 0) {
        if (isIntegral(point)) return void this.offer(point.map(Math.round));
        const echelon = echelonAt(checks, point, costs);
        this.offer(nearbyCodeword(echelon, point, costs));
        if (this.isHopeless(vertex.cost)) return undefined;
        cuts = rounds-- > 0 ? findCuts(echelon.checks, point, DEEP_CUT) : [];
        if (cuts.length === 0) return point;
        solver.dropSlack(costs.length);
      }
      solver.constrain(cuts);
    }
  }

  private explore(sumRounds: number): void {
    const point = this.tighten(sumRounds);
    if (point === undefined) return;
    // A doubtful bit of high cost moves the bound most, whichever way it is fixed.
    const stakes = point.map(
      (value, column) => Math.min(value, 1 - value) * (1 + Math.abs(this.costs[column] as number)),
    );
    const column = stakes.indexOf(Math.max(...stakes));
    const likely = Number((this.costs[column] as number) < 0);
    for (const bit of [likely, 1 - likely]) {
      this.solver.bound(column, bit, bit);
      this.explore(SUM_ROUNDS.branch);
    }
    this.solver.bound(column, 0, 1);
  }
}

/** Exact maximum likelihood. A search that runs out of programs gives its best codeword, and no certificate. */
export function branchingSearch(checks: readonly Check[]): Search {
  return (costs, mostPrograms) => new Tree(checks, costs, mostPrograms).search();
}
