import { InputError } from "../../input/errors.ts";

/** low ≤ Σ weights[i] × x[columns[i]] ≤ high. */
export interface Constraint {
  readonly columns: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  readonly low?: number;
  readonly high: number;
}

export interface Vertex {
  readonly point: Float64Array;
  readonly cost: number;
}

/** Holds one linear program at a time, and solves each change to it from where the last ended. */
export interface Solver {
  /** Starts afresh: minimise costs · x over the unit cube. */
  begin(costs: Float64Array): void;
  constrain(constraints: readonly Constraint[]): void;
  bound(column: number, low: number, high: number): void;
  /** Forgets the constraints that the last vertex does not touch, once there are more than `most`. */
  dropSlack(most: number): void;
  /** Undefined where no point is feasible. */
  solve(): Vertex | undefined;
}

// HiGHS is 3.5 MB and loads asynchronously, so decoders find it here and never import it.
let provided: Solver | undefined;

export function provideSolver(solver: Solver): void {
  provided = solver;
}

export function requireSolver(): Solver {
  if (provided !== undefined) return provided;
  throw new InputError('LP decoders need their solver. First await loadLpSolver() from "parityforge/lp".');
}
