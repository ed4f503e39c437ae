import textTable from "text-table";
import { formatJson } from "../../src/input/json.ts";
import { consecutiveRuns } from "../../src/math/numeric/arrays.ts";

export function printJson(value: unknown): void {
  process.stdout.write(formatJson(value));
}

export type Cell = string | number;

function formatCell(cell: Cell): string {
  return typeof cell === "number" ? cell.toLocaleString("en-US", { maximumFractionDigits: 6 }) : cell;
}

/** Aligned columns. A column that holds a number is set to the right. */
export function formatTable(rows: readonly (readonly Cell[])[]): string {
  const align: ("l" | "r")[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) if (typeof cell === "number") align[column] = "r";
  return textTable(
    rows.map((row) => row.map(formatCell)),
    { align },
  );
}

export function rounded(value: number, digits: number = 5): number {
  return Number(value.toPrecision(digits));
}

/** 1, 2, 3, 7 as `1-3` and `7`. */
export function formatRuns(numbers: readonly number[]): string[] {
  return consecutiveRuns(numbers).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}
