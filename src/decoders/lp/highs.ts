import type { Highs, InitOptions, Model } from "highs";
import { type Constraint, provideSolver, type Solver, type Vertex } from "./solver.ts";

const SLACK = 1e-6;

class HighsSolver implements Solver {
  private readonly highs: Highs;
  private readonly model: Model;
  private columns = 0;
  /** Each constraint's upper limit, and its value at the last vertex. */
  private limits: number[] = [];
  private values: Float64Array = new Float64Array(0);

  constructor(highs: Highs) {
    this.highs = highs;
    this.model = highs.createModel();
    // Presolving would throw away the basis that makes each round of cuts cheap.
    this.model.options.set({ output_flag: false, presolve: "off", solver: "simplex" });
  }

  begin(costs: Float64Array): void {
    const numCols = costs.length;
    this.columns = numCols;
    this.limits = [];
    this.model.clearModel();
    this.model.addVars(new Float64Array(numCols), new Float64Array(numCols).fill(1));
    this.model.changeColsCost({ kind: "range", from: 0, to: numCols - 1 }, costs);
  }

  constrain(constraints: readonly Constraint[]): void {
    const starts = new Int32Array(constraints.length + 1);
    for (const [row, { columns }] of constraints.entries())
      starts[row + 1] = (starts[row] as number) + columns.length;
    const indices = new Int32Array(starts.at(-1) as number);
    const values = new Float64Array(indices.length);
    for (const [row, { columns, weights, high }] of constraints.entries()) {
      indices.set(columns, starts[row]);
      values.set(weights, starts[row]);
      this.limits.push(high);
    }
    this.model.addRows({
      lower: Float64Array.from(constraints, ({ low = -this.highs.infinity }) => low),
      upper: Float64Array.from(constraints, ({ high }) => high),
      matrix: { format: "csr", numRows: constraints.length, numCols: this.columns, starts, indices, values },
    });
  }

  bound(column: number, low: number, high: number): void {
    this.model.changeColBounds(column, low, high);
  }

  dropSlack(most: number): void {
    if (this.limits.length <= most || this.values.length !== this.limits.length) return;
    const mask = Int32Array.from(this.values, (value, row) =>
      Number(value < (this.limits[row] as number) - SLACK),
    );
    this.limits = this.limits.filter((_, row) => mask[row] === 0);
    this.model.deleteRows({ kind: "mask", mask });
  }

  solve(): Vertex | undefined {
    const { optimal, infeasible } = this.highs.constants.modelStatus;
    const { modelStatus } = this.model.run();
    if (modelStatus === infeasible) return undefined;
    if (modelStatus !== optimal) throw new Error(`HiGHS ended a linear program with status ${modelStatus}.`);
    const { colValue, rowValue } = this.model.getSolution();
    this.values = rowValue;
    return { point: colValue, cost: this.model.getObjectiveValue() };
  }
}

export interface LpSolverOptions {
  /** In a browser: gives the address at which `highs.wasm` is served. */
  readonly locateFile?: (file: string) => string;
}

/** The package describes its ES module with the types of its CommonJS one. */
type HighsModule = { readonly default: (options: InitOptions) => Promise<Highs> };

let loading: Promise<void> | undefined;

/** Loads HiGHS, once. The decoders `lp`, `lp-full` and `ml` work from then on. */
export function loadLpSolver(options: LpSolverOptions = {}): Promise<void> {
  loading ??= import("highs")
    .then((module) => (module as unknown as HighsModule).default({ ...options }))
    .then(
      (highs) => provideSolver(new HighsSolver(highs)),
      (error: unknown) => {
        loading = undefined;
        throw error;
      },
    );
  return loading;
}
