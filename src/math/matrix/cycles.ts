import type { ParityCheckMatrix } from "./matrix.ts";

/** Edges that one search may follow before it gives up: a few seconds, and the same on every machine. */
const GIRTH_STEPS = 200_000_000;
const COUNT_STEPS = 40_000_000;

/** A graph with more nodes than this outgrows the processor's cache, and each step costs several times more. */
const LARGE_GRAPH = 400_000;

function stepsAllowed(steps: number, nodes: number): number {
  return nodes > LARGE_GRAPH ? steps / 6 : steps;
}

export interface ShortCycles {
  /** Infinity where there is no cycle, and undefined where the search gave up. */
  readonly girth: number | undefined;
  /** Cycles of the girth's length and of the next, as far as they were counted. */
  readonly counts: ReadonlyMap<number, number>;
}

/** Columns, then rows, as one list of nodes: node i's neighbours are at start[i] up to start[i + 1]. */
interface Graph {
  readonly columns: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

function graphOf({ n, m, ones, rowStart, edgeColumn, columns }: ParityCheckMatrix): Graph {
  const start = new Int32Array(n + m + 1);
  start.set(columns.start);
  for (let row = 0; row <= m; row++) start[n + row] = ones + (rowStart[row] as number);
  const neighbours = new Int32Array(2 * ones);
  for (let place = 0; place < ones; place++) neighbours[place] = n + (columns.rows[place] as number);
  neighbours.set(edgeColumn, ones);
  return { columns: n, start, neighbours };
}

/** Searches breadth first from each root, which is then removed with the trees that it leaves hanging. */
function findGirth({ columns, start, neighbours }: Graph, stride: number): number | undefined {
  const nodes = start.length - 1;
  const degree = start.subarray(1).map((end, node) => end - (start[node] as number));
  const removed = new Uint8Array(nodes);
  const remove = (first: number): void => {
    const waiting = [first];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (removed[node] === 1) continue;
      removed[node] = 1;
      for (let place = start[node] as number; place < (start[node + 1] as number); place++) {
        const next = neighbours[place] as number;
        degree[next] = (degree[next] as number) - 1;
        if (degree[next] === 1) waiting.push(next);
      }
    }
  };
  for (let node = 0; node < nodes; node++) if ((degree[node] as number) < 2) remove(node);

  const seenFrom = new Int32Array(nodes).fill(-1);
  const depth = new Int32Array(nodes);
  const queue = new Int32Array(nodes);
  let girth = Number.POSITIVE_INFINITY;
  let steps = 0;
  for (let root = 0; root < columns && girth > 4; root += stride) {
    if (removed[root] === 1) continue;
    if (steps > stepsAllowed(GIRTH_STEPS, nodes)) return undefined;
    seenFrom[root] = root;
    depth[root] = 0;
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head] as number;
      const reach = (depth[node] as number) + 1;
      if (2 * reach >= girth) break;
      for (let place = start[node] as number; place < (start[node + 1] as number); place++) {
        const next = neighbours[place] as number;
        steps++;
        if (removed[next] === 1) continue;
        if (seenFrom[next] !== root) {
          seenFrom[next] = root;
          depth[next] = reach;
          queue[tail++] = next;
        } else if (depth[next] === reach) girth = 2 * reach;
      }
    }
    remove(root);
  }
  return girth;
}

/**
 * Below twice the girth, a cycle through a column is a pair of paths of half its length that leave the
 * column by different edges and meet by different edges.
 */
function countCycles(
  { columns, start, neighbours }: Graph,
  stride: number,
  length: number,
): number | undefined {
  const byNode = new Int32Array(start.length);
  const byEdge = new Int32Array(neighbours.length);
  const lastEdges: number[] = [];
  const allowed = stepsAllowed(COUNT_STEPS, start.length);
  let steps = 0;
  const walk = (from: number, edge: number, left: number): void => {
    if (++steps > allowed) return;
    if (left === 1) {
      lastEdges.push(edge);
      return;
    }
    const node = neighbours[edge] as number;
    for (let place = start[node] as number; place < (start[node + 1] as number); place++) {
      if (neighbours[place] !== from && steps <= allowed) walk(node, place, left - 1);
    }
  };
  const tally = (first: number, change: number): void => {
    for (let index = first; index < lastEdges.length; index++) {
      const edge = lastEdges[index] as number;
      const node = neighbours[edge] as number;
      byEdge[edge] = (byEdge[edge] as number) + change;
      byNode[node] = (byNode[node] as number) + change;
    }
  };
  let pairs = 0;
  for (let root = 0; root < columns; root += stride) {
    for (let place = start[root] as number; place < (start[root + 1] as number); place++) {
      const first = lastEdges.length;
      walk(root, place, length / 2);
      if (steps > allowed) return undefined;
      for (let index = first; index < lastEdges.length; index++) {
        const edge = lastEdges[index] as number;
        pairs += (byNode[neighbours[edge] as number] as number) - (byEdge[edge] as number);
      }
      tally(first, 1);
    }
    tally(0, -1);
    lastEdges.length = 0;
  }
  return (pairs * stride) / (length / 2);
}

/** Longer cycles are not short, and counting them would recurse too deeply. */
const LONGEST_COUNTED = 64;

/** Give `z` where H is made of circulants of that size: one column of each block then stands for all. */
export function findShortCycles(matrix: ParityCheckMatrix, z: number = 1): ShortCycles {
  const graph = graphOf(matrix);
  const girth = findGirth(graph, z);
  const counts = new Map<number, number>();
  for (const length of girth === undefined || girth > LONGEST_COUNTED ? [] : [girth, girth + 2]) {
    const count = countCycles(graph, z, length);
    if (count === undefined) break;
    counts.set(length, count);
  }
  return { girth, counts };
}

/**
 * The mean length of the shortest cycle through a column, over the columns that lie on one (Mao and Banihashemi
 * 2001). Infinity where none does, and undefined where the search gave up. `z` is as for `findShortCycles`.
 */
export function girthAverage(matrix: ParityCheckMatrix, z: number = 1): number | undefined {
  const { columns, start, neighbours } = graphOf(matrix);
  const nodes = start.length - 1;
  const seenFrom = new Int32Array(nodes).fill(-1);
  const depth = new Int32Array(nodes);
  /** The root's edge by which a node was reached. Two paths close a cycle through the root only if theirs differ. */
  const branch = new Int32Array(nodes);
  const queue = new Int32Array(nodes);
  let steps = 0;
  const shortestThrough = (root: number): number => {
    seenFrom[root] = root;
    depth[root] = 0;
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head] as number;
      for (let place = start[node] as number; place < (start[node + 1] as number); place++) {
        const next = neighbours[place] as number;
        steps++;
        if (seenFrom[next] !== root) {
          seenFrom[next] = root;
          depth[next] = (depth[node] as number) + 1;
          branch[next] = node === root ? place : (branch[node] as number);
          queue[tail++] = next;
        } else if (next !== root && branch[next] !== branch[node]) return 2 * (depth[next] as number);
      }
    }
    return 0;
  };
  let [total, counted] = [0, 0];
  for (let root = 0; root < columns; root += z) {
    if (steps > GIRTH_STEPS) return undefined;
    const length = (start[root + 1] as number) - (start[root] as number) < 2 ? 0 : shortestThrough(root);
    total += length;
    counted += Number(length > 0);
  }
  return counted === 0 ? Number.POSITIVE_INFINITY : total / counted;
}
