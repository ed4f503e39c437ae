import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { checkRow, type FountainRow, type FountainShape, symbolRow } from "../rows.kernel.ts";

// The rows of LT and Raptor codes, as a reception asks for them.

export function listCheckRow(shape: FountainShape, row: FountainRow, check: i32): i32 {
  return checkRow(shape, check, row);
}

export function listSymbolRow(shape: FountainShape, row: FountainRow, index: i32): i32 {
  return symbolRow(shape, index, row);
}
