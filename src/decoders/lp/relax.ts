import { allInequalities, type Check, findCuts, isIntegral } from "./polytope.ts";
import { requireSolver, type Vertex } from "./solver.ts";

/** Where a search for the cheapest codeword ended. No codeword costs less than `bound`. */
export interface Outcome {
  readonly point: Float64Array;
  readonly bound: number;
  /** Whether `point` is a codeword, and none is cheaper. */
  readonly certain: boolean;
  /** Linear programs solved. The first, on the bare cube, is a hard decision. */
  readonly programs: number;
}

/** Finds the cheapest codeword, or tries to, in at most so many linear programs. */
export type Search = (costs: Float64Array, mostPrograms: number) => Outcome;

/** The cheapest corner of the cube, which needs no solver. */
export function hardDecision(costs: Float64Array): Vertex {
  return {
    point: costs.map((cost) => Number(cost < 0)),
    cost: costs.reduce((sum, cost) => sum + Math.min(cost, 0), 0),
  };
}

/** Feldman's relaxation, with only the inequalities that turn out to matter (Taghavi and Siegel 2006). */
export function adaptiveSearch(checks: readonly Check[]): Search {
  return (costs, mostPrograms) => {
    const solver = requireSolver();
    let vertex = hardDecision(costs);
    let cuts = findCuts(checks, vertex.point);
    let programs = 1;
    if (cuts.length > 0) solver.begin(costs);
    for (; cuts.length > 0 && programs < mostPrograms; programs++) {
      solver.constrain(cuts);
      // The word of zeros is always feasible.
      vertex = solver.solve() as Vertex;
      cuts = findCuts(checks, vertex.point);
    }
    const { point, cost } = vertex;
    return { point, bound: cost, certain: cuts.length === 0 && isIntegral(point), programs };
  };
}

/** The same relaxation as one program (Cohen 2008, eq. 3.5). */
export function fullSearch(checks: readonly Check[]): Search {
  const inequalities = checks.flatMap(allInequalities);
  return (costs) => {
    const solver = requireSolver();
    solver.begin(costs);
    solver.constrain(inequalities);
    const { point, cost } = solver.solve() as Vertex;
    return { point, bound: cost, certain: isIntegral(point), programs: 1 };
  };
}
