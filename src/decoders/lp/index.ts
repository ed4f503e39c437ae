export { type LpSolverOptions, loadLpSolver } from "./highs.ts";
