import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import { heavyLast, type Update } from "./checks.ts";

/** Columns in blocks of z slots, such that most checks are the one before, moved on by a slot in each block. */
export interface Blocks {
  readonly z: number;
  slotOf(column: number): number;
}

/** Consecutive checks that share no bit, so that updating them at once is the same as updating them in turn. */
export interface Step extends Update {
  /** Of the first check. */
  readonly slots: readonly number[];
}

export function blocksOf({ quasiCyclic }: LdpcLayout, { staircase }: Graph): Blocks | undefined {
  if (quasiCyclic !== undefined) return { z: quasiCyclic.z, slotOf: (column) => column };
  if (staircase === undefined) return undefined;
  // A staircase is circulant too, but for one edge, once its columns are put in the order of the rows.
  const { z, blockColumns, blockRows } = staircase.message;
  const k = z * blockColumns;
  const q = blockRows.length;
  return {
    z,
    slotOf: (column) => (column < k ? column : k + z * ((column - k) % q) + Math.floor((column - k) / q)),
  };
}

/** The fewest places, round a block, between two of the slots. Infinite where no two share a block. */
function nearest(slots: readonly number[], z: number): number {
  let least = Infinity;
  slots.forEach((slot, index) => {
    const blockEnd = slot - (slot % z) + z;
    for (let other = index + 1; (slots[other] ?? blockEnd) < blockEnd; other++) {
      const gap = (slots[other] as number) - slot;
      least = Math.min(least, gap, z - gap);
    }
  });
  return least;
}

/** Divides the rows, in their order, into steps of at most `lanes` checks. */
export function findSteps(
  rows: readonly Int32Array[],
  { z, slotOf }: Blocks,
  lanes: number,
  heavyColumns: Uint8Array,
): Step[] {
  const blockOf = (slot: number): number => Math.floor(slot / z);
  const heavyBlocks = new Set<number>();
  for (const [column, isHeavy] of heavyColumns.entries())
    if (isHeavy === 1) heavyBlocks.add(blockOf(slotOf(column)));
  const steps: Step[] = [];
  for (let first = 0; first < rows.length; ) {
    const slots = [...(rows[first] as Int32Array).map(slotOf).sort()];
    const members = new Set(slots);
    const follows = (by: number): boolean => {
      const movedBack = (slot: number): number => slot - (slot % z) + (((slot % z) + z - by) % z);
      const row = rows[first + by];
      return row?.length === slots.length && row.every((column) => members.has(movedBack(slotOf(column))));
    };
    const gap = nearest(slots, z);
    let width = 1;
    while (width < Math.min(lanes, z, gap) && follows(width)) width++;
    const [ordered, heavy] = heavyLast(slots, (slot) => heavyBlocks.has(blockOf(slot)));
    steps.push({ slots: ordered, heavy, degree: slots.length, width, overlaps: gap < lanes });
    first += width;
  }
  return steps;
}
