import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import type { AccumulatePlan } from "./accumulate.kernel.ts";
import { perLayout } from "./shape.ts";

/** The columns of A in each row, or undefined where H is not [A | staircase] with the frame in its order. */
function staircaseRows({ constraints, messageColumns, sentColumns }: LdpcLayout): Int32Array[] | undefined {
  const k = constraints.n - constraints.m;
  const messageBits = messageColumns.length;
  const inOrder = sentColumns.every(
    (column, bit) => column === (bit < messageBits ? bit : k + bit - messageBits),
  );
  if (!inOrder || messageColumns.at(-1) !== messageBits - 1 || sentColumns.length <= messageBits)
    return undefined;
  const rows: Int32Array[] = [];
  for (let row = 0; row < constraints.m; row++) {
    const columns = constraints.row(row);
    const parity = columns.filter((column) => column >= k);
    if (parity.join() !== (row === 0 ? [k] : [k + row - 1, k + row]).join()) return undefined;
    rows.push(columns.filter((column) => column < k));
  }
  return rows;
}

/** Whether each row is the one `period` above it, turned. */
function repeats(rows: readonly Int32Array[], period: number, stride: number, group: number): boolean {
  const turned = (bit: number): number => bit + stride - ((bit % group) + stride < group ? 0 : group);
  for (let row = period; row < rows.length; row++) {
    const [above, own] = [rows[row - period] as Int32Array, rows[row] as Int32Array];
    if (above.length !== own.length || !above.every((bit) => own.includes(turned(bit)))) return false;
  }
  return true;
}

/** DVB turns groups by a bit, and `tiny-ra` the whole message by a byte. */
function findRepeat(
  rows: readonly Int32Array[],
  k: number,
): { period: number; stride: number; group: number } | undefined {
  const turns = k % 8 === 0 ? [{ stride: 8, group: k }] : [];
  for (let group = k; group > 1; group--) if (k % group === 0) turns.push({ stride: 1, group });
  return turns
    .map((turn) => ({ ...turn, period: Math.ceil((rows.length * turn.stride) / turn.group) }))
    .find(({ period, stride, group }) => 2 * period <= rows.length && repeats(rows, period, stride, group));
}

/** For repeat-accumulate and staircase codes whose message is whole bytes. */
export const planAccumulate: (layout: LdpcLayout) => AccumulatePlan | undefined = perLayout((layout) => {
  const messageBits = layout.messageColumns.length;
  const sentBits = layout.sentColumns.length;
  const rows = messageBits % 8 === 0 ? staircaseRows(layout) : undefined;
  if (rows === undefined) return undefined;
  const k = layout.constraints.n - rows.length;
  const repeat = findRepeat(rows, k);
  const stored = rows
    .slice(0, Math.min(repeat?.period ?? Infinity, sentBits - messageBits))
    .map((bits) => (repeat ? bits : bits.filter((bit) => bit < messageBits)));
  return {
    messageBits,
    sentBits,
    columns: repeat ? k : messageBits,
    rows: Int32Array.from(stored.flatMap((bits) => [bits.length, ...bits])),
    stride: repeat?.stride ?? 0,
    group: repeat?.group ?? messageBits,
  };
});
