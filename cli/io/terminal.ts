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
  const widths: number[] = [];
  const numeric: boolean[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, formatCell(cell).length);
      numeric[column] ||= typeof cell === "number";
    });
  }
  const pad = (cell: Cell, column: number): string =>
    formatCell(cell)[numeric[column] ? "padStart" : "padEnd"](widths[column] ?? 0);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

export function rounded(value: number, digits: number = 5): number {
  return Number(value.toPrecision(digits));
}

/** 1, 2, 3, 7 as `1-3` and `7`. */
export function formatRuns(numbers: readonly number[]): string[] {
  return consecutiveRuns(numbers).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}
