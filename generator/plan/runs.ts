import { FILL } from "../../src/math/matrix/layout.ts";

/** Places `index` to `index + length - 1` of a list, whose columns count up from `column`, or are all FILL. */
export interface Run {
  readonly index: number;
  readonly column: number;
  length: number;
}

export function runsOf(columns: Int32Array): Run[] {
  const runs: Run[] = [];
  columns.forEach((column, index) => {
    const last = runs.at(-1);
    if (last !== undefined && column === (last.column === FILL ? FILL : last.column + last.length))
      last.length++;
    else runs.push({ index, column, length: 1 });
  });
  return runs;
}
