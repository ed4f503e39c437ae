import type { ShiftGrid } from "../../../math/matrix/quasi-cyclic.ts";

/** A line a block row. `-` is an empty block, and `+` joins the shifts of a sum. */
export function shiftGrid(text: string): ShiftGrid {
  const shifts = (block: string): number[] => (block === "-" ? [] : block.split("+").map(Number));
  return text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/ +/).map(shifts));
}
