import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";

/** `length` consecutive places in a decoder's memory, and the evenly spaced bits of a frame that belong there. */
export interface Span {
  readonly place: number;
  readonly bit: number;
  stride: number;
  length: number;
}

/** Joins [place, bit] pairs, in the order given. */
export function joinSpans(pairs: Iterable<readonly [number, number]>, longest: number = Infinity): Span[] {
  const spans: Span[] = [];
  for (const [place, bit] of pairs) {
    const last = spans.at(-1);
    if (last !== undefined && place === last.place + last.length && last.length < longest) {
      if (last.length === 1 && bit > last.bit) last.stride = bit - last.bit;
      if (bit === last.bit + last.length * last.stride) {
        last.length++;
        continue;
      }
    }
    spans.push({ place, bit, stride: 1, length: 1 });
  }
  return spans;
}

/**
 * Where the sent bits go: a list of spans for the first time that columns are sent, another for the second
 * time, and so on. Sums saturate, so repeats must be added in this order.
 */
export function sentSpans(graph: Graph, placeOf: (column: number) => number): Span[][] {
  const times = new Int32Array(graph.columns);
  const rounds: [number, number][][] = [];
  graph.sentColumns.forEach((column, bit) => {
    if (column < 0) return;
    const round = times[column] as number;
    times[column] = round + 1;
    rounds[round] ??= [];
    rounds[round].push([placeOf(column), bit]);
  });
  return rounds.map((pairs) => joinSpans(pairs.sort((a, b) => a[0] - b[0])));
}

/** Runs of the columns that no sent bit reaches. */
export function unsentSpans(graph: Graph): Span[] {
  const sent = new Set(graph.sentColumns);
  const unsent = Array.from({ length: graph.columns }, (_, column) => column).filter(
    (column) => !sent.has(column),
  );
  return joinSpans(unsent.map((column) => [column, column]));
}

/** The rows that have edges, in the order of their updates. */
export function rowsOf({ rowStart, edgeColumn }: Graph): Int32Array[] {
  const row = (index: number): Int32Array => edgeColumn.subarray(rowStart[index], rowStart[index + 1]);
  return Array.from({ length: rowStart.length - 1 }, (_, index) => row(index)).filter(
    ({ length }) => length > 0,
  );
}

/** Whether each bit is in the column of its own number, so that no table is needed. */
export function isLeading(columns: Int32Array): boolean {
  return columns.every((column, bit) => column === bit);
}
