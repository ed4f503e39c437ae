import { type i32, max, min, within } from "./intrinsics.ts";

/** Two's-complement saturation: -limit - 1 up to limit. */
export function saturate(value: i32, limit: i32): i32 {
  return value > limit ? limit : value < ~limit ? ~limit : value;
}

export function clip(value: i32, limit: i32): i32 {
  return max(-limit, min(limit, value));
}

/** The value, which the kernel promises to fit 16 bits. */
export function asShort(value: i32): i32 {
  return within(value, -32768, 32767);
}
