import { FILL, type LdpcLayout } from "../../math/matrix/layout.ts";
import type { ParityCheckMatrix } from "../../math/matrix/matrix.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import type { BitKind, CheckKind, Ensemble, NodeKind } from "./ensemble.ts";

/** A code with more circulants than this is taken by its degrees. */
const MOST_EDGE_TYPES = 1000;

/** Gathers nodes into kinds. */
class Histogram<Traits> {
  private readonly kinds = new Map<string, Traits & { share: number; edges: NodeKind["edges"] }>();

  count(types: readonly number[], traits: Traits): void {
    const key = `${JSON.stringify(traits)} ${types}`;
    const edges = (): NodeKind["edges"] =>
      [...new Set(types)].map((type) => [type, types.filter((other) => other === type).length]);
    const kind = this.kinds.get(key) ?? { ...traits, share: 0, edges: edges() };
    kind.share++;
    this.kinds.set(key, kind);
  }

  list(): (Traits & NodeKind)[] {
    return [...this.kinds.values()].filter(({ edges }) => edges.length > 0);
  }
}

/** Marks the checks that say something. One that is the only check of an unsent bit never does. */
function usefulChecks(matrix: ParityCheckMatrix, isUnknown: (column: number) => boolean): Uint8Array {
  const useful = new Uint8Array(matrix.m).fill(1);
  const queue = upTo(matrix.n).filter(isUnknown);
  for (const column of queue) {
    const [row, other] = matrix.column(column).filter((check) => useful[check] === 1);
    if (row === undefined || other !== undefined) continue;
    useful[row] = 0;
    queue.push(...matrix.row(row).filter(isUnknown));
  }
  return useful;
}

/**
 * The ensemble that a code stands for: that of its degrees, or that of its protograph. The latter is taken where
 * it is asked for, and where bits are punctured or in one check, since degrees alone then say little.
 */
export function ensembleOfCode(code: LdpcLayout, asProtograph: boolean): Ensemble {
  const { matrix, quasiCyclic, messageColumns, sentColumns, shortenedColumns } = code;
  const message = new Set(messageColumns);
  const sent = new Int32Array(matrix.n);
  for (const column of sentColumns) if (column !== FILL) sent[column] = (sent[column] as number) + 1;
  const shortened = new Set(shortenedColumns);
  const columns = upTo(matrix.n).filter((column) => !shortened.has(column));
  const useful = usefulChecks(matrix, (column) => sent[column] === 0 && !shortened.has(column));
  const checksOf = (column: number): number[] =>
    [...matrix.column(column)].filter((row) => useful[row] === 1);
  const leaves = columns.filter((column) => checksOf(column).length === 1);
  const structured = asProtograph || leaves.length > 1 || columns.some((column) => sent[column] === 0);
  const circulants = quasiCyclic?.blockRows.flat().length ?? Infinity;
  const z = structured && circulants <= MOST_EDGE_TYPES ? quasiCyclic?.z : undefined;
  const blockOf = (index: number): number => (z === undefined ? 0 : Math.floor(index / z));
  const typeOf = (row: number, column: number): number => blockOf(row) * matrix.n + blockOf(column);

  const bits = new Histogram<Pick<BitKind, "sent" | "isParity">>();
  const checks = new Histogram<Pick<CheckKind, "layer">>();
  for (const column of columns) {
    // The last bit of a staircase is one in a frame, and so no share of an endless code.
    if (z === undefined && leaves.length === 1 && leaves[0] === column) continue;
    const types = checksOf(column).map((row) => typeOf(row, column));
    bits.count(types, { sent: sent[column] as number, isParity: !message.has(column) });
  }
  for (const row of upTo(matrix.m).filter((check) => useful[check] === 1)) {
    const types = [...matrix.row(row)].flatMap((column) =>
      shortened.has(column) ? [] : typeOf(row, column),
    );
    checks.count(types, { layer: blockOf(row) });
  }
  const rate = messageColumns.length / sentColumns.length;
  return { bits: bits.list(), checks: checks.list(), isProtograph: z !== undefined, rate };
}
