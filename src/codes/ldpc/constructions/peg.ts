import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { sum } from "../../../math/numeric/arrays.ts";
import type { Random } from "../../../math/random.ts";
import type { CodeMaker } from "../maker.ts";
import { degreesOf, readShape } from "./degrees.ts";
import { crowdedError, readGirth, readRandom } from "./keys.ts";

/** Steps shared among all searches, once each has looked far enough for the girth. Long codes search less deeply. */
const SEARCH_STEPS = 100_000_000;
const MOST_STEPS = 2_000_000_000;

/** A Tanner graph that grows an edge at a time. */
class GrowingGraph {
  readonly rows: number[][];
  private readonly columns: number[][];
  /** The rows of each degree. */
  private readonly byDegree: number[][];
  private readonly placeOfRow: Int32Array;
  private readonly rowSeen: Int32Array;
  private readonly columnSeen: Int32Array;
  private search = 0;
  steps: number = 0;

  constructor(n: number, m: number) {
    this.rows = Array.from({ length: m }, () => []);
    this.columns = Array.from({ length: n }, () => []);
    this.byDegree = [[...this.rows.keys()]];
    this.placeOfRow = Int32Array.from(this.rows.keys());
    this.rowSeen = new Int32Array(m);
    this.columnSeen = new Int32Array(n);
  }

  /** Joins a column to the lightest of the rows farthest from it. False where that closes too short a cycle. */
  grow(column: number, girth: number, effort: number, random: Random): boolean {
    if (this.markNearRows(column, girth, effort) < girth) return false;
    for (const [degree, rows] of this.byDegree.entries()) {
      const offset = rows.length === 0 ? 0 : random.below(rows.length);
      for (let index = 0; index < rows.length; index++) {
        const row = rows[(offset + index) % rows.length] as number;
        if (this.rowSeen[row] === this.search) continue;
        this.join(row, column, degree);
        return true;
      }
    }
    return false;
  }

  /** Marks every row but the farthest, and returns the least length of a cycle through an unmarked one. */
  private markNearRows(column: number, girth: number, effort: number): number {
    const { rows, columns, rowSeen, columnSeen } = this;
    const search = ++this.search;
    const enough = this.steps + effort;
    let level = columns[column] as number[];
    let marked = level.length;
    columnSeen[column] = search;
    for (const row of level) rowSeen[row] = search;
    for (let length = 4; level.length > 0; length += 2) {
      const next: number[] = [];
      for (const row of level) {
        if (length >= girth && this.steps > enough) return length;
        for (const other of rows[row] as number[]) {
          if (columnSeen[other] === search) continue;
          columnSeen[other] = search;
          for (const reached of columns[other] as number[]) {
            this.steps++;
            if (rowSeen[reached] !== search) next.push(reached);
            rowSeen[reached] = search;
          }
        }
        if (marked + next.length < rows.length) continue;
        for (const farthest of next) rowSeen[farthest] = 0;
        return length;
      }
      marked += next.length;
      level = next;
    }
    return Number.POSITIVE_INFINITY;
  }

  private join(row: number, column: number, degree: number): void {
    const peers = this.byDegree[degree] as number[];
    const last = peers.pop() as number;
    if (last !== row) {
      peers[this.placeOfRow[row] as number] = last;
      this.placeOfRow[last] = this.placeOfRow[row] as number;
    }
    this.byDegree[degree + 1] ??= [];
    this.placeOfRow[row] = (this.byDegree[degree + 1] as number[]).push(row) - 1;
    this.rows[row]?.push(column);
    this.columns[column]?.push(row);
  }
}

/** Progressive edge growth (Hu, Eleftheriou and Arnold 2005), from the lightest column, which is the last. */
export const PEG: CodeMaker = {
  listing: { code: "peg:n=1008,m=504,j=3,seed=1", summary: "progressive edge growth, for a large girth" },
  prepare(recipe) {
    const { n, m, columns, rows } = readShape(recipe);
    if (rows !== undefined && rows.terms.length > 1) {
      throw recipe.error("edge growth makes the rows nearly even. Give m or rate in place of their degrees.");
    }
    const [girth, random] = [readGirth(recipe), readRandom(recipe)];
    return () => {
      const degrees = degreesOf(columns, n);
      const effort = Math.floor(SEARCH_STEPS / sum(degrees));
      const graph = new GrowingGraph(n, m);
      for (let column = n - 1; column >= 0; column--) {
        for (let edge = 0; edge < (degrees[column] as number); edge++) {
          if (graph.steps > MOST_STEPS || !graph.grow(column, girth, effort, random))
            throw crowdedError(recipe, girth);
        }
      }
      return { matrix: ParityCheckMatrix.fromRows(n, graph.rows) };
    };
  },
};
