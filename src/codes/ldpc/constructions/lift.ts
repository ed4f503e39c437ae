import { emptyGrid, type QuasiCyclic, quasiCyclicOfGrid } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { Random } from "../../../math/random.ts";

/** Edges followed before the search gives up: a few seconds, and the same on every machine. */
const LIFT_STEPS = 150_000_000;

/** An edge of a protograph. It becomes one circulant, whose shift is searched for unless given. */
export interface ProtoEdge {
  readonly row: number;
  readonly column: number;
  readonly shift?: number;
}

export interface Protograph {
  readonly rows: number;
  readonly columns: number;
  readonly edges: readonly ProtoEdge[];
}

/** The lifted graph. Blocks are the columns and then the rows, and node `block * z + i` is copy i of one. */
class LiftedGraph {
  private readonly z: number;
  private readonly columns: number;
  /** For each block, pairs of a block that it is joined to and what the step adds to the copy. */
  private readonly links: number[][];
  private readonly seen: Int32Array;
  private readonly depth: Int32Array;
  private search = 0;
  steps: number = 0;

  constructor({ rows, columns }: Protograph, z: number) {
    this.z = z;
    this.columns = columns;
    this.links = Array.from({ length: rows + columns }, () => []);
    this.seen = new Int32Array((rows + columns) * z);
    this.depth = new Int32Array(this.seen.length);
  }

  clear(): void {
    for (const links of this.links) links.length = 0;
  }

  /** Adds the edge with the first of `shifts` that keeps the girth, and returns that shift. */
  add({ row, column }: ProtoEdge, shifts: Int32Array, girth: number): number | undefined {
    const { z } = this;
    const block = this.columns + row;
    this.explore(column, girth - 3);
    const far = shifts.filter((shift) => this.seen[block * z + ((z - shift) % z)] !== this.search);
    this.steps += shifts.length;
    // A cycle may also pass through two copies of the new edge, which only a search with it in place can see.
    for (const shift of far) {
      this.links[block]?.push(column, shift);
      this.links[column]?.push(block, z - shift);
      if (this.explore(column, girth / 2 - 1)) return shift;
      for (const end of [block, column]) this.links[end]?.splice(-2);
      if (this.steps > LIFT_STEPS) break;
    }
    return undefined;
  }

  /** Marks the nodes within `reach` of copy 0 of a column. True where they form a tree. */
  private explore(column: number, reach: number): boolean {
    const { z, seen, depth } = this;
    const search = ++this.search;
    const queue = [column * z];
    let tree = true;
    seen[column * z] = search;
    depth[column * z] = 0;
    for (const node of queue) {
      const distance = (depth[node] as number) + 1;
      if (distance > reach) break;
      const links = this.links[Math.floor(node / z)] as number[];
      this.steps += links.length;
      for (let index = 0; index < links.length; index += 2) {
        const next = (links[index] as number) * z + ((node + (links[index + 1] as number)) % z);
        if (seen[next] !== search) {
          seen[next] = search;
          depth[next] = distance;
          queue.push(next);
        } else if (depth[next] === distance) tree = false;
      }
    }
    return tree;
  }
}

/** Gives each edge in turn a random shift that keeps the girth, and starts again at a dead end. */
export function liftToGirth(
  protograph: Protograph,
  z: number,
  girth: number,
  random: Random,
): QuasiCyclic | undefined {
  const graph = new LiftedGraph(protograph, z);
  const anyShift = intRange(0, z);
  while (graph.steps <= LIFT_STEPS) {
    const shifts: number[] = [];
    graph.clear();
    for (const edge of protograph.edges) {
      const allowed = edge.shift === undefined ? random.shuffle(anyShift) : Int32Array.of(edge.shift);
      const shift = graph.add(edge, allowed, girth);
      graph.steps += 8 * allowed.length + 100;
      if (shift === undefined || graph.steps > LIFT_STEPS) break;
      shifts.push(shift);
    }
    if (shifts.length < protograph.edges.length) continue;
    const grid = emptyGrid(protograph.rows, protograph.columns);
    for (const [index, { row, column }] of protograph.edges.entries())
      grid[row]?.[column]?.push(shifts[index] as number);
    return quasiCyclicOfGrid(grid, z);
  }
  return undefined;
}
