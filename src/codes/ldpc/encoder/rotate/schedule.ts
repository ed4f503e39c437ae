import { type Polynomial, Ring } from "../../../../math/algebra/ring.ts";
import { FILL, type LdpcLayout } from "../../../../math/matrix/layout.ts";
import type { QuasiCyclic } from "../../../../math/matrix/quasi-cyclic.ts";
import { Random } from "../../../../math/random.ts";
import { frameShape, perLayout, tailColumns } from "../shape.ts";
import { type Equation, eliminateBlocks, substituteBlocks } from "./eliminate.ts";
import { align, rotates, sharePairs, termCount, tidy } from "./simplify.ts";
import { type Condition, solveGap } from "./singular.ts";
import { type Product, type Schedule, type Signal, SumBuilder } from "./sums.ts";

/** Beyond these, planning is slow and back-substitution does as well. */
const LIMITS = { leastZ: 4, mostZ: 4096, blockRows: 64, blockColumns: 256, conditions: 32, terms: 12_000 };
/** The search stops once it has written this many terms, weighted by the cost of ring arithmetic. */
const SEARCH_EFFORT = 80_000;
/** Sharing pairs is slow, so only the shortest schedules get it. */
const FINALISTS = 24;
const MOST_TRIALS = 200;

/** A schedule, and the block column of each of its inputs and outputs. */
export interface BlockSchedule extends Schedule {
  readonly inputBlocks: readonly number[];
  readonly outputBlocks: readonly number[];
}

/** H with its blocks sorted into those that the message gives whole, and the rest. */
interface System {
  readonly ring: Ring;
  readonly inputBlocks: readonly number[];
  readonly outputBlocks: readonly number[];
  readonly unknown: readonly number[];
  /** Block rows, and the conditions that settle what dependent rows leave open. */
  readonly rows: readonly Condition[];
  readonly conditions: readonly Condition[];
}

function systemOf(layout: LdpcLayout, { z, blockColumns, blockRows }: QuasiCyclic): System {
  const { matrix, constraints, messageColumns, shortenedColumns } = layout;
  const ring = new Ring(z);
  const blockOf = (column: number): number => Math.floor(column / z);
  const blocksOf = (columns: Iterable<number>): number[] =>
    [...new Set(Array.from(columns, blockOf))].sort((a, b) => a - b);
  const given = [...messageColumns, ...shortenedColumns];
  const counts = new Int32Array(blockColumns);
  for (const column of given) counts[blockOf(column)] = (counts[blockOf(column)] as number) + 1;
  const inputBlocks = blocksOf(messageColumns);
  const unknown = [...counts.keys()].filter((block) => counts[block] !== z);

  /** The check whose first row has ones in these columns. */
  const checkOn = (columns: Iterable<number>): Condition => {
    const factors = new Map<number, Polynomial>();
    for (const column of columns)
      factors.set(blockOf(column), (factors.get(blockOf(column)) ?? 0n) ^ ring.of([column]));
    return {
      entries: new Map([...factors].filter(([block]) => counts[block] !== z)),
      known: [...factors].flatMap(([block, factor]): Product[] =>
        counts[block] === z ? [[factor, inputBlocks.indexOf(block)]] : [],
      ),
    };
  };
  const strays = given.filter((column) => counts[blockOf(column)] !== z).slice(0, LIMITS.conditions + 1);
  return {
    ring,
    inputBlocks,
    outputBlocks: blocksOf(tailColumns(layout, frameShape(layout)).filter((column) => column !== FILL)),
    unknown,
    rows: blockRows.map((_, block) => checkOn(matrix.row(block * z))),
    conditions: [
      ...strays.map(
        (column): Condition => ({
          entries: checkOn([column]).entries,
          known: [[ring.of([column]), inputBlocks.indexOf(blockOf(column))]],
        }),
      ),
      ...Array.from({ length: constraints.m - matrix.m }, (_, row) =>
        checkOn(constraints.row(matrix.m + row)),
      ),
    ],
  };
}

function solve(system: System, random: Random | undefined): Schedule | undefined {
  const { ring, inputBlocks, outputBlocks, unknown, rows, conditions } = system;
  const builder = new SumBuilder(ring, inputBlocks.length);
  const equations = rows.map(({ entries, known }): Equation => ({ entries, side: builder.add(known) }));
  const elimination = eliminateBlocks(builder, equations, random);
  const open = unknown.filter((block) => !elimination.pivots.some(({ column }) => column === block));
  const gap =
    open.length === 0 ? new Map<number, Signal>() : solveGap(builder, elimination, open, conditions);
  if (gap === undefined) return undefined;
  const solved = substituteBlocks(builder, elimination, gap);
  const outputs = outputBlocks.map((block) => solved.get(block) ?? inputBlocks.indexOf(block));
  return tidy({ z: ring.z, inputs: builder.inputs, sums: builder.sums, outputs });
}

function timeOf({ z, sums }: Schedule): number {
  return sums.reduce(
    (time, { terms }) => time + terms.length + 2 * terms.filter((term) => rotates(term, z)).length,
    0,
  );
}

/** Tries several orders of elimination. Undefined where H is not made of circulants, or is past the limits. */
export function findSchedule(layout: LdpcLayout, trials: number): BlockSchedule | undefined {
  const { quasiCyclic } = layout;
  if (quasiCyclic === undefined) return undefined;
  const { z, blockRows, blockColumns } = quasiCyclic;
  if (z < LIMITS.leastZ || z > LIMITS.mostZ) return undefined;
  if (blockRows.length > LIMITS.blockRows || blockColumns > LIMITS.blockColumns) return undefined;
  const system = systemOf(layout, quasiCyclic);
  if (system.conditions.length > LIMITS.conditions) return undefined;

  const random = new Random(1);
  const found: Schedule[] = [];
  for (let effort = 0; effort < SEARCH_EFFORT && found.length < trials; ) {
    const schedule = solve(system, found.length === 0 ? undefined : random);
    if (schedule === undefined || termCount(schedule) > LIMITS.terms) break;
    found.push(schedule);
    effort += termCount(schedule) * (1 + z / 256) + blockRows.length ** 2;
    // Each trial would solve a dense system again.
    if (system.conditions.length > 0) break;
  }
  const distinct = new Map(found.map((schedule) => [`${termCount(schedule)} ${timeOf(schedule)}`, schedule]));
  const [best] = [...distinct.values()]
    .sort((a, b) => termCount(a) - termCount(b))
    .slice(0, FINALISTS)
    .map((schedule) => align(sharePairs(schedule)))
    .sort((a, b) => timeOf(a) - timeOf(b));
  return best && { ...best, inputBlocks: system.inputBlocks, outputBlocks: system.outputBlocks };
}

/** For emitted code, where the search pays. */
export const bestSchedule: (layout: LdpcLayout) => BlockSchedule | undefined = perLayout((layout) =>
  findSchedule(layout, MOST_TRIALS),
);
