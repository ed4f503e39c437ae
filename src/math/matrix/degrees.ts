import { sum } from "../numeric/arrays.ts";

/** Degrees, each with a weight in proportion to its number of nodes. */
export type Degrees = readonly (readonly [degree: number, weight: number])[];

export function meanDegree(degrees: Degrees): number {
  return sum(degrees.map(([degree, weight]) => degree * weight)) / sum(degrees.map(([, weight]) => weight));
}
