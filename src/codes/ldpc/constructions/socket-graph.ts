import { groupByNode, ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { Random } from "../../../math/random.ts";

/** A Tanner graph under construction. Two edges can trade columns, which keeps every degree. */
export class SocketGraph {
  private readonly edgeRow: Int32Array;
  private readonly edgeColumn: Int32Array;
  private readonly rowStart: Int32Array;
  private readonly rowPlace: Int32Array;
  private readonly columnsByRow: Int32Array;
  private readonly columnStart: Int32Array;
  private readonly columnPlace: Int32Array;
  private readonly rowsByColumn: Int32Array;
  private readonly rowMark: Int32Array;
  private mark = 0;
  /** Neighbours looked at so far: a measure of effort that is the same on every machine. */
  work: number = 0;

  constructor(n: number, m: number, edgeRow: Int32Array, edgeColumn: Int32Array) {
    this.edgeRow = edgeRow;
    this.edgeColumn = edgeColumn;
    ({ start: this.rowStart, place: this.rowPlace } = groupByNode(edgeRow, m));
    ({ start: this.columnStart, place: this.columnPlace } = groupByNode(edgeColumn, n));
    this.columnsByRow = new Int32Array(edgeRow.length);
    this.rowsByColumn = new Int32Array(edgeRow.length);
    this.rowMark = new Int32Array(m);
    for (let edge = 0; edge < edgeRow.length; edge++) this.record(edge);
  }

  get edges(): number {
    return this.edgeRow.length;
  }

  private record(edge: number): void {
    this.columnsByRow[this.rowPlace[edge] as number] = this.edgeColumn[edge] as number;
    this.rowsByColumn[this.columnPlace[edge] as number] = this.edgeRow[edge] as number;
  }

  tradeColumns(a: number, b: number): void {
    for (const values of [this.edgeColumn, this.columnPlace]) {
      const held = values[a] as number;
      values[a] = values[b] as number;
      values[b] = held;
    }
    this.record(a);
    this.record(b);
  }

  /** How many edges double this one and, for a girth above 4, how many 4-cycles pass through it. */
  faults(edge: number, girth: number): number {
    const { rowStart, columnStart, columnsByRow, rowsByColumn, rowMark } = this;
    const row = this.edgeRow[edge] as number;
    const column = this.edgeColumn[edge] as number;
    const mark = ++this.mark;
    let faults = -1;
    for (let at = columnStart[column] as number; at < (columnStart[column + 1] as number); at++) {
      if (rowsByColumn[at] === row) faults++;
      else rowMark[rowsByColumn[at] as number] = mark;
      this.work++;
    }
    if (girth <= 4) return faults;
    for (let place = rowStart[row] as number; place < (rowStart[row + 1] as number); place++) {
      const other = columnsByRow[place] as number;
      if (other === column) continue;
      const end = columnStart[other + 1] as number;
      this.work += end - (columnStart[other] as number);
      for (let at = columnStart[other] as number; at < end; at++) {
        if (rowMark[rowsByColumn[at] as number] === mark) faults++;
      }
    }
    return faults;
  }

  toMatrix(): ParityCheckMatrix {
    const matrix = new ParityCheckMatrix(
      this.columnStart.length - 1,
      this.rowStart,
      this.columnsByRow.slice(),
    );
    for (let row = 0; row < matrix.m; row++) matrix.row(row).sort();
    return matrix;
  }
}

const REPAIR_WORK = 150_000_000;
const REPAIR_WORK_PER_EDGE = 1000;

/**
 * Trades edges until none is doubled and, for a girth of 6, none lies on a 4-cycle. Edges before `firstFree`
 * stay. A trade is kept unless it adds faults. False where the effort allowed runs out.
 */
export function repairGraph(
  graph: SocketGraph,
  girth: number,
  firstFree: number,
  pickPartner: (edge: number) => number,
): boolean {
  const allowed = Math.min(REPAIR_WORK + REPAIR_WORK_PER_EDGE * graph.edges, 20 * REPAIR_WORK);
  let suspects = new Set<number>();
  for (let edge = firstFree; edge < graph.edges; edge++) {
    if (graph.faults(edge, girth) > 0) suspects.add(edge);
    if (graph.work > allowed) return false;
  }
  while (suspects.size > 0) {
    const remaining = new Set<number>();
    for (const edge of suspects) {
      if (graph.work > allowed) return false;
      const own = graph.faults(edge, girth);
      if (own === 0) continue;
      const partner = pickPartner(edge);
      const before = own + graph.faults(partner, girth);
      graph.tradeColumns(edge, partner);
      const after = graph.faults(edge, girth) + graph.faults(partner, girth);
      if (after > before) graph.tradeColumns(edge, partner);
      else remaining.add(partner);
      remaining.add(edge);
    }
    suspects = remaining;
  }
  return true;
}

/** Picks any edge from `first` on. */
export function anyPartner(random: Random, first: number, edges: number): () => number {
  return () => first + random.below(edges - first);
}
