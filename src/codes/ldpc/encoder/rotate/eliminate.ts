import { type Polynomial, weightOf } from "../../../../math/algebra/ring.ts";
import type { Random } from "../../../../math/random.ts";
import { chainCost, costOf, inverseFactors, type Product, type Signal, type SumBuilder } from "./sums.ts";

/** A row of blocks: its entries, by block column, times those unknown blocks add up to `side`. */
export interface Equation {
  readonly entries: ReadonlyMap<number, Polynomial>;
  readonly side: Signal;
}

export interface Pivot {
  readonly column: number;
  readonly equation: Equation;
}

export interface BlockElimination {
  readonly pivots: readonly Pivot[];
  /** The rows in which no unit is left. */
  readonly remainder: readonly Equation[];
  /** Every form that a row has had. The early ones are the sparsest. */
  readonly history: readonly Equation[];
}

/** Markowitz's rule, in terms and not entries: the unit whose elimination fills in least. `random` varies it. */
function choosePivot(
  { ring }: SumBuilder,
  rows: readonly Equation[],
  random: Random | undefined,
): Pivot | undefined {
  const columnWeights = new Map<number, number>();
  const weighed = rows.map((equation) =>
    Array.from(equation.entries, ([column, entry]) => {
      const weight = weightOf(entry);
      columnWeights.set(column, (columnWeights.get(column) ?? 0) + weight);
      return { column, equation, entry, weight };
    }),
  );
  const choices = weighed.flatMap((row) => {
    const rowWeight = row.reduce((sum, { weight }) => sum + weight, 0);
    return row.map((choice) => {
      const fill =
        (rowWeight - choice.weight) * ((columnWeights.get(choice.column) as number) - choice.weight);
      const noise = fill === 0 || random === undefined ? 1 : 1 + random.below(256) / 64;
      return { ...choice, score: (fill + 1) * choice.weight ** 2 * noise };
    });
  });
  return choices.sort((a, b) => a.score - b.score).find(({ entry }) => ring.inverse(entry) !== undefined);
}

/** Takes the pivot's column out of a row. It divides only by monomials, since other inverses are dense. */
function cancel(builder: SumBuilder, row: Equation, { column, equation }: Pivot): Equation {
  const { ring } = builder;
  const unit = equation.entries.get(column) as Polynomial;
  const entry = row.entries.get(column) as Polynomial;
  const [own, other] =
    weightOf(unit) === 1 ? [1n, ring.multiply(ring.inverse(unit) as Polynomial, entry)] : [unit, entry];
  const entries = new Map<number, Polynomial>();
  for (const at of new Set([...row.entries.keys(), ...equation.entries.keys()])) {
    const sum =
      ring.multiply(own, row.entries.get(at) ?? 0n) ^ ring.multiply(other, equation.entries.get(at) ?? 0n);
    if (sum !== 0n) entries.set(at, sum);
  }
  const side = builder.add([
    [own, row.side],
    [other, equation.side],
  ]);
  return { entries, side };
}

/** Gaussian elimination over the ring, on pivots that are units. The sums that it takes go to `builder`. */
export function eliminateBlocks(
  builder: SumBuilder,
  equations: readonly Equation[],
  random?: Random,
): BlockElimination {
  const history = [...equations];
  const pivots: Pivot[] = [];
  let rows = equations;
  for (;;) {
    const pivot = choosePivot(builder, rows, random);
    if (pivot === undefined) break;
    pivots.push(pivot);
    rows = rows
      .filter((row) => row !== pivot.equation)
      .map((row) => {
        if (!row.entries.has(pivot.column)) return row;
        history.push(cancel(builder, row, pivot));
        return history.at(-1) as Equation;
      });
  }
  return { pivots, remainder: rows.filter(({ entries }) => entries.size > 0), history };
}

/** Solves each pivot's block from those after it and the `gap` blocks, by the cheapest row that can. */
export function substituteBlocks(
  builder: SumBuilder,
  { pivots, history }: BlockElimination,
  gap: ReadonlyMap<number, Signal>,
): Map<number, Signal> {
  const { ring } = builder;
  const solved = new Map(gap);
  for (const { column } of pivots.toReversed()) {
    const usable = history.filter(
      ({ entries }) =>
        entries.has(column) &&
        [...entries.keys()].every((at) => at === column || solved.has(at)) &&
        ring.inverse(entries.get(column) as Polynomial) !== undefined,
    );
    const costs = usable.map(({ entries }) =>
      [...entries].reduce(
        (cost, [at, entry]) =>
          cost + (at === column ? chainCost(inverseFactors(ring, entry)) : costOf(entry)),
        0,
      ),
    );
    const { entries, side } = usable[costs.indexOf(Math.min(...costs))] as Equation;
    const others = [...entries].flatMap(([at, entry]): Product[] =>
      at === column ? [] : [[entry, solved.get(at) as Signal]],
    );
    solved.set(
      column,
      builder.divide(builder.add([[1n, side], ...others]), entries.get(column) as Polynomial),
    );
  }
  return solved;
}
