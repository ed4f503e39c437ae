import { intRange, upTo } from "../numeric/arrays.ts";
import { FILL, type LdpcLayout } from "./layout.ts";
import { ParityCheckMatrix } from "./matrix.ts";

/** H, and how a frame maps to its columns: all that a decoder of any linear code needs. */
export type CheckedFrame = Pick<
  LdpcLayout,
  "constraints" | "messageColumns" | "sentColumns" | "shortenedColumns"
>;

/** The frame without its shortened columns, which are known to be 0. */
export function unshortened({
  constraints,
  messageColumns,
  sentColumns,
  shortenedColumns,
}: CheckedFrame): CheckedFrame {
  const shortened = new Set(shortenedColumns);
  const kept = intRange(0, constraints.n).filter((column) => !shortened.has(column));
  const renumbered = new Int32Array(constraints.n).fill(FILL);
  for (const [index, column] of kept.entries()) renumbered[column] = index;
  const renumber = (columns: Int32Array): Int32Array => columns.map((column) => renumbered[column] ?? FILL);
  const rows = upTo(constraints.m).map((row) =>
    renumber(constraints.row(row)).filter((column) => column !== FILL),
  );
  return {
    constraints: ParityCheckMatrix.fromRows(kept.length, rows),
    messageColumns: renumber(messageColumns),
    sentColumns: renumber(sentColumns),
    shortenedColumns: new Int32Array(0),
  };
}
