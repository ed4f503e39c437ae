/** What kernels may use beside integer operators. Each is built into AssemblyScript, or lifted to it. */

export type i32 = number;

export function abs(value: i32): i32 {
  return Math.abs(value) | 0;
}

export function min(a: i32, b: i32): i32 {
  return a < b ? a : b;
}

export function max(a: i32, b: i32): i32 {
  return a > b ? a : b;
}

/** Leading zero bits; 32 for 0. */
export function clz(value: i32): i32 {
  return Math.clz32(value);
}

/** Trailing zero bits; 32 for 0. */
export function ctz(value: i32): i32 {
  return value === 0 ? 32 : 31 - Math.clz32(value & -value);
}

export function popcnt(value: i32): i32 {
  const pairs = value - ((value >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function rotl(value: i32, places: i32): i32 {
  return (value << places) | (value >>> (32 - places));
}

/** The quotient, rounded toward zero. The divisor must not be 0. */
export function divide(dividend: i32, divisor: i32): i32 {
  return (dividend / divisor) | 0;
}

/** The value, which the kernel promises to lie from `low` to `high`. Compiled C may then hold it in a narrower type. */
export function within(value: i32, _low: i32, _high: i32): i32 {
  return value;
}
