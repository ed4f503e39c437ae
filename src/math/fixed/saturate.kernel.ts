import { type i32, max, min } from "./intrinsics.ts";

/** Two's-complement saturation: -limit - 1 up to limit. */
export function saturate(value: i32, limit: i32): i32 {
  return value > limit ? limit : value < ~limit ? ~limit : value;
}

export function clip(value: i32, limit: i32): i32 {
  return max(-limit, min(limit, value));
}
