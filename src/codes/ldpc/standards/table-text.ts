import type { ShiftGrid } from "../../../math/matrix/quasi-cyclic.ts";

/** Lists of numbers, each ended by a semicolon or by the end of its line. */
export function numberLists(text: string): number[][] {
  const lists = text.split(/[;\n]/).map((list) => list.trim());
  return lists.filter((list) => list !== "").map((list) => list.split(/ +/).map(Number));
}

/** A line a block row. `-` is an empty block, and `+` joins the shifts of a sum. */
export function shiftGrid(text: string): ShiftGrid {
  const shifts = (block: string): number[] => (block === "-" ? [] : block.split("+").map(Number));
  return text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/ +/).map(shifts));
}
