import type { Graph } from "./graph.ts";
import { checkToVariable, variableToCheck } from "./min-sum.kernel.ts";
import type { SoftState } from "./soft.kernel.ts";

// V8 looks up an array's address and length at every access, unless the array is a constant. So a layered
// iteration copies its arrays into these, which hold nothing between calls, and is about a quarter faster for it.
const ROOM = 2 ** 16;
const EDGE_COLUMN = new Int32Array(ROOM);
const POSTERIORS = new Int16Array(ROOM);
const MESSAGES = new Int16Array(ROOM);

export function suitsFastPath({ columns, edgeColumn }: Graph, flooding: boolean): boolean {
  return !flooding && Math.max(columns, edgeColumn.length) <= ROOM;
}

/** Does what `iterateMinSum` does, by the same two passes. */
export function iterateMinSumFast(
  { rowStart, edgeColumn }: Graph,
  state: SoftState,
  sizes: Int16Array,
): void {
  const { posteriors, messages } = state;
  const floor = state.posteriorMin | 0;
  const limit = state.posteriorMax | 0;
  const frozenFrom = state.frozenFrom | 0;
  const most = (sizes.length - 1) | 0;
  EDGE_COLUMN.set(edgeColumn);
  POSTERIORS.set(posteriors);
  MESSAGES.set(messages);
  for (let row = 1; row < rowStart.length; row++) {
    const first = rowStart[row - 1] as number;
    const end = rowStart[row] as number;
    const minima = variableToCheck(EDGE_COLUMN, POSTERIORS, MESSAGES, first, end, floor, limit, most);
    checkToVariable(EDGE_COLUMN, POSTERIORS, MESSAGES, first, end, floor, limit, frozenFrom, sizes, minima);
  }
  posteriors.set(POSTERIORS.subarray(0, posteriors.length));
  messages.set(MESSAGES.subarray(0, messages.length));
}
