import { BitMatrix } from "../../../../math/algebra/bit-matrix.ts";
import { type Polynomial, type Ring, solveOverRing } from "../../../../math/algebra/ring.ts";
import { type BlockElimination, type Equation, substituteBlocks } from "./eliminate.ts";
import { type Product, type Signal, type SumBuilder, ZERO } from "./sums.ts";

/** The most bits along a side of a system that is solved bit by bit. */
const MOST_DENSE_BITS = 4200;

/** One more check: the first bit of these multiples of the unknown blocks, plus `known`, is 0. */
export interface Condition {
  readonly entries: ReadonlyMap<number, Polynomial>;
  readonly known: readonly Product[];
}

/** One solution of B g = s for the gap blocks g, as multiples of s where a generalised inverse of B exists. */
function particularGap(
  builder: SumBuilder,
  remainder: readonly Equation[],
  matrix: readonly (readonly Polynomial[])[],
): Signal[] | undefined {
  const { ring, inputs } = builder;
  const columns = [...(matrix[0] as Polynomial[]).keys()];
  if (columns.length * remainder.length * ring.z <= MOST_DENSE_BITS) {
    // B X B = B, entry by entry.
    const rows = matrix.flatMap((left) =>
      columns.map((column) =>
        left.flatMap((a) => matrix.map((right) => ring.multiply(a, right[column] ?? 0n))),
      ),
    );
    const inverse = solveOverRing(ring, rows, [matrix.flat()])?.solutions[0];
    if (inverse !== undefined) {
      return columns.map((column) =>
        builder.add(remainder.map(({ side }, row) => [inverse[column * remainder.length + row] ?? 0n, side])),
      );
    }
  }
  // Otherwise as multiples of the message blocks.
  const sides = Array.from({ length: inputs }, (_, input) => {
    const response = builder.responseTo(input);
    return remainder.map(({ side }) => response[side] ?? 0n);
  });
  const solutions = solveOverRing(ring, matrix, sides)?.solutions;
  return (
    solutions && columns.map((column) => builder.add(solutions.map((y, input) => [y[column] ?? 0n, input])))
  );
}

/** Which conditions change when `gap` is added to the gap blocks of a codeword. */
function conditionsFlipped(
  ring: Ring,
  { pivots }: BlockElimination,
  conditions: readonly Condition[],
  gap: ReadonlyMap<number, Polynomial>,
): boolean[] {
  const blocks = new Map(gap);
  const sumOf = (entries: Equation["entries"]): Polynomial =>
    [...entries].reduce((sum, [at, entry]) => sum ^ ring.multiply(entry, blocks.get(at) ?? 0n), 0n);
  for (const { column, equation } of pivots.toReversed()) {
    const inverse = ring.inverse(equation.entries.get(column) as Polynomial) as Polynomial;
    blocks.set(column, ring.multiply(inverse, sumOf(equation.entries)));
  }
  return conditions.map(({ entries }) => (sumOf(entries) & 1n) === 1n);
}

/** For each condition, the sum of null vectors that flips it and no other. */
function corrections(
  basis: readonly Polynomial[][],
  flipped: readonly boolean[][],
): Polynomial[][] | undefined {
  const count = basis.length;
  const system = new BitMatrix(count, 2 * count);
  flipped.forEach((flags, row) => {
    for (const [column, flag] of flags.entries()) if (flag) system.flip(row, column);
    system.flip(row, count + row);
  });
  if (system.reduce(count).length < count) return undefined;
  return basis.map((shape, row) =>
    shape.map((_, block) =>
      basis.reduce(
        (sum, vector, at) => (system.get(row, count + at) ? sum ^ (vector[block] ?? 0n) : sum),
        0n,
      ),
    ),
  );
}

/**
 * The gap blocks, where dependent rows leave no unit to pivot on. It finds some codeword, and then adds the
 * few that meet the conditions. Undefined where that is too large to solve.
 */
export function solveGap(
  builder: SumBuilder,
  elimination: BlockElimination,
  columns: readonly number[],
  conditions: readonly Condition[],
): Map<number, Signal> | undefined {
  const { ring } = builder;
  const { remainder } = elimination;
  if (remainder.length === 0 || Math.max(columns.length, remainder.length) * ring.z > MOST_DENSE_BITS)
    return undefined;
  const byColumn = <T>(values: readonly T[]): Map<number, T> =>
    new Map(columns.map((column, index) => [column, values[index] as T]));
  const matrix = remainder.map(({ entries }) => columns.map((column) => entries.get(column) ?? 0n));
  const space = solveOverRing(ring, matrix, []);
  if (space?.nullity !== conditions.length) return undefined;
  const basis = space.nullBasis();
  const flipped = basis.map((vector) => conditionsFlipped(ring, elimination, conditions, byColumn(vector)));
  const fixes = corrections(basis, flipped);
  const gap = particularGap(builder, remainder, matrix);
  if (fixes === undefined || gap === undefined) return undefined;

  const trial = substituteBlocks(builder, elimination, byColumn(gap));
  const failures = conditions.map(({ entries, known }) =>
    builder.add(
      [...known, ...Array.from(entries, ([at, entry]): Product => [entry, trial.get(at) ?? ZERO])],
      true,
    ),
  );
  return byColumn(
    gap.map((signal, block) =>
      builder.add([
        [1n, signal],
        ...failures.map((failed, at): Product => [fixes[at]?.[block] ?? 0n, failed]),
      ]),
    ),
  );
}
