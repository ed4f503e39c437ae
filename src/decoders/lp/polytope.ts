import type { Constraint } from "./solver.ts";

/** The columns of one parity check. */
export type Check = Int32Array;

/** Well above the solver's own tolerance, or a cut that it has met would be found again. */
export const TOLERANCE = 1e-6;

/** Forbids ones on exactly an odd subset of a check, whose weights are 1 (Cohen 2008, eq. 3.7). */
function forbid(check: Check, weights: Int8Array): Constraint {
  return { columns: check, weights, high: weights.reduce((sum, weight) => sum + Number(weight > 0), -1) };
}

export function inequalityCount(checks: readonly Check[]): number {
  return checks.reduce((sum, check) => sum + 2 ** (check.length - 1), 0);
}

/** Every inequality of Feldman's polytope for one check. */
export function allInequalities(check: Check): Constraint[] {
  return Array.from({ length: 2 ** (check.length - 1) }, (_, subset) => {
    const weights = Int8Array.from(check, (_, place) => 2 * ((subset >> place) & 1) - 1);
    if (weights.filter((weight) => weight > 0).length % 2 === 0) weights[check.length - 1] = 1;
    return forbid(check, weights);
  });
}

/**
 * The inequality of a check that the point breaks by more than `depth`. There is at most one (Cohen 2008,
 * section 3.2.5): that of the nearest corner of odd weight, where it lies within a distance of 1.
 */
export function findCut(
  check: Check,
  point: Float64Array,
  depth: number = TOLERANCE,
): Constraint | undefined {
  let [distance, odd, weakest, doubt] = [0, false, 0, -1];
  for (let place = 0; place < check.length; place++) {
    const value = point[check[place] as number] as number;
    const gap = Math.min(value, 1 - value);
    distance += gap;
    odd = odd !== value > 0.5;
    if (gap > doubt) [weakest, doubt] = [place, gap];
  }
  if (!odd) distance += 1 - 2 * doubt;
  if (distance >= 1 - depth) return undefined;
  const weights = Int8Array.from(check, (column) => ((point[column] as number) > 0.5 ? 1 : -1));
  if (!odd) weights[weakest] = -(weights[weakest] as number);
  return forbid(check, weights);
}

export function findCuts(checks: readonly Check[], point: Float64Array, depth?: number): Constraint[] {
  return checks.flatMap((check) => findCut(check, point, depth) ?? []);
}

export function isIntegral(point: Float64Array): boolean {
  return point.every((value) => Math.min(value, 1 - value) < TOLERANCE);
}
