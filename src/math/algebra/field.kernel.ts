import type { i32 } from "../fixed/intrinsics.ts";

/**
 * GF(q) by logarithms to the base alpha. An element of GF(p) is its residue; one of GF(2^m) holds the
 * coefficient of x^i in bit i.
 */
export interface FieldTables {
  /** q. */
  readonly order: i32;
  readonly characteristic: i32;
  /** alpha^i for i below 2(q - 1), then zeros up to index 4(q - 1). */
  readonly exp: Uint16Array;
  /** log[0] is 2(q - 1), so a sum of two logarithms that involves it lands among the zeros of `exp`. */
  readonly log: Int32Array;
}

export function fieldAdd(field: FieldTables, a: i32, b: i32): i32 {
  if (field.characteristic === 2) return a ^ b;
  return a + b >= field.order ? a + b - field.order : a + b;
}

export function fieldNegate(field: FieldTables, a: i32): i32 {
  return field.characteristic === 2 || a === 0 ? a : field.order - a;
}

export function fieldMultiply(field: FieldTables, a: i32, b: i32): i32 {
  return field.exp[(field.log[a] as i32) + (field.log[b] as i32)] as i32;
}

/** The divisor must not be 0. */
export function fieldDivide(field: FieldTables, a: i32, b: i32): i32 {
  return field.exp[(field.log[a] as i32) + field.order - 1 - (field.log[b] as i32)] as i32;
}
