import { clearPadding, getBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import {
  checkRow,
  type FountainRow,
  type FountainShape,
  KIND_SYSTEMATIC_LT,
  symbolRow,
} from "./rows.kernel.ts";

// Symbols of `bits` bits lie back to back, with no padding, and a place counts symbols.

export function xorSymbol(to: Uint8Array, toPlace: i32, from: Uint8Array, fromPlace: i32, bits: i32): void {
  if ((bits & 7) === 0) {
    const bytes: i32 = bits >> 3;
    const target: i32 = Math.imul(toPlace, bytes);
    const source: i32 = Math.imul(fromPlace, bytes);
    for (let byte: i32 = 0; byte < bytes; byte++) {
      to[target + byte] = (to[target + byte] as i32) ^ (from[source + byte] as i32);
    }
    return;
  }
  for (let bit: i32 = 0; bit < bits; bit++) {
    xorBit(to, Math.imul(toPlace, bits) + bit, getBit(from, Math.imul(fromPlace, bits) + bit));
  }
}

/** XORs the first `count` columns of `row` into a symbol. */
function addColumns(
  row: FountainRow,
  count: i32,
  block: Uint8Array,
  to: Uint8Array,
  place: i32,
  bits: i32,
): void {
  for (let index: i32 = 0; index < count; index++)
    xorSymbol(to, place, block, row.columns[index] as i32, bits);
}

/** Turns a block that holds the source symbols, and then zeros, into the columns. */
export function expandBlock(shape: FountainShape, row: FountainRow, block: Uint8Array, bits: i32): void {
  for (let check: i32 = 0; check < shape.checks; check++) {
    addColumns(row, checkRow(shape, check, row) - 1, block, block, shape.sources + check, bits);
  }
  if (shape.kind !== KIND_SYSTEMATIC_LT) return;
  for (let index: i32 = 0; index < shape.sources; index++) {
    addColumns(row, symbolRow(shape, index, row) - 1, block, block, index, bits);
  }
}

/** XORs the symbol at `index` into `to`. */
export function addSymbol(
  shape: FountainShape,
  row: FountainRow,
  block: Uint8Array,
  index: i32,
  to: Uint8Array,
  place: i32,
  bits: i32,
): void {
  addColumns(row, symbolRow(shape, index, row), block, to, place, bits);
}

/** Writes the source symbols, from the columns. */
export function contractBlock(
  shape: FountainShape,
  row: FountainRow,
  block: Uint8Array,
  source: Uint8Array,
  bits: i32,
): void {
  if (shape.kind === KIND_SYSTEMATIC_LT) {
    source.fill(0);
    for (let index: i32 = 0; index < shape.sources; index++)
      addSymbol(shape, row, block, index, source, index, bits);
    return;
  }
  for (let byte: i32 = 0; byte < source.length; byte++) source[byte] = block[byte] as i32;
  clearPadding(source, Math.imul(shape.sources, bits));
}
