import type { i32 } from "../math/fixed/intrinsics.ts";

export const FAILED: i32 = -1;

/** What a decoder of one pass returns. */
export function statusOf(decoded: boolean): i32 {
  return decoded ? 1 : FAILED;
}

/** The status of a nested decoder stands only where what it gave was good. */
export function statusIf(good: boolean, status: i32): i32 {
  return good ? status : FAILED;
}

export function valueOrZero(values: Int16Array, index: i32): i32 {
  return index >= 0 && index < values.length ? (values[index] as i32) : 0;
}

export function copyForeknown(foreknown: Int16Array, extrinsic: Int16Array): void {
  extrinsic.set(foreknown);
}
